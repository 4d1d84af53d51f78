// A portrait's three axes, as a box that can be turned. This module brings three.js with it, and
// is loaded only when such a portrait is on show.
import { Matrix4, Vector3 } from "three";

import { clamp, mix, range } from "../../geometry";
import { caption, type Context2D, line, type Point } from "../../widgets/canvas";
import { palette } from "../../widgets/palette";
import { CameraRig } from "../camera_rig";
import { type Axis, drawName, type Projection } from "./projection";

const VIEWPOINT = { across: 1.56, up: 1.34, ahead: 0.45, tilt: -0.24, turn: 0.38 };
/** Seen from above, the floor and its scales take more room than the top. */
const LIFT = 0.11;
const WIDEST = 1.55;
const GRID_LINES = 5;

function drawBox(
  context: Context2D,
  axes: Axis[],
  toScreen: Projection["toScreen"],
  eye: Vector3,
): void {
  for (const share of range(GRID_LINES).map((i) => i / (GRID_LINES - 1))) {
    line(context, [toScreen(share, 0, 0), toScreen(share, 0, 1)], palette.line);
    line(context, [toScreen(0, 0, share), toScreen(1, 0, share)], palette.line);
  }
  // The scales go on the floor's two near edges, and up from the far end of one of them.
  const [side, front] = [Number(eye.x > 0), Number(eye.z < 0)];
  const walls = [
    [side, 1 - front],
    [1 - side, 1 - front],
    [1 - side, front],
  ] as const;
  for (const [x, z] of walls) line(context, [toScreen(x, 0, z), toScreen(x, 1, z)], palette.line);
  line(
    context,
    walls.map(([x, z]) => toScreen(x, 1, z)),
    palette.line,
  );
  const beyond = (end: number, by: number) => mix(-by, 1 + by, end);
  const edges: ((share: number, outwards: number) => Point)[] = [
    (share, outwards) => toScreen(share, -outwards / 2, beyond(front, outwards)),
    (share, outwards) => toScreen(beyond(1 - side, outwards), share, beyond(front, outwards / 2)),
    (share, outwards) => toScreen(beyond(side, outwards), -outwards / 2, share),
  ];
  axes.forEach(({ name, extent }, i) => {
    const edge = edges[i];
    if (!edge) return;
    line(context, [edge(0, 0), edge(1, 0)], palette.faint);
    extent.labels.forEach((label, end) =>
      caption(context, label, edge(mix(0.06, 0.94, end), 0.07), "center"),
    );
    drawName(context, name, edge(0.5, 0.08));
  });
}

export class Space {
  readonly rig: CameraRig;
  private aspect = 0;

  constructor(canvas: HTMLCanvasElement, onTurn: () => void) {
    this.rig = new CameraRig(canvas);
    this.rig.orbit.addEventListener("change", onTurn);
    // The wheel goes on scrolling the page.
    this.rig.orbit.enableZoom = false;
  }

  reset(): void {
    this.rig.reset(VIEWPOINT);
  }

  dispose(): void {
    this.rig.orbit.dispose();
  }

  /** The box is 1 high and 1 deep, and wider on a wide screen. Depth leads away from the eye. */
  projection([width, height]: Point): Projection {
    const { camera } = this.rig;
    if (this.aspect !== width / height) this.reset();
    this.aspect = width / height;
    camera.updateMatrixWorld();
    const matrix = new Matrix4().multiplyMatrices(
      camera.projectionMatrix,
      camera.matrixWorldInverse,
    );
    const breadth = clamp(0.75 * this.aspect, 1, WIDEST);
    const seen = new Vector3();
    const toScreen = (across: number, up: number, depth: number): Point => {
      seen.set(breadth * (across - 0.5), up - 0.5 + LIFT, 0.5 - depth).applyMatrix4(matrix);
      return [(width * (1 + seen.x)) / 2, (height * (1 - seen.y)) / 2];
    };
    return {
      toScreen,
      under: (click) => {
        const { x, y, z } = this.rig.under(click, new Vector3(0, LIFT, 0));
        return [x / breadth + 0.5, y + 0.5 - LIFT, 0.5 - z];
      },
      drawAxes: (context, axes) => drawBox(context, axes, toScreen, camera.position),
    };
  }
}
