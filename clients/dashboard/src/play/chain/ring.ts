// The voices in the room: the angle is where each is heard, and the higher, the further out.
import type { RoomDescription_Speaker } from "../../api/types";
import { hertz } from "../../format";
import { clamp, mix, onRing } from "../../geometry";
import { caption, circle, dot, line, type Context2D, type Point } from "../../widgets/canvas";
import { palette, voiceColour } from "../../widgets/palette";

const [INNER, OUTER] = [0.3, 0.88];
const LEAST_BAND_HZ = 20;
/** The amplitude of a voice that is drawn at its largest. */
const LOUD = 0.05;

export interface Voices {
  pans: number[];
  frequencies: number[];
  amplitudes: number[];
}

/** The frequencies on show. */
export interface Band {
  low: number;
  high: number;
}

/** Widens at once, and narrows within a second or two. */
export function fitBand(band: Band | undefined, frequencies: number[]): Band {
  const heard = frequencies.map(Math.abs);
  const low = 10 * Math.floor(Math.min(...heard) / 10);
  const high = Math.max(low + LEAST_BAND_HZ, 10 * Math.ceil(Math.max(...heard) / 10));
  return {
    low: Math.min(low, mix(band?.low ?? low, low, 0.03)),
    high: Math.max(high, mix(band?.high ?? high, high, 0.03)),
  };
}

export function drawRing(
  context: Context2D,
  [width, height]: Point,
  { pans, frequencies, amplitudes }: Voices,
  { low, high }: Band,
  speakers: RoomDescription_Speaker[],
): void {
  const wall = Math.min(width, height) / 2 - 6;
  caption(context, `${hertz(Math.round(low))} to`, [0, height - 22]);
  caption(context, hertz(Math.round(high)), [0, height - 7]);
  context.translate(width / 2, height / 2);
  circle(context, [0, 0], wall, palette.faint);
  for (const share of [INNER, OUTER]) circle(context, [0, 0], share * wall, palette.line);
  for (const { angle, subwoofer, direct } of speakers) {
    if (!subwoofer && !direct) dot(context, onRing(angle / 360, wall), 3, palette.text);
  }
  pans.forEach((pan, voice) => {
    const pitch = (Math.abs(frequencies[voice] ?? 0) - low) / (high - low);
    const position = onRing(pan, wall * mix(INNER, OUTER, pitch));
    const strength = clamp(Math.sqrt((amplitudes[voice] ?? 0) / LOUD));
    const colour = (alpha: number) => voiceColour(voice, pans.length, alpha);
    line(context, [position, onRing(pan, wall)], colour(0.6 * strength));
    dot(context, position, 0.13 * wall * strength, colour(0.22));
    dot(context, position, 2, colour(0.5 + strength));
  });
}
