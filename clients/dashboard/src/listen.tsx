import { useEffect, useMemo, useState } from "preact/hooks";

import { Earpiece } from "./live/earpiece";
import { useWish } from "./live/hooks";

const ALL_ROOMS = "*";

/** Plays whatever the page shows, live or logged, folded down to stereo. */
export function Listen({ rooms }: { rooms: string[] }) {
  const [earpiece, setEarpiece] = useState<Earpiece>();
  const [chosen, choose] = useState(ALL_ROOMS);
  const room = rooms.includes(chosen) ? chosen : ALL_ROOMS;
  useWish(useMemo(() => (earpiece ? { listen: { room, earpiece } } : {}), [room, earpiece]));
  useEffect(() => () => earpiece?.close(), [earpiece]);
  return (
    <div class="listen">
      {rooms.length > 1 && (
        <select
          aria-label="Room to listen to"
          value={room}
          onChange={(event) => choose(event.currentTarget.value)}
        >
          <option value={ALL_ROOMS}>all rooms</option>
          {rooms.map((name) => (
            <option key={name} value={name}>
              {name}
            </option>
          ))}
        </select>
      )}
      {/* Browsers let a page sound only if its audio context is made during a click. */}
      <button
        class="primary"
        aria-pressed={!!earpiece}
        onClick={() => setEarpiece(earpiece ? undefined : new Earpiece())}
      >
        Listen
      </button>
    </div>
  );
}
