// A room from above or in 3-D: its speakers with their levels, the voices, and the listener.
import type { RefObject, TargetedPointerEvent } from "preact";
import { useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";

import type { RoomDescription, SceneDescription } from "../api/types";
import { number } from "../format";
import { feed, type Frame } from "../live/feed";
import { output, useFrames, useSubscription } from "../live/hooks";
import { ALL_ROOMS, binauralRoom } from "../live/listener";
import { useObserved } from "../live/observable";
import { Canvas, dot, type Draw, type Point } from "../widgets/canvas";
import { palette } from "../widgets/palette";
import { Camera, FROM_ABOVE, FROM_BEHIND, turned, type Viewpoint } from "./camera";
import { drawFloor, gridStep } from "./floor";
import { layoutOf } from "./layout";
import { Listener, ListenerStatus, walkTo } from "./listener";
import { heightOfList, type Mark, markAt, marksOf } from "./marks";
import { FLOOR_DB, Meters } from "./meters";
import { drawNumbers, drawSpeakers, type SpeakerLook } from "./speakers";
import { colourOf, hueOf, Voices } from "./voices";
import { describeSpeaker, kindOf } from "./wording";

const FRAMES_PER_SECOND = 25;
const SPOKEN_METERS_MS = 500;
const RADIANS_PER_PIXEL = 0.008;
const RADIANS_PER_KEY = 0.1;

interface Props {
  scene: SceneDescription;
  room: RoomDescription;
  unplayedGroups?: string[];
  /** A speaker's number. */
  chosen?: number;
  onChoose?: (speaker: number) => void;
}

function useSize(element: RefObject<HTMLElement | null>): Point {
  const [size, setSize] = useState<Point>([0, 0]);
  useLayoutEffect(() => {
    const observer = new ResizeObserver(([entry]) => {
      if (entry) setSize([entry.contentRect.width, entry.contentRect.height]);
    });
    if (element.current) observer.observe(element.current);
    return () => observer.disconnect();
  }, [element]);
  return size;
}

/** The room's shape, and what the feed says is happening in it. */
function useRoom(scene: SceneDescription, room: RoomDescription) {
  const state = useMemo(() => {
    const layout = layoutOf(room);
    // A table has no voices.
    const playing = scene.instruments.filter(
      ({ rooms, model }) => rooms.includes(room.name) && !model?.table,
    );
    const instruments = playing.map(({ name }) => name);
    const voices = new Voices(room.name, instruments, layout.floor.radius);
    const meters = new Meters(scene, room);
    const take = (frame: Frame) => {
      meters.take(frame);
      voices.take(frame);
    };
    // A still picture's one frame may have come already.
    if (feed.frame.value) take(feed.frame.value);
    return { layout, instruments, voices, meters, take };
  }, [scene, room]);
  useSubscription(
    useMemo(
      () => ({
        levels: true,
        voices: true,
        outputs: [`${room.name}.identifying`],
        framesPerSecond: FRAMES_PER_SECOND,
      }),
      [room.name],
    ),
  );
  useFrames(state.take);
  return state;
}

/** The levels, for those who cannot see the picture. */
function SpokenMeters({ marks, lookOf }: { marks: Mark[]; lookOf: (mark: Mark) => SpeakerLook }) {
  useObserved(feed.frame, SPOKEN_METERS_MS);
  const meter = (mark: Mark) => {
    const { levelDb, unplayed } = lookOf(mark);
    return (
      <div
        key={mark.index}
        role="meter"
        aria-label={`${kindOf(mark.speaker)} ${mark.speaker.number}${unplayed ? ", not played" : ""}`}
        aria-valuemin={FLOOR_DB}
        aria-valuemax={0}
        aria-valuenow={Math.round(levelDb)}
      />
    );
  };
  return <div>{[...marks].sort((a, b) => a.index - b.index).map(meter)}</div>;
}

function Legend({ instruments }: { instruments: string[] }) {
  return (
    <span class="legend">
      {instruments.map((name, index) => (
        <span key={name}>
          <i style={{ background: colourOf(hueOf(index, instruments.length)) }} /> {name}
        </span>
      ))}
    </span>
  );
}

function ViewChoice(props: { above: boolean; onChoose: (viewpoint: Viewpoint) => void }) {
  return (
    <span class="tabs">
      <button aria-pressed={props.above} onClick={() => props.onChoose(FROM_ABOVE)}>
        Above
      </button>
      <button aria-pressed={!props.above} onClick={() => props.onChoose(FROM_BEHIND)}>
        3-D
      </button>
    </span>
  );
}

export function RoomPlan({ scene, room, unplayedGroups = [], chosen, onChoose }: Props) {
  const { layout, instruments, voices, meters } = useRoom(scene, room);
  const flowing = useObserved(feed.state) !== "waiting";
  const heard = useObserved(binauralRoom);
  const listening = heard === ALL_ROOMS || heard === room.name;
  const [viewpoint = layout.stacked ? FROM_BEHIND : FROM_ABOVE, setViewpoint] =
    useState<Viewpoint>();
  const [pointed, pointAt] = useState<number>();
  const canvas = useRef<HTMLCanvasElement>(null);
  const [width, height] = useSize(canvas);
  const { camera, marks } = useMemo(() => {
    const camera = new Camera(layout, viewpoint, [width, height - heightOfList(layout, width)]);
    return { camera, marks: marksOf(layout, camera) };
  }, [layout, viewpoint, width, height]);

  const unplayed = room.groups
    .filter(({ name }) => unplayedGroups.includes(name))
    .flatMap((group) => group.speakers);
  const lookOf = ({ speaker, index }: Mark): SpeakerLook => {
    const silent = unplayed.includes(speaker.number);
    const identified = flowing ? output(room.name, "identifying") : [];
    return {
      levelDb: flowing ? meters.levelDb(index) : FLOOR_DB,
      unplayed: silent,
      heard: listening || !silent,
      singled: [chosen, pointed, ...identified].includes(speaker.number),
    };
  };
  const draw: Draw = (context) => {
    const centre = camera.toScreen([0, 0, 0]);
    drawFloor(context, layout, camera);
    dot(context, centre, 2, palette.dim);
    drawSpeakers(context, marks, lookOf, layout.ring && camera.above ? centre : undefined);
    if (flowing) voices.draw(context, camera);
    drawNumbers(context, marks, lookOf);
  };

  const tap = ({ offsetX, offsetY }: MouseEvent) => {
    const speaker = markAt(marks, [offsetX, offsetY])?.speaker.number;
    pointAt(speaker);
    if (speaker !== undefined) onChoose?.(speaker);
    else if (listening) walkTo(layout.floor, camera.toFloor([offsetX, offsetY]));
  };
  const turn = (right: number, down: number) =>
    setViewpoint((old = viewpoint) => turned(old, right, down));
  const last = useRef<Point>([0, 0]);
  const follow = (event: TargetedPointerEvent<HTMLElement>) => {
    const { type, target, pointerId, offsetX: x, offsetY: y } = event;
    if (!canvas.current || target !== canvas.current) return;
    const [fromX, fromY] = last.current;
    last.current = [x, y];
    if (type === "pointerdown") {
      if (!camera.above) canvas.current.setPointerCapture(pointerId);
    } else if (!camera.above && canvas.current.hasPointerCapture(pointerId)) {
      turn(RADIANS_PER_PIXEL * (x - fromX), RADIANS_PER_PIXEL * (y - fromY));
    } else if (event.pointerType === "mouse") {
      pointAt(markAt(marks, [x, y])?.speaker.number);
    }
  };
  const nudge = (right: number, up: number) => turn(RADIANS_PER_KEY * right, -RADIANS_PER_KEY * up);

  const described = room.speakers.find((speaker) => speaker.number === pointed);
  const scale = `${room.panning === "ring" ? "" : `${room.panning.toUpperCase()} · `}grid ${number(gridStep(layout.floor))} m`;
  return (
    <div
      class={`plan ${layout.ring ? "ring" : ""}`}
      role="group"
      aria-label={`Plan of ${room.name}`}
    >
      <div
        class={`picture ${camera.above ? "" : "turnable"}`}
        onPointerDown={follow}
        onPointerMove={follow}
        onPointerLeave={({ pointerType }) => pointerType === "mouse" && pointAt(undefined)}
      >
        <Canvas
          element={canvas}
          label={`${room.name} ${camera.above ? "from above" : "in 3-D"}`}
          draw={draw}
          onTap={tap}
          onNudge={camera.above ? undefined : nudge}
        />
        {listening && <Listener floor={layout.floor} camera={camera} />}
        <SpokenMeters marks={marks} lookOf={lookOf} />
      </div>
      <div class="row key">
        <span class="caption">{described ? describeSpeaker(described) : scale}</span>
        <ViewChoice above={camera.above} onChoose={setViewpoint} />
      </div>
      {instruments.length > 1 && <Legend instruments={instruments} />}
      {listening && <ListenerStatus />}
    </div>
  );
}
