// The plan's geometry, without a browser.
import assert from "node:assert/strict";
import { test } from "node:test";

import type { RoomDescription_Speaker } from "../src/api/types";
import { range } from "../src/geometry";
import { Camera, FROM_ABOVE, FROM_BEHIND, turned } from "../src/plan/camera";
import { between, keepOn, type Layout, layoutOf, type Position } from "../src/plan/layout";
import { apart, heightOfList, marksOf } from "../src/plan/marks";
import { describePose, describeSpeaker } from "../src/plan/wording";

type Fields = Partial<RoomDescription_Speaker>;
const PLAIN = { number: 1, angle: 0, elevation: 0, distance: 0, subwoofer: false, direct: false };

function at(x: number, y: number, z: number): Fields {
  const degrees = (a: number, b: number) => (Math.atan2(a, b) * 180) / Math.PI;
  const elevation = degrees(z, Math.hypot(x, y));
  return { angle: degrees(x, y), elevation, distance: Math.hypot(x, y, z) };
}

function room(...fields: Fields[]): Layout {
  const speakers = fields.map((own, i) => ({ ...PLAIN, number: i + 1, ...own }));
  return layoutOf({ speakers });
}

const circle = (count: number, elevation: number) =>
  range(count).map((i) => ({ angle: (360 * i) / count, elevation, distance: 4 }));

const ROOMS = {
  single: room(at(0, 2, 0)),
  overhead: room(at(0, 0, 3)),
  pair: room(at(-1, 2, 0), at(1, 2, 0), { subwoofer: true }, { subwoofer: true }),
  dome: room(...circle(48, 0), ...circle(40, 30), ...circle(24, 55), ...circle(12, 75)),
  wall: room(...range(28).map((i) => at((i % 7) - 3, 3, Math.floor(i / 7)))),
  corridor: room(...range(16).map((i) => at(i % 2 ? 1.5 : -1.5, 3 * Math.floor(i / 2) - 10, 1))),
  stack: room(at(1, 1, 0), at(1, 1, 1), { ...at(1, 1, -1), subwoofer: true }, at(-1, 1, 0)),
};

test("every room fits a phone, and from above no speaker hides another", () => {
  for (const [name, layout] of Object.entries(ROOMS)) {
    for (const viewpoint of [FROM_ABOVE, FROM_BEHIND, turned(FROM_BEHIND, 2, -9)]) {
      const camera = new Camera(layout, viewpoint, [330, 330 - heightOfList(layout, 330)]);
      const marks = marksOf(layout, camera);
      assert.equal(marks.length, layout.placed.length + layout.unplaced.length);
      for (const mark of marks) {
        const points = [...mark.at, ...(mark.numberAt ?? [])];
        assert.ok(
          points.every((pixel) => pixel > 4 && pixel < 326),
          name,
        );
        const hides = (other: typeof mark) =>
          other !== mark && apart(other.at, mark.at) < mark.radius;
        assert.ok(!camera.above || !marks.some(hides), name);
      }
    }
  }
});

test("a point of the floor is found again under its picture", () => {
  for (const viewpoint of [FROM_ABOVE, FROM_BEHIND, turned(FROM_BEHIND, 2, 0.5)]) {
    const camera = new Camera(ROOMS.dome, viewpoint, [400, 300]);
    const position: Position = [1.5, -2.5, 0];
    assert.ok(between(camera.toFloor(camera.toScreen(position)), position) < 1e-9);
  }
});

test("a room's shape decides how it is drawn", () => {
  const { pair, dome, wall, corridor } = ROOMS;
  assert.deepEqual([pair.ring, dome.ring, wall.stacked, dome.stacked], [true, false, true, false]);
  assert.deepEqual([dome.links.length, wall.links.length, pair.unplaced.length], [124, 24, 2]);
  assert.ok(room(...circle(192, 0)).placed.every(({ storey }) => storey === 0));
  assert.deepEqual(
    room(at(1, 1, 0), at(1, 1, 0)).placed.map(({ storey }) => storey),
    [0, 1],
  );
  assert.ok(between(keepOn(corridor.floor, [9, 9, 0]), [1.5, 9, 0]) < 1e-9);
  assert.deepEqual(keepOn(dome.floor, [0, -8, 0]), [0, -4, 0]);
});

test("speakers and the listener are put into words", () => {
  const speaker = { ...PLAIN, number: 12, angle: 330, elevation: 20, distance: 4.25 };
  assert.equal(describeSpeaker(speaker), "12 · 30° left, 20° up, 4.25 m");
  assert.equal(describeSpeaker({ ...PLAIN, subwoofer: true }), "1 · subwoofer");
  const pose = { x: -1, y: 2, z: 0, angle: -180 };
  assert.equal(describePose(pose), "1.0 m left, 2.0 m forward, facing back");
});
