import { useEffect, useLayoutEffect, useMemo, useState } from "preact/hooks";

import { AudioPlayer } from "./live/audio_player";
import { useSubscription } from "./live/hooks";
import { ALL_ROOMS, binauralFault, binauralRoom, CENTRE, pose } from "./live/listener";
import { Observable, useObserved } from "./live/observable";
import { notify } from "./widgets/notices";

/** Whether Listen is on. Turn it on only during a click or the press of a key. */
export const listening = new Observable(false);

/** Plays whatever the page shows, live or logged: binaural, or folded down to stereo. */
export function Listen({ rooms }: { rooms: string[] }) {
  const [player, setPlayer] = useState<AudioPlayer>();
  const [chosen, choose] = useState(ALL_ROOMS);
  const [headphones, setHeadphones] = useState(true);
  const fault = useObserved(binauralFault);
  const room = rooms.includes(chosen) ? chosen : ALL_ROOMS;
  const binaural = headphones && !fault;
  useSubscription(
    useMemo(() => (player ? { listen: { room, binaural, player } } : {}), [room, binaural, player]),
  );
  useEffect(() => () => player?.close(), [player]);
  useLayoutEffect(() => {
    listening.set(false);
    return listening.subscribe((on) => setPlayer(on ? new AudioPlayer() : undefined));
  }, []);
  useEffect(() => {
    binauralRoom.set(player && binaural ? room : undefined);
    return () => binauralRoom.set(undefined);
  }, [room, binaural, player]);
  useEffect(() => {
    if (fault) notify(`Playing plain stereo, since ${fault}`);
  }, [fault]);
  return (
    <div class="listen">
      {rooms.length > 1 && (
        <select
          aria-label="Room to listen to"
          value={room}
          onChange={(event) => {
            choose(event.currentTarget.value);
            pose.set(CENTRE);
          }}
        >
          <option value={ALL_ROOMS}>all rooms</option>
          {rooms.map((name) => (
            <option key={name} value={name}>
              {name}
            </option>
          ))}
        </select>
      )}
      {player && (
        <select
          aria-label="Listen on"
          value={binaural ? "headphones" : "stereo"}
          onChange={(event) => {
            setHeadphones(event.currentTarget.value === "headphones");
            // Choosing headphones again asks the server again.
            binauralFault.set("");
          }}
        >
          <option value="headphones">headphones</option>
          <option value="stereo">plain stereo</option>
        </select>
      )}
      {/* Browsers let a page sound only if its audio context is made during a click. */}
      <button class="primary" aria-pressed={!!player} onClick={() => listening.set(!player)}>
        Listen
      </button>
    </div>
  );
}
