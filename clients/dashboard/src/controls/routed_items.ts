// Lists of which routes write some items, and hands others.
import { type Address, formatAddress } from "../api/address";
import { assignmentsOf, routesTo } from "../api/assignments";
import type { Assignment, PartState_Parameter, SceneDescription } from "../api/types";
import { named } from "../live/parts";

/**
 * What resets a parameter or one item, with the address that this changes. A hold is on a whole
 * list, and setting any item lifts it, so it is renewed unless the item is one that it holds off.
 */
export function resetOf(
  scene: SceneDescription,
  address: Address,
  state: PartState_Parameter | undefined,
): [address: string, assignments: Assignment[]] {
  const parameter = formatAddress(address);
  const unset = { parameter, text: "default" };
  if (!state?.held || address.index === undefined) return [parameter, [unset]];
  const whole = { ...address, index: undefined };
  const routes = routesTo(scene, whole);
  const row = named(named(scene.instruments, address.part)?.model?.parameters ?? [], address.name);
  if (row?.scored || routes.some(({ index }) => index === undefined)) {
    return resetOf(scene, whole, state);
  }
  const keep = (index: number, hold: boolean) =>
    assignmentsOf(
      formatAddress({ ...address, index }),
      state.items[index - 1] ?? state.value,
      hold,
    );
  const other = routesTo(scene, address).length === 0 ? routes[0]?.index : undefined;
  return [
    parameter,
    other ? [unset, ...keep(other, true)] : [...keep(address.index, false), unset],
  ];
}

/** A list has one source, so a route that writes one item hides the hand that set another. */
export function hasItemsBesideRoutes(
  scene: SceneDescription,
  address: Address,
  { source, items, unsetValue }: PartState_Parameter,
): boolean {
  if (source !== "route" || address.index !== undefined) return false;
  const routed = new Set(routesTo(scene, address).map(({ index }) => index));
  return (
    !routed.has(undefined) && items.some((item, i) => item !== unsetValue && !routed.has(i + 1))
  );
}
