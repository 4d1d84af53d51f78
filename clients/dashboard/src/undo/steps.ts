// Which changes make one step to undo: a drag, a run of arrow keys, or a gamepad's play.

/** With no pointer down, a change that comes this long after the last begins a step. */
const IDLE_MS = 1000;

let step = 0;
let lastChange = -Infinity;
const pointers = new Set<number>();

export function endStep(): void {
  step++;
}

/** The number of the step that a change made now belongs to. */
export function currentStep(): number {
  if (pointers.size === 0 && performance.now() - lastChange > IDLE_MS) endStep();
  lastChange = performance.now();
  return step;
}

const FIRST = { capture: true };
addEventListener(
  "pointerdown",
  ({ pointerId, isPrimary }) => {
    if (isPrimary) endStep();
    pointers.add(pointerId);
  },
  FIRST,
);
for (const type of ["pointerup", "pointercancel"] as const) {
  addEventListener(type, ({ pointerId }) => pointers.delete(pointerId), FIRST);
}
addEventListener("keydown", ({ key }) => key.startsWith("Arrow") || endStep(), FIRST);
addEventListener("change", endStep, FIRST);
// A number that was typed takes effect as its box loses the focus, perhaps to a slider.
addEventListener("focusin", ({ relatedTarget }) => isTextBox(relatedTarget) && endStep(), FIRST);

function isTextBox(target: EventTarget | null): boolean {
  return target instanceof Element && target.matches("[type=text]");
}
