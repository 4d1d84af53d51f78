// Which variables are angles, and so are best seen wrapped to one turn.
import { TAU } from "../../geometry";
import { Extent } from "./extent";

const ANGLE_NAME = /^([θϑφϕψ]|theta|phi|psi|phase|angle)(_\w+|\d+)?$/i;
const DRIFT_TICKS = 4000;
const DRIFT_RADIANS = 8 * TAU;
/** Once a phase is known, one frame's turning back may be someone setting it. */
const TURNING_FRAMES = 3;

export const ONE_TURN = Extent.between(-Math.PI, Math.PI);

export function wrap(angle: number): number {
  return angle - TAU * Math.round(angle / TAU);
}

/** Takes a variable for a phase if it is named like one and leaves ±π, or if it only ever drifts. */
export class PhaseDetector {
  isPhase = false;
  private first: { tick: number; value: number } | undefined;
  private last = 0;
  private direction = 0;
  private framesAgainst = 0;

  constructor(private readonly name: string) {}

  see(value: number, tick: number, stepsPerTick: number): void {
    if (ANGLE_NAME.test(this.name)) {
      this.isPhase ||= Math.abs(value) > Math.PI;
      return;
    }
    if (!this.isPhase && this.framesAgainst > 0) return;
    const direction = this.first ? Math.sign(value - this.last) : 0;
    this.first ??= { tick, value };
    this.last = value;
    this.direction ||= direction;
    if (direction !== 0)
      this.framesAgainst = direction === this.direction ? 0 : this.framesAgainst + 1;
    const [ticks, radians] = [tick - this.first.tick, Math.abs(value - this.first.value)];
    // What moves by more than a radian in a step would wrap into noise.
    const drifts =
      ticks >= DRIFT_TICKS && radians >= DRIFT_RADIANS && radians < ticks * stepsPerTick;
    this.isPhase = this.isPhase
      ? this.framesAgainst < TURNING_FRAMES
      : drifts && this.framesAgainst === 0;
  }
}
