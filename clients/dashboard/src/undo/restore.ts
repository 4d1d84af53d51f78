// The requests that put parameters back as a status has them: their values, and who chose those.
import { type Address, formatAddress, parseAddress } from "../api/address";
import { assignmentsOf, routesTo } from "../api/assignments";
import type {
  Assignment,
  PartState_Parameter,
  SceneDescription,
  SetRequest,
  Status,
} from "../api/types";
import { named, partIn, stateAt } from "../live/parts";

/** A parameter, or an instrument's combination, as it was at a tick. */
export type Saved = { tick: number } & ({ state: PartState_Parameter } | { combination: number });

export function save(status: Status, text: string): Saved | undefined {
  const address = parseAddress(text);
  const [state, part] = [stateAt(status, address), partIn(status, address.part)];
  const tick = Number(status.tick);
  if (state) return { tick, state };
  return part && address.name === "combination"
    ? { tick, combination: part.combination }
    : undefined;
}

/** What a person or a cue has decided of it. Values that move by themselves are left out. */
function decisionOf({ source, held, value, items, fades }: PartState_Parameter): string {
  if (fades.length > 0) return JSON.stringify([source, fades.map(({ index, to }) => [index, to])]);
  const moves = source === "combination" || source === "route";
  return JSON.stringify(moves ? [source] : [source, held, value, items]);
}

/** The addresses of the parameters and combinations that were decided otherwise. */
export function differences(before: Status, after: Status): string[] {
  return [...after.instruments, ...after.rooms].flatMap(
    ({ name: part, combination, parameters }) => {
      const names = parameters.flatMap((state) => {
        const old = stateAt(before, { part, name: state.name });
        return old && decisionOf(old) !== decisionOf(state) ? [state.name] : [];
      });
      if (combination !== partIn(before, part)?.combination) names.push("combination");
      return names.map((name) => formatAddress({ part, name }));
    },
  );
}

function valueAgain(
  scene: SceneDescription,
  address: Address,
  { source, held, value, items, fades }: PartState_Parameter,
): Assignment[] | "default" | "cycle" {
  if (source === "combination") return "cycle";
  if ((source === "default" || source === "scene") && fades.length === 0) return "default";
  const routes = routesTo(scene, address);
  const owned = routes.some(({ takeover, index }) => takeover === "jump" && index === undefined);
  if (source === "route" && owned) return "default";
  return assignmentsOf(formatAddress(address), { items, rest: value }, held);
}

/** In the order to send them. A fade goes on, and ends when it would have. */
export function requestsToRestore(
  scene: SceneDescription,
  saved: Map<string, Saved>,
  now: number,
): Partial<SetRequest>[] {
  const values: Assignment[] = [];
  const credits: Assignment[] = [];
  const fading = new Map<string, SetRequest>();
  for (const [parameter, one] of saved) {
    if ("combination" in one) {
      values.push({ parameter, number: one.combination });
      continue;
    }
    const address = parseAddress(parameter);
    const again = valueAgain(scene, address, one.state);
    if (typeof again === "string") {
      values.push({ parameter, text: again });
      continue;
    }
    values.push(...again);
    const { source, fades } = one.state;
    if (source === "cue" || source === "route") credits.push({ parameter, text: `by ${source}` });
    for (const { index, to, leftMs, curve } of fades) {
      const fadeS = Math.max(1, Number(leftMs) - (now - one.tick)) / 1000;
      const request = fading.get(`${fadeS} ${curve}`) ?? { assignments: [], fadeS, curve };
      request.assignments.push({ parameter: formatAddress({ ...address, index }), text: to });
      fading.set(`${fadeS} ${curve}`, request);
    }
  }
  const requests =
    fading.size === 0
      ? [{ assignments: [...values, ...credits] }]
      : [{ assignments: values }, ...fading.values(), { assignments: credits }];
  return requests.filter(({ assignments }) => assignments.length > 0);
}

/** Too little to hear, and enough for a model to notice. */
const NUDGE = 1e-9;

/**
 * Of two parameters that decide one thing, the one that changed last has it. If the one at `text`
 * has it and `rival` should, these requests move the rival by a hair and back, each in its own tick.
 */
export function requestsToYield(
  scene: SceneDescription,
  status: Status,
  text: string,
  rival: string,
): Partial<SetRequest>[] {
  const { part, name } = parseAddress(text);
  const state = stateAt(status, { part, name: rival });
  const row = named(named(scene.instruments, part)?.model?.parameters ?? [], rival);
  if (!row || state?.overriddenBy !== name) return [];
  const nudge = (value: number) => value + (value - NUDGE < row.min ? NUDGE : -NUDGE);
  const [parameter, tick] = [formatAddress({ part, name: rival }), Number(status.tick)];
  const nudged = { items: state.items.map(nudge), rest: nudge(state.value) };
  return [
    { assignments: assignmentsOf(parameter, nudged, state.held) },
    ...requestsToRestore(scene, new Map([[parameter, { tick, state }]]), tick),
  ];
}
