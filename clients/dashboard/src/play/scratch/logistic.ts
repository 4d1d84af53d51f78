const SETTLING_STEPS = 400;

/** The values that the logistic map visits once it has forgotten its start. */
export function settledOrbit(lambda: number, steps: number): number[] {
  const orbit: number[] = [];
  for (let i = -SETTLING_STEPS, x = 0.223; i < steps; i++, x = 4 * lambda * x * (1 - x)) {
    if (i >= 0) orbit.push(x);
  }
  return orbit;
}

/** Above 0, neighbouring orbits part, and the sound is noise. */
export function lyapunov(lambda: number): number {
  const orbit = settledOrbit(lambda, 2000);
  const stretch = (x: number) => Math.log(Math.max(1e-12, Math.abs(4 * lambda * (1 - 2 * x))));
  return orbit.reduce((sum, x) => sum + stretch(x), 0) / orbit.length;
}
