// The particles as they are drawn. They glide from frame to frame, so that a large lattice, whose
// frames come less often, still moves at the screen's rate.
import { Color, LinearSRGBColorSpace, Vector3 } from "three";

import { clamp, range } from "../../geometry";
import { voiceHue } from "../../widgets/palette";
import { FEW_PARTICLES, particlesIn, restOf, type Triple } from "./shape";
import { Spheres } from "./spheres";

export class Particles {
  readonly spheres: Spheres;
  readonly count: number;
  private readonly rest: Float32Array;
  private readonly from: Float32Array;
  private readonly to: Float32Array;
  private readonly shown: Float32Array;
  private glide = { startMs: 0, lengthMs: 1 };
  /** The largest recent displacement, against which the glow is scaled. */
  private swing = 0;

  constructor(size: Triple) {
    const count = (this.count = particlesIn(size));
    const rest = range(count).flatMap((index) => restOf(size, index));
    const colours = range(count).flatMap((index) =>
      new Color().setHSL(voiceHue(index, count) / 360, 0.52, 0.7, LinearSRGBColorSpace).toArray(),
    );
    // A large sheet reads best as a surface; a block must stay open enough to be seen into.
    const surface = count > FEW_PARTICLES && size.includes(1);
    this.spheres = new Spheres(rest, colours, surface ? 0.9 : 0.36);
    this.rest = Float32Array.from(rest);
    this.from = new Float32Array(rest.length);
    this.to = new Float32Array(rest.length);
    this.shown = new Float32Array(rest.length);
  }

  restOf(index: number): Vector3 {
    return new Vector3().fromArray(this.rest, 3 * index);
  }

  positionOf(index: number): Vector3 {
    return new Vector3().fromBufferAttribute(this.spheres.positions, index);
  }

  /** Takes the displacements along each axis. */
  moveTowards(displacements: number[][], lengthMs: number): void {
    this.from.set(this.shown);
    let largest = 0;
    displacements.forEach((along, axis) => {
      for (let index = 0; index < this.count; index++) {
        const displacement = along[index] ?? 0;
        this.to[3 * index + axis] = displacement;
        largest = Math.max(largest, Math.abs(displacement));
      }
    });
    this.swing = Math.max(largest, 0.99 * this.swing, 0.02);
    this.glide = { startMs: performance.now(), lengthMs };
  }

  /** A held particle follows the pointer at once, without waiting for the server. */
  advance(held: Iterable<{ particle: number; displacement: Triple }>): void {
    const { rest, from, to, shown } = this;
    const { positions, activities } = this.spheres;
    const share = clamp((performance.now() - this.glide.startMs) / this.glide.lengthMs);
    for (let i = 0; i < shown.length; i++)
      shown[i] = (from[i] ?? 0) * (1 - share) + (to[i] ?? 0) * share;
    for (const { particle, displacement } of held) shown.set(displacement, 3 * particle);
    for (let index = 0; index < this.count; index++) {
      let squared = 0;
      for (let i = 3 * index; i < 3 * index + 3; i++) {
        const displacement = shown[i] ?? 0;
        positions.array[i] = (rest[i] ?? 0) + displacement;
        squared += displacement * displacement;
      }
      activities.array[index] = Math.min(1, (2 * Math.sqrt(squared)) / this.swing || 0);
    }
    positions.needsUpdate = activities.needsUpdate = true;
  }
}
