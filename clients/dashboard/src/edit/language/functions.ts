// Help for what equations have built in. The server says which functions there are.
import type { Word } from "./word";

/** The arguments, and what it gives. */
export const FUNCTIONS: Partial<Record<string, [string, string]>> = {
  sin: ["x", "The sine of x radians"],
  cos: ["x", "The cosine of x radians"],
  tan: ["x", "The tangent of x radians"],
  asin: ["x", "The angle whose sine is x"],
  acos: ["x", "The angle whose cosine is x"],
  atan: ["x", "The angle whose tangent is x"],
  atan2: ["y, x", "The angle of the point (x, y)"],
  sinh: ["x", "The hyperbolic sine"],
  cosh: ["x", "The hyperbolic cosine"],
  tanh: ["x", "The hyperbolic tangent, which stays between -1 and 1"],
  exp: ["x", "e to the power x"],
  log: ["x", "The natural logarithm"],
  log2: ["x", "The logarithm to base 2"],
  log10: ["x", "The logarithm to base 10"],
  sqrt: ["x", "The square root"],
  abs: ["x", "x without its sign"],
  sign: ["x", "-1, 0 or 1"],
  floor: ["x", "Rounds down"],
  round: ["x", "Rounds, with halves away from zero"],
  min: ["a, b", "The lesser"],
  max: ["a, b", "The greater"],
  clamp: ["x, low, high", "x, held between low and high"],
  mod: ["a, b", "The remainder, with the sign of b"],
  step: ["x", "1 from 0 upward, and else 0"],
  if: ["c, a, b", "a if c is true, and else b"],
  db: ["x", "The amplitude of x decibels"],
  midi: ["note", "A note's frequency: midi(69) is 440"],
  sum: ["x", "The sum over all copies"],
  mean: ["x", "The mean over all copies"],
  linked: ["x[j]", "The weighted sum over the copies j that are linked to this one"],
  noise: ["", "Gaussian noise with variance 1, new in each step"],
  uniform: ["", "From 0 to 1, new in each step"],
  random: ["", "From 0 to 1, and fixed for each copy"],
};

export const BUILT_IN_NAMES: Word[] = [
  { name: "t", help: "The model's time" },
  { name: "dt", help: "The model's time in one step" },
  { name: "rate_hz", help: "Steps in a second" },
  { name: "pi", help: "3.14159…" },
  { name: "i", help: "This copy's number, from 1" },
  { name: "j", help: "The other copy, within sum, mean or linked" },
  { name: "n", help: "How many copies there are" },
  { name: "restarts", help: "How often a copy has blown up" },
];

export function functionWord(name: string): Word {
  const [takes, help] = FUNCTIONS[name] ?? ["…", ""];
  return { name, detail: `(${takes})`, help };
}
