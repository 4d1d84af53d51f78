import { useState } from "preact/hooks";

import { act, set } from "../api/steering";
import type { RoomDescription } from "../api/types";
import { useDraft } from "../controls/draft";
import { Setter } from "../controls/parameter";
import type { Installation } from "../live/installation";
import { named, valueOf } from "../live/parts";
import { RoomPlan } from "../plan/room_plan";
import { Badge, Card } from "../widgets/card";
import { quietState } from "./quiet_state";
import { Trims } from "./trims";

interface Props {
  known: Installation;
  room: RoomDescription;
  steerable: boolean;
}

export function Room({ known: { scene, status }, room, steerable }: Props) {
  const { name, desk } = room;
  const part = named(status.rooms, name);
  const volume = named(desk?.parameters ?? [], "volume_db");
  const [muted, mute] = useDraft(valueOf(part, "mute") !== 0, (on) =>
    set(`${name}.mute`, Number(on)),
  );
  const [open, setOpen] = useDraft(valueOf(part, "open") !== 0, (on) =>
    set(`${name}.open`, Number(on)),
  );
  const quiet = quietState(part, status);
  /** The number of the speaker whose trims are open. */
  const [chosen, choose] = useState<number>();
  const buttons = (
    <div class="buttons">
      <button title="Plays noise from each speaker in turn" onClick={() => act(`${name}.identify`)}>
        Identify
      </button>
      <button aria-pressed={muted} onClick={() => mute(!muted)}>
        Mute
      </button>
      <button
        aria-label={`${open ? "Close" : "Open"} ${name}`}
        title="Fades the room, until its opening hours next change it"
        onClick={() => setOpen(!open)}
      >
        {open ? "Close" : "Open"}
      </button>
    </div>
  );
  return (
    <Card
      title={name}
      class="room"
      aside={<Badge tone={quiet ? "warning" : "quiet"}>{quiet ?? "open"}</Badge>}
    >
      <RoomPlan
        scene={scene}
        room={room}
        unplayedGroups={status.unplayedGroups}
        {...(steerable && { chosen, onChoose: choose })}
      />
      {steerable && buttons}
      <fieldset disabled={!steerable}>
        {volume && (
          <Setter
            address={`${name}.volume_db`}
            row={volume}
            label="Volume"
            value={valueOf(part, "volume_db")}
          />
        )}
        {steerable && <Trims room={room} part={part} chosen={chosen} onChoose={choose} />}
      </fieldset>
    </Card>
  );
}
