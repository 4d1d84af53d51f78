import { useEffect, useLayoutEffect, useMemo, useState } from "preact/hooks";

import { Track } from "./controls/track";
import { clamp } from "./geometry";
import { AudioPlayer } from "./live/audio_player";
import { useSubscription } from "./live/hooks";
import { ALL_ROOMS, binauralFault, binauralRoom, CENTRE, pose } from "./live/listener";
import { Observable, useObserved } from "./live/observable";
import { Meter } from "./widgets/meter";
import { notify } from "./widgets/notices";

/** Whether Listen is on. Turn it on only during a click or the press of a key. */
export const listening = new Observable(false);

const VOLUME = { type: "INTEGER", min: -48, max: 12 } as const;
const VOLUME_KEY = "listen-volume-db";

/** A browser may refuse a page its storage. */
function keptVolume(): number {
  try {
    return clamp(Number(localStorage.getItem(VOLUME_KEY)) || 0, VOLUME.min, VOLUME.max);
  } catch {
    return 0;
  }
}

/** It is this browser's own, and the rooms do not hear it. */
function Volume({ player }: { player: AudioPlayer }) {
  const [db, setDb] = useState(keptVolume);
  useLayoutEffect(() => player.setVolume(db), [player, db]);
  const change = (wanted: number) => {
    setDb(wanted);
    try {
      localStorage.setItem(VOLUME_KEY, String(wanted));
    } catch {
      // Then it lasts as long as the sound does.
    }
  };
  return (
    <div class="listen-volume" title="How loud this page plays. The rooms do not change.">
      <Track label="Listening level" unit="dB" scale={VOLUME} value={db} onChange={change} />
      <Meter label="What this page plays" read={() => player.peak()} />
      <span class="figure dim">{`${db > 0 ? "+" : ""}${db} dB`}</span>
    </div>
  );
}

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
      {player && <Volume player={player} />}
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
