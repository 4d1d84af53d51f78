import type { RefObject, TargetedKeyboardEvent } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";

import { ARROWS, clamp, TAU } from "../geometry";
import { useFrames, useLatest } from "../live/hooks";
import { isFinger, useGestures } from "./gestures";
import { FONT, palette } from "./palette";

/** Its units are CSS pixels. */
export type Context2D = CanvasRenderingContext2D;
export type Draw = (context: Context2D, width: number, height: number) => void;

interface Props {
  /** What it shows, for those who cannot see it. */
  label: string;
  class?: string;
  draw: Draw;
  /** It shows nothing of the feed, so a frame does not draw it again. */
  still?: boolean;
  /** A tap or a drag, in shares of the width from the left and of the height from the bottom. */
  onPoint?: (x: number, y: number) => void;
  /** The same by keyboard: each of x and y is -1, 0 or 1. */
  onNudge?: (x: number, y: number) => void;
  /** A click or a tap, and never the end of a drag or a swipe. */
  onTap?: (click: MouseEvent) => void;
  /** Is given the element. */
  element?: RefObject<HTMLCanvasElement | null>;
}

function paint(canvas: HTMLCanvasElement, draw: Draw): void {
  const { clientWidth: width, clientHeight: height } = canvas;
  const context = canvas.getContext("2d");
  if (!context || width === 0 || height === 0) return;
  const [across, down] = [
    Math.round(width * devicePixelRatio),
    Math.round(height * devicePixelRatio),
  ];
  if (canvas.width !== across || canvas.height !== down)
    [canvas.width, canvas.height] = [across, down];
  context.save();
  context.scale(devicePixelRatio, devicePixelRatio);
  context.clearRect(0, 0, width, height);
  context.font = FONT;
  context.lineJoin = "round";
  draw(context, width, height);
  context.restore();
}

/** A picture that is drawn again for each frame of the feed, each render and each new size. */
export function Canvas(props: Props) {
  const { label, class: kind = "", draw, still, onPoint, onNudge, onTap, element } = props;
  const own = useRef<HTMLCanvasElement>(null);
  const canvas = element ?? own;
  const request = useRef(0);
  const repaint = useLatest(() => {
    cancelAnimationFrame(request.current);
    request.current = requestAnimationFrame(() => canvas.current && paint(canvas.current, draw));
  });
  useFrames(() => still || repaint.current());
  useLayoutEffect(() => repaint.current());
  useLayoutEffect(() => {
    const observer = new ResizeObserver(() => repaint.current());
    if (canvas.current) observer.observe(canvas.current);
    return () => observer.disconnect();
  }, [canvas, repaint]);

  const point = ({ clientX, clientY }: PointerEvent) => {
    const box = canvas.current?.getBoundingClientRect();
    if (!box) return;
    onPoint?.(clamp((clientX - box.left) / box.width), clamp((box.bottom - clientY) / box.height));
  };
  useGestures(canvas, {
    takes: () => !!(onPoint ?? onTap),
    onDrag: point,
    onTap: (pointer) => {
      if (isFinger(pointer)) point(pointer);
      onTap?.(pointer);
    },
  });
  const nudge = (event: TargetedKeyboardEvent<HTMLCanvasElement>) => {
    const arrow = ARROWS[event.key];
    if (!arrow || !onNudge) return;
    event.preventDefault();
    onNudge(...arrow);
  };
  return (
    <canvas
      ref={canvas}
      class={`canvas ${kind} ${onPoint ? "playable" : ""} ${onTap ? "tappable" : ""}`}
      role={onNudge ? "application" : "img"}
      aria-label={label}
      tabIndex={onNudge && 0}
      onKeyDown={nudge}
    />
  );
}

export type Point = [x: number, y: number];

export function line(context: Context2D, points: Point[], colour: string, width = 1): void {
  context.beginPath();
  for (const [x, y] of points) context.lineTo(x, y);
  context.strokeStyle = colour;
  context.lineWidth = width;
  context.stroke();
}

export function dot(context: Context2D, [x, y]: Point, radius: number, colour: string): void {
  context.beginPath();
  context.arc(x, y, radius, 0, TAU);
  context.fillStyle = colour;
  context.fill();
}

export function circle(context: Context2D, [x, y]: Point, radius: number, colour: string): void {
  context.beginPath();
  context.arc(x, y, radius, 0, TAU);
  context.strokeStyle = colour;
  context.lineWidth = 1;
  context.stroke();
}

export function caption(
  context: Context2D,
  text: string,
  [x, y]: Point,
  align: CanvasTextAlign = "left",
): void {
  context.textAlign = align;
  context.textBaseline = "middle";
  context.fillStyle = palette.dim;
  context.fillText(text, x, y);
}

/** Values from `low` to `high` across the whole picture. */
export function trace(
  context: Context2D,
  values: number[],
  size: Point,
  [low, high]: Point,
  colour: string,
): void {
  const [width, height] = size;
  const x = (index: number) => (width * index) / Math.max(1, values.length - 1);
  const y = (value: number) => 4 + ((height - 8) * (high - value)) / (high - low);
  line(
    context,
    values.map((value, index) => [x(index), y(value)]),
    colour,
    1.25,
  );
}
