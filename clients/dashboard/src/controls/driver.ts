// Who drives a parameter, in words.
import { type Address, wholeOf, formatAddress } from "../api/address";
import { routesTo } from "../api/assignments";
import type {
  CueState,
  ParameterDescription,
  PartState_Parameter,
  SceneDescription,
} from "../api/types";
import { duration, list, number } from "../format";
import { hasItemsBesideRoutes } from "./routed_items";

export interface Driver {
  /** One word, such as "route". */
  tag: string;
  /** Whether it may move without a hand. */
  moving: boolean;
  /** What the tag leaves unsaid. */
  note: string;
  resettable: boolean;
}

const OVERRIDES: Partial<Record<string, string>> = {
  cell: "Set by the cell that is playing.",
  map: "The map's own value.",
  sweep: "Follows the sweep until you move it.",
};

/** The latest to have fired of those that set the parameter. */
function cueOf(scene: SceneDescription, cues: CueState | undefined, address: Address) {
  const whole = wholeOf(formatAddress(address));
  const setting = scene.cues.filter(({ sets }) => sets.includes(whole)).map(({ name }) => name);
  const fired = cues?.cues.filter((cue) => setting.includes(cue.name) && cue.firedMs !== undefined);
  return fired?.sort((a, b) => Number(b.firedMs) - Number(a.firedMs)).at(-1)?.name;
}

function routesInWords(scene: SceneDescription, address: Address): string {
  const routes = routesTo(scene, address).map((route) => {
    const item = route.index !== undefined && address.index === undefined;
    return `route ${scene.routes.indexOf(route) + 1} from ${route.from}${item ? ` to item ${route.index}` : ""}`;
  });
  const shown = routes.length > 3 ? [...routes.slice(0, 2), `${routes.length - 2} more`] : routes;
  return list(shown);
}

function goalInWords(to: string): string {
  if (to.startsWith("[")) return "a list";
  return Number.isNaN(Number(to)) ? to : number(Number(to));
}

export function driverOf(
  scene: SceneDescription,
  cues: CueState | undefined,
  address: Address,
  row: ParameterDescription,
  state: PartState_Parameter,
): Driver {
  const { source, held, overriddenBy } = state;
  const routes = routesInWords(scene, address);
  const resettable = source === "hand" || source === "cue" || source === "route";
  const still = { moving: false, resettable };
  if (overriddenBy) {
    const note = OVERRIDES[overriddenBy] ?? `Decided by ${overriddenBy}.`;
    return { tag: overriddenBy, moving: true, note, resettable };
  }
  if (held) {
    const against = [routes, row.scored ? "the score's cells" : ""].filter(Boolean);
    return { ...still, tag: "held", note: `Held against ${list(against) || "cues"} until reset.` };
  }
  const cue = source === "cue" ? cueOf(scene, cues, address) : undefined;
  const fade = state.fades.find(({ index }) => !index || !address.index || index === address.index);
  if (fade) {
    const going = `to ${goalInWords(fade.to)}, for ${duration(Number(fade.leftMs) + 999)} more.`;
    const note = cue ? `Cue ${cue} fades it ${going}` : `Fading ${going}`;
    return { tag: "fade", moving: true, note, resettable: true };
  }
  if (source === "route" && routes) {
    // Unsetting what a route owns changes nothing.
    const owned = routesTo(scene, address).some(({ takeover }) => takeover === "jump");
    const resettable = !owned || hasItemsBesideRoutes(scene, address, state);
    return { tag: "route", moving: true, note: `Follows ${routes}.`, resettable };
  }
  const notes = [
    cue && `Set by cue ${cue}.`,
    routes && `Waits for ${routes}.`,
    row.scored && "Some cells have their own.",
  ];
  const note = notes.filter(Boolean).join(" ");
  return { tag: source, moving: source === "combination", note, resettable };
}
