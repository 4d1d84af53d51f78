import { useState } from "preact/hooks";

import type { SceneDescription } from "../api/types";
import { Combination } from "../controls/combination";
import { feed, PARTS_MS } from "../live/feed";
import { useObserved } from "../live/observable";
import { RoomCards } from "../plan/room_cards";
import { InstrumentView } from "../play/models";

/** The moment being replayed: the rooms' plans, or one instrument's picture. */
export function SceneView({ scene }: { scene: SceneDescription }) {
  const [chosen, choose] = useState(0);
  const instrument = scene.instruments[chosen];
  const part = useObserved(feed.parts, PARTS_MS).get(instrument?.name ?? "");
  return (
    <section class="viewer" aria-label="This moment">
      <header>
        <div class="tabs">
          {[...scene.instruments.map(({ name }) => name), "Rooms"].map((name, index) => (
            <button key={index} aria-pressed={index === chosen} onClick={() => choose(index)}>
              {name}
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
    </section>
  );
}
