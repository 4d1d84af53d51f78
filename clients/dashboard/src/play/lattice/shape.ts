import type { PartState } from "../../api/types";
import { valueOf } from "../../live/parts";
import type { Viewpoint } from "../camera_rig";

export const AXES = ["x", "y", "z"] as const;
/** Up to here, the springs are drawn. With more particles they would be a fog. */
export const FEW_PARTICLES = 1000;

export type Triple = [x: number, y: number, z: number];

/** The number of particles along each axis. */
export function sizeOf(part: PartState | undefined): Triple {
  return AXES.map((axis) => Math.max(1, valueOf(part, `n${axis}`))) as Triple;
}

export function particlesIn([nx, ny, nz]: Triple): number {
  return nx * ny * nz;
}

/** Whether there are springs along an axis, and with them fixed ends. */
export function isSprung(size: Triple, axis: number): boolean {
  return axis === 0 || size[axis] !== 1;
}

/** The gaps along each axis, which the list `stiffness` holds one after the other. */
export function gapsOf(size: Triple): Triple {
  return size.map((particles, axis) => (isSprung(size, axis) ? particles + 1 : 0)) as Triple;
}

/** Where a particle rests, in spacings from the centre. They count from 0, with x fastest. */
export function restOf([nx, ny, nz]: Triple, index: number): Triple {
  const coordinate = (stride: number, length: number) =>
    (Math.floor(index / stride) % length) - (length - 1) / 2;
  return [coordinate(1, nx), coordinate(nx, ny), coordinate(nx * ny, nz)];
}

/** Faces a string squarely, and looks at a sheet or a block from where its depth shows. */
export function viewpointOf([nx, ny, nz]: Triple): Viewpoint {
  const across = 1.06 * (nz > 1 ? Math.hypot(nx + 2, nz + 2) : nx + 2);
  const [tilt, turn] = nz > 1 ? [-0.35, 0.5] : ny > 1 ? [0.45, 0] : [0, 0];
  return { across, up: 1.06 * (ny + 2 + (nz - 1) / 2), ahead: nz / 2, tilt, turn };
}

/** The fixed particles beyond each end. */
export function anchorsOf(size: Triple): Triple[] {
  const anchors: Triple[] = [];
  for (let index = 0; index < particlesIn(size); index++) {
    const rest = restOf(size, index);
    size.forEach((length, axis) => {
      for (const side of isSprung(size, axis) ? [-1, 1] : []) {
        if (rest[axis] !== (side * (length - 1)) / 2) continue;
        anchors.push(rest.map((value, i) => (i === axis ? value + side : value)) as Triple);
      }
    });
  }
  return anchors;
}
