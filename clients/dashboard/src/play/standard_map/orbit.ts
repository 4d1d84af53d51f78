// Chirikov's map, and what an orbit of it will sound like. The method is that of `temblor analyze`,
// in engine/models/standard-map/analysis.cc; a test holds the two together.

export interface Phase {
  x: number;
  p: number;
}

export interface Prediction {
  kind: "rotating" | "island" | "chaotic";
  /** Cycles of the waveform in a step of the map; none for noise, or for a pendulum at rest. */
  frequency: number | undefined;
}

const STEPS = 48_000;
/** A regular orbit parts from its neighbour in proportion to time; a chaotic one far outruns that. */
const CHAOTIC_GROWTH = STEPS ** 3;

/** Onto [-1, 1). */
export function wrap(value: number): number {
  return value >= -1 && value < 1 ? value : value - 2 * Math.floor((value + 1) / 2);
}

function kick(x: number, k: number): number {
  return (k / Math.PI) * Math.sin(Math.PI * x);
}

export function step({ x, p }: Phase, k: number): Phase {
  const kicked = wrap(p + kick(x, k));
  return { x: wrap(x + kicked), p: kicked };
}

/** A smooth window that sums to 1. Through it, means converge far faster than plain ones. */
function weightOf(index: number): number {
  const along = (index + 0.5) / STEPS;
  return (630 * (along * (1 - along)) ** 4) / STEPS;
}

export function predict(start: Phase, k: number): Prediction {
  // The gap to a slightly faster orbit. On an island, the two change places twice in every swing.
  let [dx, dp] = [0, 1];
  let velocity = start.p;
  const mean = { velocity: 0, speed: 0, swaps: 0 };
  for (let i = 0, point = start; i < STEPS; i++) {
    const wasAhead = dx >= 0;
    dp += k * Math.cos(Math.PI * point.x) * dx;
    dx += dp;
    if (Math.abs(dx) + Math.abs(dp) > CHAOTIC_GROWTH) {
      return { kind: "chaotic", frequency: undefined };
    }
    velocity += kick(point.x, k);
    point = step(point, k);
    const weight = weightOf(i);
    mean.velocity += weight * velocity;
    mean.speed += weight * Math.abs(point.p);
    if (wasAhead !== dx >= 0) mean.swaps += weight;
  }
  const drift = Math.abs(wrap(mean.velocity));
  const goesRound = drift > 0.01 * mean.speed && Math.abs(mean.velocity) < 4;
  return {
    kind: mean.swaps > 0 ? "island" : "rotating",
    frequency: mean.speed > 1e-12 ? (goesRound ? drift : mean.swaps) / 2 : undefined,
  };
}
