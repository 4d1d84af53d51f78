// The person on headphones: a head to drag about the plan, and a handle before it to turn it by.
// They are elements over the picture, so that a finger on them does not scroll the page.
import type { TargetedKeyboardEvent, TargetedPointerEvent } from "preact";
import { useRef } from "preact/hooks";

import { ARROWS, TAU } from "../geometry";
import { CENTRE, pose } from "../live/listener";
import { useObserved } from "../live/observable";
import type { Point } from "../widgets/canvas";
import type { Camera } from "./camera";
import { type Floor, keepOn, type Position, positionAt } from "./layout";
import { describePose, direction, signedAngle } from "./wording";

const TURN_DEGREES = 15;
const STEPS_PER_RADIUS = 12;
const HANDLE_PIXELS = 42;

export function walkTo(floor: Floor, position: Position): void {
  const [x, y] = keepOn(floor, position);
  pose.set({ ...pose.value, x, y });
}

function turnTo(angle: number): void {
  pose.set({ ...pose.value, angle: signedAngle(Math.round(angle)) });
}

/** Up and down walk. Left and right turn, or with Shift step aside. */
function steer(floor: Floor, event: TargetedKeyboardEvent<HTMLElement>): void {
  const arrow = ARROWS[event.key];
  if ((!arrow && event.key !== "Home") || event.ctrlKey || event.metaKey || event.altKey) return;
  event.preventDefault();
  if (!arrow) return pose.set(CENTRE);
  const [right, ahead] = arrow;
  const { x, y, angle } = pose.value;
  if (right !== 0 && !event.shiftKey) return turnTo(angle + right * TURN_DEGREES);
  const [dx, dy] = positionAt(
    angle + 90 * right,
    0,
    ((ahead || 1) * floor.radius) / STEPS_PER_RADIUS,
  );
  walkTo(floor, [x + dx, y + dy, 0]);
}

/** The handlers that drag an element from `at`. It does not jump to the middle of the pointer. */
function useDrag([x, y]: Point, onDrag: (to: Point) => void) {
  const offset = useRef<Point>([0, 0]);
  return {
    style: { left: `${x}px`, top: `${y}px` },
    onPointerDown: (event: TargetedPointerEvent<HTMLElement>) => {
      event.currentTarget.setPointerCapture(event.pointerId);
      offset.current = [x - event.clientX, y - event.clientY];
    },
    onPointerMove: ({
      currentTarget,
      pointerId,
      clientX,
      clientY,
    }: TargetedPointerEvent<HTMLElement>) => {
      if (!currentTarget.hasPointerCapture(pointerId)) return;
      onDrag([clientX + offset.current[0], clientY + offset.current[1]]);
    },
  };
}

export function Listener({ floor, camera }: { floor: Floor; camera: Camera }) {
  const now = useObserved(pose);
  // With all rooms heard at once, the listener may have walked beyond the smaller ones.
  const [x, y] = keepOn(floor, [now.x, now.y, 0]);
  const [dx, dy] = positionAt(now.angle, 0, floor.radius / 100);
  const [at, ahead] = [camera.toScreen([x, y, 0]), camera.toScreen([x + dx, y + dy, 0])];
  const facing = Math.atan2(ahead[0] - at[0], at[1] - ahead[1]);
  const head = useDrag(at, (to) => walkTo(floor, camera.toFloor(to)));
  const handle = useDrag(
    [at[0] + HANDLE_PIXELS * Math.sin(facing), at[1] - HANDLE_PIXELS * Math.cos(facing)],
    (to) => {
      const [towardsX, towardsY] = camera.toFloor(to);
      turnTo((360 / TAU) * Math.atan2(towardsX - x, towardsY - y));
    },
  );
  return (
    <>
      <div
        {...head}
        class="head"
        role="application"
        aria-label="Listener"
        title="Drag to walk. Arrow keys walk and turn, and Home returns."
        tabIndex={0}
        onKeyDown={(event) => steer(floor, event)}
      >
        <svg viewBox="-20 -20 40 40" aria-hidden style={{ rotate: `${facing}rad` }}>
          <path class="gaze" d={`M0 -14V${6 - HANDLE_PIXELS}`} />
          <path d="M-3.5 -8.3L0 -13L3.5 -8.3A9 9 0 1 1 -3.5 -8.3Z" />
          <path class="cups" d="M-11 -3V3M11 -3V3" />
        </svg>
      </div>
      <div
        {...handle}
        class="handle"
        role="slider"
        aria-label="Facing"
        aria-valuemin={-180}
        aria-valuemax={180}
        aria-valuenow={now.angle}
        aria-valuetext={direction(now.angle)}
        title="Drag to turn"
        tabIndex={0}
        onKeyDown={(event) => steer(floor, event)}
      />
    </>
  );
}

export function ListenerStatus() {
  const now = useObserved(pose);
  return (
    <p class="row key">
      <span class="caption" role="status">
        {now === CENTRE ? "Drag the head, or its handle to turn." : describePose(now)}
      </span>
      <button class="link" disabled={now === CENTRE} onClick={() => pose.set(CENTRE)}>
        Back to the centre
      </button>
    </p>
  );
}
