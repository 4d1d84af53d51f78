// A strip for each instrument that sounds. Its level, mute and solo are parameters like any other.
import type { InstrumentDescription, PartState } from "../api/types";
import { useDraft } from "../controls/draft";
import { setMuteOrSolo, Setter } from "../controls/setter";
import { list } from "../format";
import { feed } from "../live/feed";
import { usePartsInForce } from "../live/hooks";
import type { Installation } from "../live/installation";
import { named, partIn, stateOf } from "../live/parts";
import { Card } from "../widgets/card";
import { Meter } from "../widgets/meter";

/** Lower than this, an instrument is as good as muted. */
const FADER = { usualMin: -60, usualMax: 12 };

interface Channel {
  instrument: InstrumentDescription;
  part: PartState | undefined;
}

/** Equations may have a number of their own by either name. */
function switchOf({ instrument, part }: Channel, name: "mute" | "solo") {
  const row = named(instrument.model?.parameters ?? [], name);
  return row?.type === "SWITCH" ? stateOf(part, name) : undefined;
}

export function anySilenced({ scene, status }: Installation): boolean {
  return scene.instruments.some((instrument) => {
    const channel = { instrument, part: partIn(status, instrument.name) };
    return !!switchOf(channel, "mute")?.value || !!switchOf(channel, "solo")?.value;
  });
}

function Toggle({ channel, name }: { channel: Channel; name: "mute" | "solo" }) {
  const state = switchOf(channel, name);
  const address = `${channel.instrument.name}.${name}`;
  const [on, turn] = useDraft(!!state?.value, (wanted) => setMuteOrSolo(address, state, wanted));
  const label = name === "mute" ? "Mute" : "Solo";
  return (
    <button
      class={`small ${name}`}
      aria-label={`${label} ${channel.instrument.name}`}
      title={label}
      aria-pressed={on}
      disabled={!state}
      onClick={() => turn(!on)}
    >
      {label[0]}
    </button>
  );
}

function Strip({ channel, index, soloed }: { channel: Channel; index: number; soloed: string[] }) {
  const { name, model } = channel.instrument;
  const [row, state] = [
    named(model?.parameters ?? [], "gain_db"),
    stateOf(channel.part, "gain_db"),
  ];
  if (!row || !state) return null;
  const muted = !!switchOf(channel, "mute")?.value;
  const passedOver = soloed.length > 0 && !soloed.includes(name);
  const level = () =>
    (feed.state.value === "flowing" && feed.frame.value?.instrumentLevels[index]) || 0;
  return (
    <li class={muted || passedOver ? "silenced" : ""} aria-label={name}>
      <Setter
        address={`${name}.gain_db`}
        row={{ ...row, ...FADER }}
        label={name}
        {...{ state, value: state.value }}
      >
        <Meter label={`Level of ${name}`} read={level} />
      </Setter>
      <Toggle channel={channel} name="mute" />
      <Toggle channel={channel} name="solo" />
      <span class="silence">{muted ? "muted" : passedOver && "silent"}</span>
    </li>
  );
}

function summaryOf(soloed: string[], muted: string[]): string {
  if (soloed.length === 0) return "Mute and solo act in the rooms, and keep the level.";
  const heard = soloed.filter((name) => !muted.includes(name));
  if (heard.length > 0) return `In every room, only ${list(heard)} can be heard.`;
  return `Nothing can be heard: ${list(soloed)} ${soloed.length > 1 ? "are" : "is"} soloed but muted.`;
}

export function Mixer({ known: { scene, status } }: { known: Installation }) {
  const partNamed = usePartsInForce(status);
  const channels = scene.instruments.map((instrument) => ({
    instrument,
    part: partNamed(instrument.name),
  }));
  const namesWith = (name: "mute" | "solo") =>
    channels.flatMap((one) => (switchOf(one, name)?.value ? one.instrument.name : []));
  const soloed = namesWith("solo");
  return (
    <Card title="Mixer">
      <ul class="strips">
        {channels.map((channel, index) => (
          <Strip key={channel.instrument.name} {...{ channel, index, soloed }} />
        ))}
      </ul>
      <p class="note" role="status">
        {summaryOf(soloed, namesWith("mute"))}
      </p>
    </Card>
  );
}
