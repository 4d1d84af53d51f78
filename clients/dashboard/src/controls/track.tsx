import { useRef, useState } from "preact/hooks";

import { number } from "../format";
import { ARROWS } from "../geometry";
import { isFinger, useGestures } from "../widgets/gestures";
import { type Scale, shareOf, spanOf, stepFrom, STEPS, valueAt } from "./scale";

interface Props {
  label: string;
  value: number;
  onChange: (value: number) => void;
  scale: Scale;
  unit: string;
  description?: string;
}

/**
 * The sliding part of a slider. A finger moves it from where it stands, and never makes it jump:
 * the browser's own way would set a room to full volume at a touch on the far end.
 */
export function Track({ label, value, onChange, scale, unit, description }: Props) {
  // A span that was widened must not shrink under the hand that moves the slider.
  const [held, hold] = useState<Pick<Scale, "usualMin" | "usualMax">>();
  const span = spanOf({ ...scale, ...held }, value);
  const share = shareOf(span, value);
  const step = Math.round(share * STEPS);
  const slide = (to: number) => {
    hold({ usualMin: span.min, usualMax: span.max });
    onChange(to);
  };

  const input = useRef<HTMLInputElement>(null);
  const touched = useRef(false);
  const shareAtPress = useRef<number>(undefined);
  useGestures(input, {
    takes: (press) => {
      touched.current = isFinger(press);
      return touched.current && !input.current?.matches(":disabled");
    },
    onDrag: ({ clientX }, press) => {
      const moved = (clientX - press.clientX) / (input.current?.clientWidth ?? 1);
      slide(valueAt(span, (shareAtPress.current ??= share) + moved));
    },
    onDrop: () => {
      shareAtPress.current = undefined;
      hold(undefined);
    },
  });
  const lift = (touch: TouchEvent) => {
    // A tap would come again as a click.
    if (touch.cancelable) touch.preventDefault();
    touched.current = touch.targetTouches.length > 0;
  };
  return (
    <input
      ref={input}
      type="range"
      max={STEPS}
      value={step}
      style={{ "--share": `${100 * share}%` }}
      aria-label={label}
      aria-description={description}
      aria-valuetext={`${number(value)} ${unit}`}
      onBlur={() => hold(undefined)}
      onTouchEnd={lift}
      onTouchCancel={lift}
      onInput={({ currentTarget }) => {
        if (touched.current) currentTarget.valueAsNumber = step;
        else slide(valueAt(span, currentTarget.valueAsNumber / STEPS));
      }}
      onKeyDown={(event) => {
        touched.current = false;
        const [right, up] = ARROWS[event.key] ?? [0, 0];
        if (right + up === 0) return;
        event.preventDefault();
        slide(stepFrom(span, value, right + up));
      }}
    />
  );
}
