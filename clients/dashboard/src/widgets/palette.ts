// The colours of the pictures. style/base.css has the same ones for the page around them.
import { mix } from "../geometry";

export const palette = {
  text: "#e9e5dd",
  dim: "#9b978f",
  faint: "#4a4b50",
  line: "#25272b",
  sand: "#e3b873",
  water: "#86b4d9",
  leaf: "#8fc7a4",
  ember: "#f0826f",
  violet: "#c3a1e0",
};

export const FONT = '11px "Inter", sans-serif';

/** A hue in degrees for one of many particles or voices: from sand through rose to water. */
export function voiceHue(index: number, voices: number): number {
  return (mix(42, -165, index / Math.max(1, voices - 1)) + 360) % 360;
}

export function voiceColour(index: number, voices: number, alpha = 1): string {
  return `hsl(${voiceHue(index, voices)} 52% 70% / ${alpha})`;
}
