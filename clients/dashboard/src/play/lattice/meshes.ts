// All that is drawn of a lattice of one size.
import { Group } from "three";

import { Bonds } from "./bonds";
import { Particles } from "./particles";
import { anchorsOf, type Triple } from "./shape";
import { Spheres } from "./spheres";

export class Meshes extends Group {
  readonly particles: Particles;
  readonly anchors: Spheres;
  readonly bonds: Bonds;

  constructor(readonly size: Triple) {
    super();
    const anchors = anchorsOf(size).flat();
    const greys = anchors.map(() => 0.6);
    this.particles = new Particles(size);
    this.anchors = new Spheres(anchors, greys, 0.14);
    this.bonds = new Bonds(size);
    this.add(this.bonds, this.particles.spheres, this.anchors);
  }

  override dispose(): void {
    super.dispose();
    for (const child of this.children) child.dispose();
  }
}
