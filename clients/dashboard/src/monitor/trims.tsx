import { useState } from "preact/hooks";

import { act } from "../api/steering";
import type { PartState, RoomDescription } from "../api/types";
import { IndexBox, Setter } from "../controls/parameter";
import { itemOf, named } from "../live/parts";

const TRIMS = { Gain: "speaker_gain_db", Delay: "speaker_delay_ms" };

/** The gain and delay of one speaker at a time. */
export function Trims({ room, part }: { room: RoomDescription; part: PartState | undefined }) {
  const [speaker, choose] = useState(1);
  const address = (name: string) => `${room.name}.${name}[${speaker}]`;
  return (
    <details class="trims">
      <summary>Speaker trims</summary>
      <IndexBox of="speaker" items={room.speakers.length} value={speaker} onChange={choose} />
      {Object.entries(TRIMS).map(([label, name]) => {
        const row = named(room.desk?.parameters ?? [], name);
        const value = itemOf(part, name, speaker - 1);
        return (
          row && <Setter key={address(name)} address={address(name)} {...{ row, label, value }} />
        );
      })}
      <button onClick={() => act(address("identify_speaker"))}>{`Sound speaker ${speaker}`}</button>
    </details>
  );
}
