// The lattice in three dimensions, with its particles to be taken hold of. This module brings
// three.js with it, and is loaded only when a lattice is on show.
import { Vector3, WebGLRenderer } from "three";

import { clamp, range } from "../../geometry";
import { followGestures, type Gestures } from "../../widgets/gestures";
import { CameraRig } from "../camera_rig";
import { Meshes } from "./meshes";
import { ParticleDrag } from "./particle_drag";
import type { Particles } from "./particles";
import { type Triple, viewpointOf } from "./shape";

const FURTHEST_PULL = 10;
const FINGER_PIXELS = 22;

export interface ViewportSettings {
  instrument: string;
  playable: boolean;
  /** 1 for each axis along which particles move, and 0 for the others. */
  freedom: Triple;
  particlesShown: boolean;
  anchorsShown: boolean;
}

export class Viewport {
  readonly rig: CameraRig;
  /** Since the start; the page shows the rate. */
  framesDrawn = 0;
  private meshes = new Meshes([1, 1, 1]);
  private readonly renderer: WebGLRenderer;
  /** The particle that each press is on. */
  private aims = new WeakMap<PointerEvent, number>();
  private readonly drags = new Map<number, ParticleDrag>();
  private readonly listening = new AbortController();
  private readonly resizing = new ResizeObserver(() => this.resize());

  constructor(
    private readonly canvas: HTMLCanvasElement,
    private readonly settings: { readonly current: ViewportSettings },
  ) {
    this.renderer = new WebGLRenderer({ canvas, alpha: true });
    const gestures: Gestures = {
      several: true,
      takes: (press) => this.aim(press),
      onDrag: (pointer, press) => this.drag(pointer, press),
      onDrop: ({ pointerId }) => this.release(pointerId),
    };
    // These come before the camera's own listeners, so that a press on a particle does not turn it.
    followGestures(canvas, { current: gestures }, this.listening.signal);
    this.rig = new CameraRig(canvas);
    // Two fingers pull two particles, or move the camera closer.
    canvas.style.touchAction = "pan-y";
    this.resizing.observe(canvas);
    this.renderer.setAnimationLoop(() => this.draw());
  }

  get particles(): Particles {
    return this.meshes.particles;
  }

  reshape(size: Triple): void {
    this.releaseAll();
    const old = this.meshes;
    this.meshes = new Meshes(size);
    // Drawn first, the new meshes take over the old ones' compiled shaders.
    this.resize();
    old.dispose();
  }

  dispose(): void {
    this.releaseAll();
    this.listening.abort();
    this.resizing.disconnect();
    this.renderer.setAnimationLoop(null);
    for (const owner of [this.rig.orbit, this.meshes, this.renderer]) owner.dispose();
    // A browser allows a page only a few contexts, and is slow to collect them.
    this.renderer.forceContextLoss();
  }

  private resize(): void {
    this.renderer.setPixelRatio(Math.min(devicePixelRatio, 2));
    this.renderer.setSize(this.canvas.clientWidth, this.canvas.clientHeight, false);
    this.rig.reset(viewpointOf(this.meshes.size));
    this.draw();
  }

  private draw(): void {
    const { particles, anchors, bonds } = this.meshes;
    const { spheres } = particles;
    spheres.visible = this.settings.current.particlesShown;
    anchors.visible = this.settings.current.anchorsShown;
    for (const drawn of [spheres, anchors]) {
      drawn.setFocalLength(this.rig.focalLength * this.renderer.getPixelRatio());
    }
    particles.advance(this.drags.values());
    bonds.follow(spheres.positions);
    this.renderer.render(this.meshes, this.rig.camera);
    this.framesDrawn++;
  }

  private particleAt(pointer: PointerEvent): number | undefined {
    const { particles, rig } = this;
    const misses = range(particles.count).map((index) =>
      rig.pixelsFrom(pointer, particles.positionOf(index)),
    );
    const least = Math.min(...misses);
    const nearest = misses.indexOf(least);
    const distance = particles.positionOf(nearest).distanceTo(rig.camera.position);
    const radius = (rig.focalLength * particles.spheres.diameter) / (2 * distance);
    return least <= Math.max(radius, FINGER_PIXELS) ? nearest : undefined;
  }

  private pull(pointer: PointerEvent, particle: number): Triple {
    const position = this.rig.under(pointer, this.particles.positionOf(particle));
    const pull = position
      .clone()
      .sub(this.particles.restOf(particle))
      .multiply(new Vector3(...this.settings.current.freedom));
    return pull.toArray().map((length) => clamp(length, -FURTHEST_PULL, FURTHEST_PULL)) as Triple;
  }

  private aim(press: PointerEvent): boolean {
    const particle = this.settings.current.playable ? this.particleAt(press) : undefined;
    if (particle === undefined) return false;
    press.stopImmediatePropagation();
    this.aims.set(press, particle);
    return true;
  }

  private drag(pointer: PointerEvent, press: PointerEvent): void {
    const particle = this.aims.get(press);
    if (particle === undefined) return;
    const pull = this.pull(pointer, particle);
    const drag = this.drags.get(pointer.pointerId);
    if (drag) return drag.move(pull);
    const { instrument } = this.settings.current;
    this.drags.set(pointer.pointerId, new ParticleDrag(instrument, particle, pull));
  }

  private releaseAll(): void {
    this.aims = new WeakMap();
    for (const pointer of this.drags.keys()) this.release(pointer);
  }

  private release(pointer: number): void {
    this.drags.get(pointer)?.release();
    this.drags.delete(pointer);
  }
}
