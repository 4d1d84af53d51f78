import { useState } from "preact/hooks";

import { Combination } from "../controls/combination";
import { Cues } from "../cues/cues";
import { useMaySteer } from "../live/access";
import type { Installation } from "../live/installation";
import { RoomCards } from "../plan/room_cards";
import { InstrumentTabs, useChosenInstrument } from "./chosen_instrument";
import { useKeys } from "./keys";
import { InstrumentView } from "./models";
import { Actions, Parameters } from "./panel";
import { Presets } from "./presets";

export function Play({
  known,
  inContact,
  name,
}: {
  known: Installation;
  inContact: boolean;
  name: string;
}) {
  const { scene, status } = known;
  const [panelShown, showPanel] = useState(true);
  const [roomShown, showRoom] = useState(false);
  const maySteer = useMaySteer();
  useKeys({ g: () => showPanel(!panelShown) });
  const { instrument, part } = useChosenInstrument(known, name);
  if (!instrument) return <p class="empty">This scene has no instrument.</p>;
  const current = inContact && !status.session?.replay;
  const playable = maySteer && current;
  return (
    <div class={`play ${panelShown ? "" : "bare"}`}>
      <div class="viewer">
        <Cues scene={scene} polled={status.cues} playable={playable} />
        <header>
          <InstrumentTabs view="play" scene={scene} chosen={instrument} />
          <p class="dim">{instrument.model?.summary}</p>
          <button class="link" onClick={() => showRoom(!roomShown)}>
            {roomShown ? "Hide room" : "Show room"}
          </button>
          <button class="link" aria-keyshortcuts="g" onClick={() => showPanel(!panelShown)}>
            {panelShown ? "Hide controls" : "Show controls"}
          </button>
        </header>
        {roomShown && (
          <RoomCards
            scene={scene}
            rooms={scene.rooms.filter((room) => instrument.rooms.includes(room.name))}
          />
        )}
        <InstrumentView {...{ scene, instrument, part, playable }} />
      </div>
      <fieldset
        key={instrument.name}
        class={`panel ${current ? "" : "stale"}`}
        aria-label="Controls"
        hidden={!panelShown}
        disabled={!playable}
      >
        {instrument.cycles.length > 0 && (
          <div class="card">
            <Combination instrument={instrument} part={part} steerable={maySteer} />
          </div>
        )}
        {maySteer && <Presets scene={scene} />}
        <Parameters instrument={instrument} part={part} />
        {maySteer && <Actions instrument={instrument} part={part} />}
      </fieldset>
    </div>
  );
}
