// The lattice in three dimensions, with its particles to be taken hold of. This module brings
// three.js with it, and is loaded only when a lattice is on show.
import { Vector3, WebGLRenderer } from "three";

import { clamp, range } from "../../geometry";
import { Body } from "./body";
import { Hand } from "./hand";
import type { Particles } from "./particles";
import type { Triple } from "./shape";
import { Viewpoint } from "./viewpoint";

const FURTHEST_PULL = 10;
const FINGER_PIXELS = 22;

export interface Rules {
  instrument: string;
  playable: boolean;
  /** 1 for each axis along which particles move, and 0 for the others. */
  freedom: Triple;
  particlesShown: boolean;
  anchorsShown: boolean;
}

export class Space {
  readonly viewpoint: Viewpoint;
  /** Since the start; the page shows the rate. */
  framesDrawn = 0;
  private body = new Body([1, 1, 1]);
  private readonly renderer: WebGLRenderer;
  private readonly hands = new Map<number, Hand>();
  private readonly listening = new AbortController();
  private readonly resizing = new ResizeObserver(() => this.resize());

  constructor(
    private readonly canvas: HTMLCanvasElement,
    private readonly rules: { readonly current: Rules },
  ) {
    this.renderer = new WebGLRenderer({ canvas, alpha: true });
    // These come before the camera's own listeners, so that a press on a particle does not turn it.
    const options = { signal: this.listening.signal };
    canvas.addEventListener("pointerdown", (event) => this.grab(event), options);
    canvas.addEventListener("pointermove", (event) => this.drag(event), options);
    canvas.addEventListener(
      "lostpointercapture",
      (event) => this.release(event.pointerId),
      options,
    );
    this.viewpoint = new Viewpoint(canvas);
    this.resizing.observe(canvas);
    this.renderer.setAnimationLoop(() => this.draw());
  }

  get particles(): Particles {
    return this.body.particles;
  }

  reshape(size: Triple): void {
    this.releaseAll();
    const old = this.body;
    this.body = new Body(size);
    // Drawn first, the new body takes over the old one's compiled shaders.
    this.resize();
    old.dispose();
  }

  dispose(): void {
    this.releaseAll();
    this.listening.abort();
    this.resizing.disconnect();
    this.renderer.setAnimationLoop(null);
    for (const owner of [this.viewpoint.orbit, this.body, this.renderer]) owner.dispose();
    // A browser allows a page only a few contexts, and is slow to collect them.
    this.renderer.forceContextLoss();
  }

  private resize(): void {
    this.renderer.setPixelRatio(Math.min(devicePixelRatio, 2));
    this.renderer.setSize(this.canvas.clientWidth, this.canvas.clientHeight, false);
    this.viewpoint.reset(this.body.size);
    this.draw();
  }

  private draw(): void {
    const { particles, anchors, bonds } = this.body;
    const { spheres } = particles;
    spheres.visible = this.rules.current.particlesShown;
    anchors.visible = this.rules.current.anchorsShown;
    for (const drawn of [spheres, anchors]) {
      drawn.setFocalLength(this.viewpoint.focalLength * this.renderer.getPixelRatio());
    }
    particles.advance(this.hands.values());
    bonds.follow(spheres.places);
    this.renderer.render(this.body, this.viewpoint.camera);
    this.framesDrawn++;
  }

  private particleAt(pointer: PointerEvent): number | undefined {
    const { particles, viewpoint } = this;
    const misses = range(particles.count).map((index) =>
      viewpoint.miss(pointer, particles.placeOf(index)),
    );
    const least = Math.min(...misses);
    const nearest = misses.indexOf(least);
    const distance = particles.placeOf(nearest).distanceTo(viewpoint.camera.position);
    const radius = (viewpoint.focalLength * particles.spheres.diameter) / (2 * distance);
    return least <= Math.max(radius, FINGER_PIXELS) ? nearest : undefined;
  }

  private pull(pointer: PointerEvent, particle: number): Triple {
    const place = this.viewpoint.under(pointer, this.particles.placeOf(particle));
    const pull = place
      .clone()
      .sub(this.particles.restOf(particle))
      .multiply(new Vector3(...this.rules.current.freedom));
    return pull.toArray().map((length) => clamp(length, -FURTHEST_PULL, FURTHEST_PULL)) as Triple;
  }

  private grab(pointer: PointerEvent): void {
    const { instrument, playable } = this.rules.current;
    const particle = playable && pointer.button === 0 ? this.particleAt(pointer) : undefined;
    if (particle === undefined) return;
    pointer.stopImmediatePropagation();
    this.canvas.setPointerCapture(pointer.pointerId);
    this.hands.set(pointer.pointerId, new Hand(instrument, particle, this.pull(pointer, particle)));
  }

  private drag(pointer: PointerEvent): void {
    const hand = this.hands.get(pointer.pointerId);
    hand?.move(this.pull(pointer, hand.particle));
  }

  private releaseAll(): void {
    for (const pointer of this.hands.keys()) this.release(pointer);
  }

  private release(pointer: number): void {
    this.hands.get(pointer)?.release();
    this.hands.delete(pointer);
  }
}
