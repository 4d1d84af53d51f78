// The speakers with their levels. In a ring seen from above, a speaker's meter is the waves that
// leave it. Elsewhere there is no space for those, and it lights up instead.
import { clamp, range, TAU } from "../geometry";
import { circle, type Context2D, dot, type Point } from "../widgets/canvas";
import { palette } from "../widgets/palette";
import { isPanned } from "./layout";
import { apart, type Mark } from "./marks";
import { FLOOR_DB } from "./meters";

const WAVES = 9;
const UNLIT = "#141518";

export interface SpeakerLook {
  levelDb: number;
  /** No node plays it. */
  unplayed: boolean;
  /** By a node, or on this page's headphones. Otherwise the level is only what it would play. */
  heard: boolean;
  /** Chosen, pointed at or being identified. */
  singled: boolean;
}

function lightOf({ heard }: SpeakerLook): string {
  return heard ? palette.sand : palette.dim;
}

function drawWaves(context: Context2D, mark: Mark, centre: Point, look: SpeakerLook): void {
  const way = apart(mark.at, centre);
  context.save();
  context.translate(...mark.at);
  context.rotate(Math.atan2(centre[1] - mark.at[1], centre[0] - mark.at[0]));
  const half = clamp(0.35 * mark.clearance, 1.5, 10);
  context.fillStyle = look.unplayed ? palette.ember : palette.text;
  context.beginPath();
  context.roundRect(-4, -half, 8, 2 * half, 2.5);
  context.fill();
  context.strokeStyle = lightOf(look);
  context.lineWidth = 1.6;
  context.lineCap = "round";
  for (const i of range(WAVES)) {
    const radius = way * (0.12 + 0.052 * i);
    // Narrow enough to stay clear of the neighbours' waves.
    const halfWidth = Math.min(0.62 * radius, 0.38 * mark.clearance * (1 - radius / way));
    const opening = Math.asin(halfWidth / radius);
    context.globalAlpha = 0.07 + 0.8 * clamp((1 - look.levelDb / FLOOR_DB) * WAVES - i);
    context.beginPath();
    context.arc(0, 0, radius, -opening, opening);
    context.stroke();
  }
  context.restore();
}

/** A disc, a square for a subwoofer, or a diamond for a direct output. */
function traceShape(context: Context2D, { at: [x, y], speaker }: Mark, radius: number): void {
  context.beginPath();
  if (speaker.subwoofer) {
    context.roundRect(x - radius, y - radius, 2 * radius, 2 * radius, 1.5);
  } else if (speaker.direct) {
    for (const turn of range(5).map((i) => (TAU * i) / 4)) {
      context.lineTo(x + radius * Math.cos(turn), y + radius * Math.sin(turn));
    }
  } else {
    context.arc(x, y, radius, 0, TAU);
  }
}

function drawLamp(context: Context2D, mark: Mark, look: SpeakerLook): void {
  const { levelDb, unplayed } = look;
  const { at, radius, speaker } = mark;
  const lit = clamp(1 - levelDb / FLOOR_DB);
  if (lit > 0) {
    context.globalAlpha = 0.22 * lit;
    dot(context, at, radius * (1 + 1.6 * lit), lightOf(look));
    context.globalAlpha = 1;
  }
  traceShape(context, mark, radius);
  context.fillStyle = UNLIT;
  context.fill();
  context.globalAlpha = clamp(1.3 * lit);
  context.fillStyle = lightOf(look);
  context.fill();
  // The far side of the room recedes.
  context.globalAlpha = clamp(0.8 + 2.4 * (mark.nearness - 1), 0.35, 1);
  context.strokeStyle = unplayed ? palette.ember : speaker.direct ? palette.faint : palette.dim;
  context.lineWidth = 1;
  context.stroke();
  context.globalAlpha = 1;
}

/** With `wavesTo`, waves run from the speakers towards that point. */
export function drawSpeakers(
  context: Context2D,
  marks: Mark[],
  lookOf: (mark: Mark) => SpeakerLook,
  wavesTo: Point | undefined,
): void {
  for (const mark of marks) {
    const waving = wavesTo && isPanned(mark.speaker);
    if (waving) drawWaves(context, mark, wavesTo, lookOf(mark));
    else drawLamp(context, mark, lookOf(mark));
  }
}

export function drawNumbers(
  context: Context2D,
  marks: Mark[],
  lookOf: (mark: Mark) => SpeakerLook,
): void {
  context.textAlign = "center";
  context.textBaseline = "middle";
  for (const mark of marks) {
    const { unplayed, singled } = lookOf(mark);
    const { at, radius, numberAt, speaker } = mark;
    if (singled) circle(context, at, radius + 6, palette.text);
    const place: Point | undefined = singled ? [at[0], at[1] - radius - 14] : numberAt;
    if (!place) continue;
    context.strokeStyle = UNLIT;
    context.lineWidth = 3;
    context.strokeText(String(speaker.number), ...place);
    context.fillStyle = singled ? palette.text : unplayed ? palette.ember : palette.dim;
    context.fillText(String(speaker.number), ...place);
  }
}
