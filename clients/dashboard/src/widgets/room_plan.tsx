// A room from above, with the front at the top. Each speaker's meter is the waves that leave it.
import { useRef, useState } from "preact/hooks";

import type { RoomDescription, RoomDescription_Speaker, SceneDescription } from "../api/types";
import { clamp, onRing, range } from "../geometry";
import { feed } from "../live/feed";
import { useFrames, useSubscription } from "../live/hooks";
import { useObserved } from "../live/observable";

const RADIUS = 100;
const WAVES = 9;
const FLOOR_DB = -60;
const FALL_DB_PER_TICK = 0.03;
const SUBSCRIPTION = { levels: true, framesPerSecond: 15 };

/** Each speaker's level in dB, rising at once and falling slowly enough to be read. */
function useMeters(scene: SceneDescription, room: RoomDescription): number[] {
  const [meters, setMeters] = useState<number[]>([]);
  const lastTick = useRef(0);
  const earlier = scene.rooms.slice(0, scene.rooms.indexOf(room));
  const first = earlier.reduce((sum, other) => sum + other.speakers.length, 0);
  useSubscription(SUBSCRIPTION);
  useFrames(({ tick, levels }) => {
    const fall = FALL_DB_PER_TICK * Math.abs(tick - lastTick.current);
    lastTick.current = tick;
    const peaks = levels.slice(first, first + room.speakers.length);
    setMeters((old) =>
      peaks.map((peak, i) =>
        Math.max(20 * Math.log10(peak), (old[i] ?? FLOOR_DB) - fall, FLOOR_DB),
      ),
    );
  });
  return useObserved(feed.state) === "waiting" ? [] : meters;
}

interface SpeakerProps {
  speaker: RoomDescription_Speaker;
  /** Among the room's speakers of its kind. */
  peerIndex: number;
  peers: number;
  levelDb: number;
  unplayed: boolean;
}

function wave(index: number, peers: number): string {
  const radius = 11 + 5.6 * index;
  // Narrow enough to stay clear of the neighbours' waves.
  const halfWidth = Math.min(0.62 * radius, (2.4 * (RADIUS - radius)) / Math.max(peers, 3));
  const depth = Math.sqrt(radius ** 2 - halfWidth ** 2);
  return `M${-halfWidth} ${depth - RADIUS}A${radius} ${radius} 0 0 0 ${halfWidth} ${depth - RADIUS}`;
}

function Speaker({ speaker, peerIndex, peers, levelDb, unplayed }: SpeakerProps) {
  const lit = (index: number, of: number) => ({
    class: "wave",
    opacity: 0.1 + 0.9 * clamp((1 - levelDb / FLOOR_DB) * of - index),
  });
  const [x, y] = speaker.subwoofer
    ? [(peerIndex - (peers - 1) / 2) * 36, 0]
    : onRing(speaker.angle / 360, RADIUS + 15);
  const half = Math.min(7, 200 / peers);
  return (
    <g
      class={`speaker ${unplayed ? "unplayed" : ""}`}
      role="meter"
      aria-label={`${speaker.subwoofer ? "Subwoofer" : "Speaker"} ${speaker.number}${unplayed ? ", not played" : ""}`}
      aria-valuemin={FLOOR_DB}
      aria-valuemax={0}
      aria-valuenow={Math.round(levelDb)}
    >
      {speaker.subwoofer ? (
        range(3).map((i) => <circle key={i} cx={x} r={9 + 3.6 * i} {...lit(i, 3)} />)
      ) : (
        <g transform={`rotate(${speaker.angle})`}>
          <rect x={-half} y={-RADIUS - 3} width={2 * half} height={6} rx={2} />
          {range(WAVES).map((i) => (
            <path key={i} d={wave(i, peers)} {...lit(i, WAVES)} />
          ))}
        </g>
      )}
      {peerIndex % Math.ceil(peers / 32) === 0 && (
        <text x={x} y={y}>
          {speaker.number}
        </text>
      )}
    </g>
  );
}

interface Props {
  scene: SceneDescription;
  room: RoomDescription;
  unplayedGroups?: string[];
}

export function RoomPlan({ scene, room, unplayedGroups = [] }: Props) {
  const meters = useMeters(scene, room);
  const unplayed = room.groups
    .filter(({ name }) => unplayedGroups.includes(name))
    .flatMap((group) => group.speakers);
  return (
    <svg class="plan" viewBox="-125 -125 250 250" role="group" aria-label={`Plan of ${room.name}`}>
      <circle class="wall" r={RADIUS} />
      {room.speakers.map((speaker, index) => {
        const peers = room.speakers.filter((other) => other.subwoofer === speaker.subwoofer);
        const silent = unplayed.includes(speaker.number);
        return (
          <Speaker
            key={speaker.number}
            speaker={speaker}
            peerIndex={peers.indexOf(speaker)}
            peers={peers.length}
            levelDb={silent ? FLOOR_DB : (meters[index] ?? FLOOR_DB)}
            unplayed={silent}
          />
        );
      })}
    </svg>
  );
}
