// The timeline, with the buttons round it.
import { control } from "../api/client";
import type { Overview } from "../api/types";
import { date, duration, timeOfDay } from "../format";
import { useMaySteer } from "../live/access";
import { attempt } from "../widgets/notices";
import type { Calendar } from "./calendar";
import { around, between, lengthOf, middleOf, type Span, spanOf } from "./span";
import { Timeline } from "./timeline";
import type { Transport } from "./transport";

const ZOOM = 4;

interface Props {
  session: string;
  /** Of the span on show. */
  overview: Overview;
  whole: Span;
  calendar: Calendar;
  transport: Transport;
  selection: Span | undefined;
  looping: boolean;
  onLoop: (on: boolean) => void;
  onSelect: (span: Span | undefined) => void;
  onZoom: (span: Span | undefined) => void;
}

function Selecting({ overview, transport: { tick }, selection, looping, onLoop, onSelect }: Props) {
  const shown = spanOf(overview);
  const end = selection && selection.to > tick ? selection.to : shown.to;
  const start = selection && selection.from < tick ? selection.from : shown.from;
  return (
    <div class="buttons" role="group" aria-label="Selection">
      <button onClick={() => onSelect(between(tick, end))}>Start here</button>
      <button onClick={() => onSelect(between(start, tick))}>End here</button>
      <button disabled={!selection} onClick={() => onSelect(undefined)}>
        Clear
      </button>
      <button aria-pressed={looping} onClick={() => onLoop(!looping)}>
        Loop
      </button>
    </div>
  );
}

function Zooming({ overview, whole, transport: { tick }, selection, onZoom }: Props) {
  const shown = spanOf(overview);
  const closer =
    selection && lengthOf(selection) < lengthOf(shown)
      ? around(middleOf(selection), lengthOf(selection), whole)
      : around(tick, lengthOf(shown) / ZOOM, whole);
  const wider = around(middleOf(shown), lengthOf(shown) * ZOOM, whole);
  return (
    <div class="buttons">
      <button onClick={() => onZoom(closer)}>Zoom in</button>
      <button onClick={() => onZoom(lengthOf(wider) < lengthOf(whole) ? wider : undefined)}>
        Zoom out
      </button>
    </div>
  );
}

export function Player(props: Props) {
  const { session, overview, whole, calendar, selection, onSelect } = props;
  const { tick, playing, seek } = props.transport;
  const now = calendar(tick);
  const send = () => {
    const question = `Play this in the rooms from ${timeOfDay(now)}, in place of the live piece?`;
    if (confirm(question)) void attempt(control.StartReplay({ session, fromTick: String(tick) }));
  };
  return (
    <section class="card" aria-label="Timeline">
      <header>
        <button class="primary" onClick={() => seek(tick, !playing)}>
          {playing ? "Pause" : "Play"}
        </button>
        <p class="clock">
          <time role="timer" dateTime={new Date(now).toISOString()}>
            {timeOfDay(now)}
          </time>
          <span class="dim">{`${date(now)} · ${duration(tick)} of ${duration(whole.to)}`}</span>
        </p>
        {useMaySteer() && <button onClick={send}>Send to the rooms</button>}
      </header>
      <Timeline {...{ overview, calendar, tick, selection, onSelect }} onSeek={seek} />
      <div class="row">
        <Selecting {...props} />
        <Zooming {...props} />
      </div>
    </section>
  );
}
