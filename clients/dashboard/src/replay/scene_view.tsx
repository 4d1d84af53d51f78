import { useState } from "preact/hooks";

import type { SceneDescription } from "../api/types";
import { Combination } from "../controls/combination";
import { Cues } from "../cues/cues";
import { feed } from "../live/feed";
import { useParts } from "../live/hooks";
import { named } from "../live/parts";
import { RoomCards } from "../plan/room_cards";
import { InstrumentView } from "../play/models";

/** No instrument can have this name. */
const ROOMS = "";

/** The moment being replayed: the rooms' plans, or one instrument's picture. */
export function SceneView({ scene }: { scene: SceneDescription }) {
  const [chosen, choose] = useState(scene.instruments[0]?.name ?? ROOMS);
  const instrument =
    chosen === ROOMS ? undefined : (named(scene.instruments, chosen) ?? scene.instruments[0]);
  const shown = instrument?.name ?? ROOMS;
  const parts = useParts();
  // After a seek across an edit, the parts are for a moment those of another version.
  const part = feed.scene.value?.description === scene ? parts.get(shown) : undefined;
  return (
    <section class="viewer" aria-label="This moment">
      <header>
        <div class="tabs">
          {[...scene.instruments.map(({ name }) => name), ROOMS].map((name) => (
            <button key={name} aria-pressed={name === shown} onClick={() => choose(name)}>
              {name || "Rooms"}
            </button>
          ))}
        </div>
        {instrument && <Combination instrument={instrument} part={part} steerable={false} />}
      </header>
      {instrument ? (
        <InstrumentView {...{ scene, instrument, part }} playable={false} />
      ) : (
        <RoomCards scene={scene} rooms={scene.rooms} />
      )}
      <Cues scene={scene} playable={false} />
    </section>
  );
}
