import type { PartState, Status } from "../api/types";
import { duration } from "../format";
import { valueOf } from "../live/parts";

/** Longer than most rests in a piece. */
const NOTABLE_SILENCE_MS = 15_000;

/** Why nothing is heard in a room, if that is so. */
export function quietState(room: PartState | undefined, status: Status): string | undefined {
  if (!room) return undefined;
  const closed = valueOf(room, "open") === 0;
  if (valueOf(room, "mute") !== 0) return closed ? "closed and muted" : "muted";
  if (closed) return "closed";
  const silentMs = Number(status.roomSilentMs[room.name] ?? 0);
  return silentMs >= NOTABLE_SILENCE_MS ? `silent for ${duration(silentMs)}` : undefined;
}
