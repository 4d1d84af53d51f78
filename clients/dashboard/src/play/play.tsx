import { useState } from "preact/hooks";

import { Combination } from "../controls/combination";
import { useMaySteer } from "../live/access";
import { feed, PARTS_MS } from "../live/feed";
import type { Installation } from "../live/installation";
import { useObserved } from "../live/observable";
import { named } from "../live/parts";
import { RoomCards } from "../plan/room_cards";
import { href } from "../route";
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
  const [parts, link] = [useObserved(feed.parts, PARTS_MS), useObserved(feed.state)];
  const maySteer = useMaySteer();
  useKeys({ g: () => showPanel(!panelShown) });
  const instrument = named(scene.instruments, name) ?? scene.instruments[0];
  if (!instrument) return <p class="empty">This scene has no instrument.</p>;
  // The feed's values are in step with the picture and the sound; the status has them meanwhile.
  const part =
    (link === "flowing" && parts.get(instrument.name)) ||
    named(status.instruments, instrument.name);
  const current = inContact && !status.session?.replay;
  const playable = maySteer && current;
  return (
    <div class={`play ${panelShown ? "" : "bare"}`}>
      <div class="viewer">
        <header>
          <nav class="tabs" aria-label="Instruments">
            {scene.instruments.map((other) => (
              <a
                key={other.name}
                href={href("play", other.name)}
                aria-current={other === instrument && "page"}
              >
                {other.name}
              </a>
            ))}
          </nav>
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
        {maySteer && <Presets sceneName={scene.name} />}
        <Parameters instrument={instrument} part={part} />
        {maySteer && <Actions instrument={instrument} part={part} />}
      </fieldset>
    </div>
  );
}
