// The springs, as lines between neighbours.
import { BufferAttribute, BufferGeometry, LineBasicMaterial, LineSegments } from "three";

import { range } from "../../geometry";
import { palette } from "../../widgets/palette";
import { anchorsOf, FEW_PARTICLES, particlesIn, restOf, type Triple } from "./shape";

export class Bonds extends LineSegments<BufferGeometry, LineBasicMaterial> {
  private readonly ends: BufferAttribute;

  constructor(size: Triple) {
    super(new BufferGeometry(), new LineBasicMaterial({ color: palette.faint, depthWrite: false }));
    const count = particlesIn(size);
    const particles = range(count).map((index) => restOf(size, index));
    const ends = count > FEW_PARTICLES ? [] : [...particles, ...anchorsOf(size)];
    const numbers = new Map(ends.map((position, index) => [position.join(), index]));
    const pairs = ends.flatMap((position, index) =>
      range(3).flatMap((axis) => {
        const next = numbers.get(position.map((at, i) => (i === axis ? at + 1 : at)).join());
        return next !== undefined && Math.min(index, next) < count ? [index, next] : [];
      }),
    );
    this.ends = new BufferAttribute(Float32Array.from(ends.flat()), 3);
    this.geometry.setAttribute("position", this.ends).setIndex(pairs);
    this.visible = pairs.length > 0;
    this.frustumCulled = false;
  }

  follow(particles: BufferAttribute): void {
    if (!this.visible) return;
    this.ends.set(particles.array).needsUpdate = true;
  }

  override dispose(): void {
    super.dispose();
    this.geometry.dispose();
    this.material.dispose();
  }
}
