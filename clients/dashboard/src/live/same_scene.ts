import type { SceneDescription } from "../api/types";

function reused<T>(known: (T | undefined)[], fresh: T): T {
  const json = JSON.stringify(fresh);
  return known.find((one) => JSON.stringify(one) === json) ?? fresh;
}

/**
 * The fresh description, made of the known one's objects wherever they are equal. Pictures start
 * afresh when they are given another object, so this lets them go on through an edit.
 */
export function reuseUnchanged(
  known: SceneDescription | undefined,
  fresh: SceneDescription,
): SceneDescription {
  if (!known || known === fresh) return fresh;
  return reused([known], {
    ...fresh,
    rooms: fresh.rooms.map((room) => reused(known.rooms, room)),
    instruments: fresh.instruments.map((instrument) => reused(known.instruments, instrument)),
  });
}
