// The voices in one room, each with the way that it has lately come.
import type { Frame } from "../live/feed";
import { clamp, mix } from "../geometry";
import { type Context2D, dot, line } from "../widgets/canvas";
import type { Camera } from "./camera";
import { between, onFloor, type Position, radians } from "./layout";

const TRAIL_TICKS = 500;
/** Voices are drawn from their smallest to their largest between these. */
const [QUIET_DB, LOUD_DB] = [-75, -15];
const FALL_PER_FRAME = 0.05;
/** From rose to water. Sand is left to the speakers. */
const HUES = [335, 190] as const;

interface Voice {
  hue: number;
  /** From 0 to 1. */
  strength: number;
  spread: number;
  position: Position;
  trail: { tick: number; position: Position }[];
}

/** Each of a room's instruments has its own part of the hues, and its voices share that. */
export function hueOf(instrument: number, instruments: number, share = 0.5): number {
  const within = instruments > 1 ? mix(0.3, 0.7, share) : share;
  return mix(...HUES, (instrument + within) / instruments);
}

export function colourOf(hue: number, alpha = 1): string {
  return `hsl(${hue} 70% 72% / ${alpha})`;
}

export class Voices {
  private voices = new Map<string, Voice>();

  constructor(
    private readonly room: string,
    private readonly instruments: string[],
    private readonly radius: number,
  ) {}

  take({ tick, voices }: Frame): void {
    const before = this.voices;
    this.voices = new Map();
    for (const {
      instrument,
      room,
      indices,
      levelsDb,
      positionsMm,
      spreads,
      indexLimit,
    } of voices) {
      const order = this.instruments.indexOf(instrument);
      // The frames of a new scene come before the page has learnt of it.
      if (room !== this.room || order < 0) continue;
      indices.forEach((index, i) => {
        const key = `${instrument} ${index}`;
        const position = positionsMm.slice(3 * i, 3 * i + 3).map((mm) => mm / 1000) as Position;
        const old = before.get(key);
        // A voice that leaps, as when it is used again for a new note, has not come that way.
        const came = old && between(old.position, position) < this.radius / 2 ? old.trail : [];
        const recent = came.filter((step) => step.tick < tick && step.tick > tick - TRAIL_TICKS);
        const strength = clamp(((levelsDb[i] ?? QUIET_DB) - QUIET_DB) / (LOUD_DB - QUIET_DB));
        this.voices.set(key, {
          hue: hueOf(order, this.instruments.length, index / Math.max(1, indexLimit - 1)),
          // A level is that of one tick, in which a low note may be passing through zero.
          strength: Math.max(strength, (old?.strength ?? 0) - FALL_PER_FRAME),
          spread: spreads[i] ?? 0,
          position,
          trail: [...recent, { tick, position }],
        });
      });
    }
  }

  draw(context: Context2D, camera: Camera): void {
    // Many voices share the light that a few would have, so that a crowd does not hide the room.
    const share = clamp(3 / Math.sqrt(this.voices.size), 0.3, 1);
    const unit = clamp(Math.min(...camera.size) / 400, 0.7, 1.2);
    context.lineCap = "round";
    for (const { hue, strength, spread, position, trail } of this.voices.values()) {
      const at = camera.toScreenWithin(position);
      const nearness = camera.nearness(position);
      const size = unit * nearness * mix(1.5, 3 + 3 * share, strength);
      const width = this.radius * Math.sin(radians(Math.min(spread, 180) / 2));
      const halo = Math.max(4 * size, nearness * camera.pixels * width);
      const glow = context.createRadialGradient(...at, 0, ...at, halo);
      glow.addColorStop(0, colourOf(hue, 0.5 * share * strength));
      glow.addColorStop(1, colourOf(hue, 0));
      context.fillStyle = glow;
      context.fillRect(at[0] - halo, at[1] - halo, 2 * halo, 2 * halo);
      if (!camera.above) {
        line(
          context,
          [camera.toScreenWithin(onFloor(position)), at],
          colourOf(hue, 0.3 * share * strength),
        );
      }
      const way = trail.map((step) => camera.toScreenWithin(step.position));
      line(context, way, colourOf(hue, 0.4 * strength), size);
      dot(context, at, size, colourOf(hue, mix(0.35, 1, strength)));
    }
  }
}
