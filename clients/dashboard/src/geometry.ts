export const TAU = 2 * Math.PI;

export function clamp(value: number, low = 0, high = 1): number {
  return Math.min(high, Math.max(low, value));
}

export function mix(from: number, to: number, share: number): number {
  return from + (to - from) * share;
}

/** The point at `turns` clockwise from the top of a circle about the origin, with y downwards. */
export function onRing(turns: number, radius: number): [number, number] {
  return [radius * Math.sin(TAU * turns), -radius * Math.cos(TAU * turns)];
}

export function range(length: number): number[] {
  return Array.from({ length }, (_, index) => index);
}

/** Where each arrow key points, rightwards and upwards. */
export const ARROWS: Partial<Record<string, [number, number]>> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowDown: [0, -1],
  ArrowUp: [0, 1],
};
