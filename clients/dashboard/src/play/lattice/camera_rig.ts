// The camera, and the way from a pointer to a position in the lattice.
import { PerspectiveCamera, Plane, Raycaster, Spherical, Vector2, Vector3 } from "three";
import { OrbitControls } from "three/addons/controls/OrbitControls.js";

import type { Triple } from "./shape";

const FIELD_DEGREES = 30;
const HALF_FIELD_TAN = Math.tan((FIELD_DEGREES * Math.PI) / 360);
const TURN_RADIANS = 0.08;

export class CameraRig {
  readonly camera = new PerspectiveCamera(FIELD_DEGREES, 1, 0.1, 1e5);
  readonly orbit: OrbitControls;

  constructor(private readonly canvas: HTMLCanvasElement) {
    this.orbit = new OrbitControls(this.camera, canvas);
    this.orbit.enablePan = false;
  }

  /** The CSS pixels that a length of 1 covers at a distance of 1. */
  get focalLength(): number {
    return this.canvas.clientHeight / (2 * HALF_FIELD_TAN);
  }

  /** Faces a string squarely, and looks at a sheet or a block from where its depth shows. */
  reset([nx, ny, nz]: Triple): void {
    const { camera, canvas } = this;
    camera.aspect = canvas.clientWidth / canvas.clientHeight;
    camera.updateProjectionMatrix();
    const across = (nz > 1 ? Math.hypot(nx + 2, nz + 2) : nx + 2) / camera.aspect;
    const distance =
      (1.06 * Math.max(across, ny + 2 + (nz - 1) / 2)) / (2 * HALF_FIELD_TAN) + nz / 2;
    const [tilt, turn] = nz > 1 ? [-0.35, 0.5] : ny > 1 ? [0.45, 0] : [0, 0];
    camera.position.setFromSphericalCoords(distance, Math.PI / 2 + tilt, turn);
    this.orbit.update();
  }

  turn(right: number, up: number): void {
    const position = new Spherical().setFromVector3(this.camera.position);
    position.theta += TURN_RADIANS * right;
    position.phi -= TURN_RADIANS * up;
    this.camera.position.setFromSpherical(position.makeSafe());
    this.orbit.update();
  }

  /** How many pixels from the pointer a position appears. */
  pixelsFrom(pointer: PointerEvent, position: Vector3): number {
    const seen = position.clone().project(this.camera);
    const { clientWidth, clientHeight } = this.canvas;
    if (seen.z > 1) return Infinity;
    return Math.hypot(
      ((seen.x + 1) / 2) * clientWidth - pointer.offsetX,
      ((1 - seen.y) / 2) * clientHeight - pointer.offsetY,
    );
  }

  /** The position under the pointer that is as far from the camera as `beside`. */
  under(pointer: PointerEvent, beside: Vector3): Vector3 {
    const { clientWidth, clientHeight } = this.canvas;
    const caster = new Raycaster();
    caster.setFromCamera(
      new Vector2(
        (2 * pointer.offsetX) / clientWidth - 1,
        1 - (2 * pointer.offsetY) / clientHeight,
      ),
      this.camera,
    );
    const plane = new Plane().setFromNormalAndCoplanarPoint(
      this.camera.getWorldDirection(new Vector3()),
      beside,
    );
    return caster.ray.intersectPlane(plane, new Vector3()) ?? beside;
  }
}
