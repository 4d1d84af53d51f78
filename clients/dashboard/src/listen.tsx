import { useEffect, useMemo, useState } from "preact/hooks";

import { AudioPlayer } from "./live/audio_player";
import { useSubscription } from "./live/hooks";

const ALL_ROOMS = "*";

/** Plays whatever the page shows, live or logged, folded down to stereo. */
export function Listen({ rooms }: { rooms: string[] }) {
  const [player, setEarpiece] = useState<AudioPlayer>();
  const [chosen, choose] = useState(ALL_ROOMS);
  const room = rooms.includes(chosen) ? chosen : ALL_ROOMS;
  useSubscription(useMemo(() => (player ? { listen: { room, player } } : {}), [room, player]));
  useEffect(() => () => player?.close(), [player]);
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
        aria-pressed={!!player}
        onClick={() => setEarpiece(player ? undefined : new AudioPlayer())}
      >
        Listen
      </button>
    </div>
  );
}
