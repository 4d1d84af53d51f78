// The timeline, with the buttons round it.
import { useState } from "preact/hooks";

import { control } from "../api/client";
import type { Overview, Overview_ClockMark } from "../api/types";
import { date, duration, timeOfDay } from "../format";
import { useMaySteer } from "../live/access";
import { attempt } from "../widgets/notices";
import { browserZone, type Calendar } from "./calendar";
import { linkTo } from "./place";
import { usePlayButton } from "./play_button";
import { around, between, lengthOf, middleOf, type Span, spanOf } from "./span";
import { TimeField } from "./time_field";
import { Timeline } from "./timeline";
import type { Transport } from "./transport";
import { typedEnd, typedMoment } from "./typed_times";

const ZOOM = 4;

interface Props {
  session: string;
  /** Of the span on show. */
  overview: Overview;
  whole: Span;
  /** Of the whole session. */
  clock: Overview_ClockMark[];
  calendar: Calendar;
  transport: Transport;
  selection: Span | undefined;
  looping: boolean;
  onLoop: (on: boolean) => void;
  onSelect: (span: Span | undefined) => void;
  onZoom: (span: Span | undefined) => void;
  /** Brings these ticks into view. */
  onReveal: (span: Span) => void;
}

function SelectionTimes(props: Props) {
  const { overview, whole, clock, calendar, selection, onSelect, onReveal } = props;
  const select = (span: Span) => {
    onSelect(span);
    onReveal(span);
  };
  const typeStart = (text: string) => {
    const from = typedMoment(text, clock, whole, selection?.from ?? props.transport.tick);
    const ends = [selection?.to, spanOf(overview).to].filter((end) => end !== undefined);
    select({ from, to: ends.find((end) => end > from) ?? whole.to });
  };
  const typeEnd = (text: string) => {
    const from = selection?.from ?? props.transport.tick;
    select({ from, to: typedEnd(text, clock, whole, from) });
  };
  return (
    <div class="buttons times">
      <label>
        From
        <TimeField label="From" unixMs={selection && calendar(selection.from)} onType={typeStart} />
      </label>
      <label>
        to
        <TimeField
          label="To"
          unixMs={selection && calendar(selection.to - 1) + 1}
          onType={typeEnd}
        />
      </label>
    </div>
  );
}

/** Of the moment on show, and of the selection. */
function CopyLink({ session, transport: { tick }, selection }: Props) {
  const link = linkTo(session, { tick, selection });
  const [done, setDone] = useState({ link: "", words: "" });
  const copy = async () => {
    history.replaceState(null, "", link);
    try {
      await navigator.clipboard.writeText(location.href);
      setDone({ link, words: "Copied" });
    } catch {
      // A page that came by plain HTTP has no clipboard.
      setDone({ link, words: "It is in the address bar" });
    }
  };
  return (
    <>
      <span class="note" role="status">
        {done.link === link && done.words}
      </span>
      <button onClick={() => void copy()}>Copy link</button>
    </>
  );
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

function Zooming(props: Props) {
  const { overview, whole, selection, onZoom } = props;
  const { tick } = props.transport;
  const shown = spanOf(overview);
  const closer =
    selection && lengthOf(selection) < lengthOf(shown)
      ? around(middleOf(selection), lengthOf(selection), whole)
      : around(tick, lengthOf(shown) / ZOOM, whole);
  const wider = around(middleOf(shown), lengthOf(shown) * ZOOM, whole);
  return (
    <div class="buttons viewing">
      <CopyLink {...props} />
      <button onClick={() => onZoom(closer)}>Zoom in</button>
      <button onClick={() => onZoom(lengthOf(wider) < lengthOf(whole) ? wider : undefined)}>
        Zoom out
      </button>
    </div>
  );
}

export function Player(props: Props) {
  const { session, overview, whole, clock, calendar, selection, onSelect, onReveal } = props;
  const { tick, playing, seek } = props.transport;
  const now = calendar(tick);
  const playOrPause = usePlayButton(props.transport);
  const send = () => {
    const from = selection?.from ?? tick;
    const question = `Play this in the rooms from ${timeOfDay(calendar(from))}, in place of the live piece?`;
    if (confirm(question)) void attempt(control.StartReplay({ session, fromTick: String(from) }));
  };
  const goTo = (text: string) => {
    const typed = typedMoment(text, clock, whole, tick);
    seek(typed);
    onReveal({ from: typed, to: typed + 1 });
  };
  return (
    <section class="card" aria-label="Timeline">
      <header>
        <button class="primary" aria-keyshortcuts="Space" onClick={playOrPause}>
          {playing ? "Pause" : "Play"}
        </button>
        <p class="clock">
          <TimeField label="Time" unixMs={now} onType={goTo} />
          <span class="dim">{`${date(now)} · ${browserZone()} · ${duration(tick)} of ${duration(whole.to)}`}</span>
        </p>
        {useMaySteer() && <button onClick={send}>Send to the rooms</button>}
      </header>
      <Timeline {...{ overview, calendar, tick, selection, onSelect }} onSeek={seek} />
      <div class="row">
        <SelectionTimes {...props} />
        <Selecting {...props} />
        <Zooming {...props} />
      </div>
    </section>
  );
}
