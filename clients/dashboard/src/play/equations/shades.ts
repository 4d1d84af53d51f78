// The colours that stand for a variable's values.
import { clamp, mix, range } from "../../geometry";
import type { Rgb } from "../point_cloud";

const STEPS = 128;
const FLASH: Rgb = [255, 252, 244];

/** Colours at even steps through the stops. */
function blend(stops: Rgb[]): Rgb[] {
  return range(STEPS).map((step) => {
    const at = ((stops.length - 1) * step) / (STEPS - 1);
    const [from = FLASH, to = from] = stops.slice(Math.floor(at));
    return between(from, to, at % 1);
  });
}

function between(from: Rgb, to: Rgb, share: number): Rgb {
  return [mix(from[0], to[0], share), mix(from[1], to[1], share), mix(from[2], to[2], share)];
}

/** From deep water through rose to sand, ever lighter. */
export const RISING = blend([
  [30, 44, 72],
  [72, 82, 142],
  [156, 106, 160],
  [220, 140, 130],
  [238, 206, 140],
]);

/** For a phase: it ends as it begins. */
export const CYCLIC = blend([
  [48, 52, 96],
  [176, 108, 152],
  [232, 196, 132],
  [110, 164, 196],
  [48, 52, 96],
]);

/** `flash` is from 0 to 1. */
export function shadeAt(shades: Rgb[], share: number, flash = 0): Rgb {
  const shade = shades[Math.round((STEPS - 1) * clamp(share))] ?? [20, 21, 24];
  return flash > 0.01 ? between(shade, FLASH, flash) : shade;
}

export function css([red, green, blue]: Rgb): string {
  return `rgb(${Math.round(red)} ${Math.round(green)} ${Math.round(blue)})`;
}
