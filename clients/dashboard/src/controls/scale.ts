// How a parameter's values lie along a slider or an axis. OSC's faders must match it: see
// clients/osc-bridge/parameters/fader_curve.h.
import type { ParameterDescription } from "../api/types";
import { clamp, mix } from "../geometry";

export type Scale = Pick<ParameterDescription, "min" | "max"> &
  Partial<Pick<ParameterDescription, "type" | "logarithmic" | "initial" | "usualMin" | "usualMax">>;

/** The places that a slider has, less one. */
export const STEPS = 500;

interface Warp {
  apply: (value: number) => number;
  undo: (warped: number) => number;
}

function warpOf({ min, max, logarithmic, initial = 0 }: Scale): Warp {
  if (logarithmic) {
    // One that reaches down to zero spends its length on the nine top decades.
    const least = min > 0 ? min : max * 1e-9;
    return { apply: (value) => Math.log(Math.max(least, value)), undo: Math.exp };
  }
  // A default that is tiny beside the range would be lost in the first pixels, as would the values
  // round it, which are the musical ones. So the scale is even near zero, and logarithmic beyond.
  const knee = Math.abs(initial);
  if (knee > 0 && knee < (max - min) / 20) {
    return { apply: (value) => Math.asinh(value / knee), undo: (at) => knee * Math.sinh(at) };
  }
  return { apply: (value) => value, undo: (at) => at };
}

/** What a slider spans: the usual values, and as far beyond as leaves `value` some room. */
export function spanOf(scale: Scale, value: number): Scale {
  const { usualMin: low = scale.min, usualMax: high = scale.max } = scale;
  const beyond = (end: number) => {
    const far = scale.logarithmic ? value * (value < end ? 0.5 : 2) : value + (value - end) / 2;
    return clamp(scale.type === "INTEGER" ? Math.round(far) : far, scale.min, scale.max);
  };
  return {
    ...scale,
    min: value < low ? beyond(high) : low,
    max: value > high ? beyond(low) : high,
  };
}

export function shareOf(scale: Scale, value: number): number {
  const { apply } = warpOf(scale);
  return clamp((apply(value) - apply(scale.min)) / (apply(scale.max) - apply(scale.min) || 1));
}

/** The roundest value that lies within the same step. */
export function valueAt(scale: Scale, share: number): number {
  const { min, max } = scale;
  if (share <= 0) return min;
  if (share >= 1) return max;
  const { apply, undo } = warpOf(scale);
  const exact = undo(mix(apply(min), apply(max), share));
  if (scale.type === "INTEGER") return Math.round(exact);
  const roundings = [0, ...[1, 2, 3, 4, 5].map((digits) => Number(exact.toPrecision(digits)))];
  const near = (value: number) => STEPS * Math.abs(shareOf(scale, value) - share) < 0.45;
  return clamp(roundings.find(near) ?? exact, min, max);
}

/** The value a step up (1) or down (-1). A whole number moves by one at least. */
export function stepFrom(scale: Scale, value: number, direction: number): number {
  const next = valueAt(scale, (Math.round(STEPS * shareOf(scale, value)) + direction) / STEPS);
  const stuck = scale.type === "INTEGER" && (next - value) * direction < 1;
  return stuck ? clamp(value + direction, scale.min, scale.max) : next;
}
