// The camera, and the way from a pointer to a position in space.
import { PerspectiveCamera, Plane, Raycaster, Spherical, Vector2, Vector3 } from "three";
import { OrbitControls } from "three/addons/controls/OrbitControls.js";

const FIELD_DEGREES = 30;
const HALF_FIELD_TAN = Math.tan((FIELD_DEGREES * Math.PI) / 360);
const TURN_RADIANS = 0.08;

/** Where a camera starts, to look at the origin. */
export interface Viewpoint {
  /** The width and height that must fit, and how far before the origin they lie. */
  across: number;
  up: number;
  ahead: number;
  /** In radians: from below, and from the right. */
  tilt: number;
  turn: number;
}

export class CameraRig {
  readonly camera = new PerspectiveCamera(FIELD_DEGREES, 1, 0.1, 1e5);
  readonly orbit: OrbitControls;

  constructor(private readonly canvas: HTMLCanvasElement) {
    this.orbit = new OrbitControls(this.camera, canvas);
    this.orbit.enablePan = false;
    // An upright swipe goes on scrolling the page.
    canvas.style.touchAction = "pan-y pinch-zoom";
  }

  /** The CSS pixels that a length of 1 covers at a distance of 1. */
  get focalLength(): number {
    return this.canvas.clientHeight / (2 * HALF_FIELD_TAN);
  }

  reset({ across, up, ahead, tilt, turn }: Viewpoint): void {
    const { camera, canvas } = this;
    camera.aspect = canvas.clientWidth / canvas.clientHeight;
    camera.updateProjectionMatrix();
    const distance = Math.max(across / camera.aspect, up) / (2 * HALF_FIELD_TAN) + ahead;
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
  under(pointer: MouseEvent, beside: Vector3): Vector3 {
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
