// What stands still in the plan: the floor with its grid, and the lines that show the room's shape.
import { range } from "../geometry";
import { type Context2D, line } from "../widgets/canvas";
import { palette } from "../widgets/palette";
import type { Camera } from "./camera";
import { type Floor, type Layout, onFloor, outlineOf, type Position, positionAt } from "./layout";

const LINK_COLOUR = "#3a3c41";
const GRID_COLOUR = "#1f2125";
/** With more, the lines down to the floor would hide the room. */
const MOST_STEMS = 32;

/** In metres: 1, 2 or 5 times a power of ten. */
export function gridStep({ radius, corners }: Floor): number {
  const least = radius / (corners ? 5.5 : 3.5);
  const power = 10 ** Math.floor(Math.log10(least));
  return power * ([1, 2, 5].find((factor) => factor * power >= least) ?? 10);
}

function gridOf(floor: Floor): Position[][] {
  const { radius, corners } = floor;
  const step = gridStep(floor);
  const steps = (from: number, to: number) => {
    const first = Math.ceil(from / step);
    return range(Math.floor(to / step) - first + 1).map((i) => step * (first + i));
  };
  if (!corners) {
    const spokes = [0, 90].map((angle) => [-radius, radius].map((to) => positionAt(angle, 0, to)));
    return [...spokes, ...steps(step, 0.95 * radius).map((inner) => outlineOf({ radius: inner }))];
  }
  const { left, right, back, front } = corners;
  return [
    ...steps(left, right).map((x) => [back, front].map((y): Position => [x, y, 0])),
    ...steps(back, front).map((y) => [left, right].map((x): Position => [x, y, 0])),
  ];
}

/** An arrow on the floor, which says where the front is however the room is turned. */
function frontArrow({ radius, corners }: Floor): Position[] {
  const [tip, size] = [(corners?.front ?? radius) * 0.8, 0.05 * radius];
  return [-1, 0, 1].map((side) => [side * size, tip - Math.abs(side) * size, 0]);
}

export function drawFloor(context: Context2D, layout: Layout, camera: Camera): void {
  const { floor, links, placed } = layout;
  const stroke = (path: Position[], colour: string, width = 1) =>
    line(
      context,
      path.map((position) => camera.toScreen(position)),
      colour,
      width,
    );
  stroke(outlineOf(floor), layout.ring ? LINK_COLOUR : palette.line);
  context.fillStyle = "#0d0e1080";
  context.fill();
  for (const path of gridOf(floor)) stroke(path, GRID_COLOUR);
  if (!camera.above) stroke(frontArrow(floor), palette.dim, 1.5);
  if (!camera.above && placed.length <= MOST_STEMS) {
    for (const { position } of placed) stroke([onFloor(position), position], palette.line);
  }
  for (const link of links) stroke(link, LINK_COLOUR);
}
