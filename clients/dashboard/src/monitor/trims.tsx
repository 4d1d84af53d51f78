import { act } from "../api/steering";
import type { PartState, RoomDescription, RoomDescription_Speaker } from "../api/types";
import { formatValue, Setter } from "../controls/parameter";
import { itemOf, named } from "../live/parts";
import { describeSpeaker } from "../plan/wording";

const TRIMS = { Gain: "speaker_gain_db", Delay: "speaker_delay_ms" };

interface Props {
  room: RoomDescription;
  part: PartState | undefined;
  /** A speaker's number, or none while the trims are closed. */
  chosen: number | undefined;
  onChoose: (speaker: number | undefined) => void;
}

/** Each trim's row and value for one speaker. The lists go by number, gaps included. */
function trimsOf({ room, part }: Props, { number }: RoomDescription_Speaker) {
  return Object.entries(TRIMS).flatMap(([label, name]) => {
    const row = named(room.desk?.parameters ?? [], name);
    const address = `${room.name}.${name}[${number}]`;
    return row ? [{ label, row, address, value: itemOf(part, name, number - 1) }] : [];
  });
}

/** Lists every speaker with its trims, so that the few that have any can be found. */
function Chooser(props: Props & { index: number }) {
  const { room, index, onChoose } = props;
  const step = (label: string, sign: string, to: RoomDescription_Speaker | undefined) => (
    <button class="small" aria-label={label} disabled={!to} onClick={() => onChoose(to?.number)}>
      {sign}
    </button>
  );
  const entry = (speaker: RoomDescription_Speaker) => {
    const trims = trimsOf(props, speaker).filter(({ value }) => value !== 0);
    const values = trims.map(({ row, value }) => formatValue(row, value));
    return [describeSpeaker(speaker), ...values].join(" · ");
  };
  return (
    <div class="chooser">
      {step("Previous speaker", "−", room.speakers[index - 1])}
      <select
        aria-label="Which speaker"
        value={room.speakers[index]?.number}
        onChange={(event) => onChoose(Number(event.currentTarget.value))}
      >
        {room.speakers.map((speaker) => (
          <option key={speaker.number} value={speaker.number}>
            {entry(speaker)}
          </option>
        ))}
      </select>
      {step("Next speaker", "+", room.speakers[index + 1])}
    </div>
  );
}

/** The gain and delay of one speaker at a time. */
export function Trims(props: Props) {
  const { room, chosen, onChoose } = props;
  const index = room.speakers.findIndex(({ number }) => number === chosen);
  const speaker = room.speakers[index];
  const toggle = (click: MouseEvent) => {
    click.preventDefault();
    onChoose(speaker ? undefined : room.speakers[0]?.number);
  };
  return (
    <details class="trims" open={!!speaker}>
      <summary onClick={toggle}>Speaker trims</summary>
      {speaker && (
        <>
          <Chooser {...props} index={index} />
          {trimsOf(props, speaker).map((trim) => (
            <Setter key={trim.address} {...trim} />
          ))}
          <button onClick={() => act(`${room.name}.identify_speaker[${speaker.number}]`)}>
            {`Sound speaker ${speaker.number}`}
          </button>
        </>
      )}
    </details>
  );
}
