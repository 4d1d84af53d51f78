import { useState } from "preact/hooks";

import { Combination } from "../controls/combination";
import { Cues } from "../cues/cues";
import { useMaySteer } from "../live/access";
import { useSubscription } from "../live/hooks";
import type { Installation } from "../live/installation";
import { anySilenced, Mixer } from "../mixer/mixer";
import { anyHeld, Routes } from "../mixer/routes";
import { RoomCards } from "../plan/room_cards";
import { InstrumentTabs, useChosenInstrument } from "./chosen_instrument";
import { useKeys } from "./keys";
import { InstrumentView } from "./models";
import { Actions, Parameters } from "./panel";
import { Presets } from "./presets";

/** A longer list would push the picture off the screen. */
const MOST_CUES_OPEN = 5;

const PAGES = ["Instrument", "Mixer", "Routes"] as const;
/** Asked for on every page of the panel, since another stream would break the sound. */
const MIXER_LEVELS = { mixer: true };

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
  const [page, turnTo] = useState<(typeof PAGES)[number]>("Instrument");
  useSubscription(MIXER_LEVELS);
  const maySteer = useMaySteer();
  useKeys({ g: () => showPanel(!panelShown) });
  const { instrument, part } = useChosenInstrument(known, name);
  if (!instrument) return <p class="empty">This scene has no instrument.</p>;
  const current = inContact && !status.session?.replay;
  const playable = maySteer && current;
  // What a hand has left there is easily forgotten.
  const warnings = {
    Instrument: false,
    Mixer: anySilenced(known) && "(some are silenced)",
    Routes: anyHeld(known) && "(some are held)",
  } as const;
  return (
    <div class={`play ${panelShown ? "" : "bare"}`}>
      <div class="viewer">
        <Cues
          scene={scene}
          polled={status.cues}
          playable={playable}
          folded={scene.cues.length > MOST_CUES_OPEN}
        />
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
        {playable && (
          <p class="note for-fingers">
            Up and down scrolls. To play a picture or a slider, set out sideways.
          </p>
        )}
        {roomShown && (
          <RoomCards
            scene={scene}
            rooms={scene.rooms.filter((room) => instrument.rooms.includes(room.name))}
          />
        )}
        <InstrumentView {...{ scene, instrument, part, playable }} />
      </div>
      <div class="panel" role="group" aria-label="Controls" hidden={!panelShown}>
        <div class="tabs">
          {PAGES.map((one) => (
            <button key={one} aria-pressed={one === page} onClick={() => turnTo(one)}>
              {one}
              {warnings[one] && <i class="warning" role="img" aria-label={warnings[one]} />}
            </button>
          ))}
        </div>
        <div class={`pages ${current ? "" : "stale"}`}>
          <fieldset key={instrument.name} hidden={page !== "Instrument"} disabled={!playable}>
            {instrument.cycles.length > 0 && (
              <div class="card">
                <Combination instrument={instrument} part={part} steerable={maySteer} />
              </div>
            )}
            <Parameters instrument={instrument} part={part} />
            {maySteer && <Presets scene={scene} />}
            {maySteer && <Actions instrument={instrument} part={part} />}
          </fieldset>
          <fieldset hidden={page === "Instrument"} disabled={!playable}>
            {page === "Mixer" && <Mixer known={known} />}
            {page === "Routes" && <Routes known={known} />}
          </fieldset>
        </div>
      </div>
    </div>
  );
}
