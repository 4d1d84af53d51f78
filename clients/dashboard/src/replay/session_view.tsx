// One logged session, with everything to be done with it.
import { useCallback, useEffect, useLayoutEffect, useMemo, useState } from "preact/hooks";

import { archive } from "../api/client";
import type { Overview, SceneDescription } from "../api/types";
import { Card } from "../widgets/card";
import { EventList } from "../widgets/events";
import { type Calendar, calendarOf } from "./calendar";
import { Downloads } from "./downloads";
import { useLoggedScene } from "./logged_scene";
import { usePlace } from "./place";
import { Player } from "./player";
import { useReply } from "../live/reply";
import { SceneView } from "./scene_view";
import { around, lengthOf, middleOf, query, type Span, spanOf } from "./span";
import { useTransport } from "./transport";
import { Visitors } from "./visitors";

const EVENTS_LISTED = 200;
const LEAST_REFRESH_MS = 5000;

interface EventsProps {
  session: string;
  scene: SceneDescription;
  span: Span;
  calendar: Calendar;
  onChoose: (tick: number) => void;
}

function Events({ session, span: { from, to }, ...list }: EventsProps) {
  const reply = useReply(
    useCallback(
      () => archive.ListEvents({ session, ...query({ from, to }), limit: EVENTS_LISTED }),
      [session, from, to],
    ),
  );
  const more = reply?.more && <span class="dim">{`the first ${EVENTS_LISTED}; zoom in`}</span>;
  return (
    <Card title="Events" class="scrolling" aside={more}>
      {reply && <EventList events={reply.events} {...list} />}
    </Card>
  );
}

interface SessionProps {
  session: string;
  /** Of all of it. */
  fullOverview: Overview;
  /** As the session began. */
  first: SceneDescription;
  onScene: (scene?: SceneDescription) => void;
}

function Session({ session, fullOverview, first, onScene }: SessionProps) {
  const [zoom, setZoom] = useState<Span>();
  const closer = useReply(
    useCallback(
      async () => zoom && archive.GetOverview({ session, ...query(zoom) }),
      [session, zoom],
    ),
  );
  const overview = (zoom && closer) ?? fullOverview;
  const [whole, shown] = [spanOf(fullOverview), spanOf(overview)];
  const calendar = useMemo(() => calendarOf(fullOverview.clock), [fullOverview]);
  const [selection, select] = useState<Span>();
  const [loop, setLoop] = useState<Span>();
  const transport = useTransport(session, whole, selection, loop && (selection ?? loop));
  const { clock } = fullOverview;
  const zoomTo = (span: Span) => setZoom(lengthOf(span) < lengthOf(whole) ? span : undefined);
  const reveal = (span: Span) => {
    if (span.from >= shown.from && span.to <= shown.to) return;
    zoomTo(around(middleOf(span), Math.max(lengthOf(shown), lengthOf(span)), whole));
  };
  usePlace(clock, whole, (arrival) => {
    setLoop(undefined);
    select(arrival.selection);
    transport.seek(arrival.tick);
    zoomTo(arrival.shown);
  });
  const scene = useLoggedScene(fullOverview, first, transport);
  useLayoutEffect(() => onScene(scene), [scene, onScene]);
  return (
    <>
      <Player
        {...{ session, overview, whole, clock, calendar, transport, selection }}
        looping={loop !== undefined}
        onLoop={(on) => setLoop(on ? shown : undefined)}
        onSelect={select}
        onZoom={setZoom}
        onReveal={reveal}
      />
      <SceneView scene={scene} />
      <div class="three-columns">
        <Visitors overview={overview} />
        <Events {...{ session, scene, calendar }} span={shown} onChoose={transport.seek} />
        <Downloads {...{ session, scene, calendar }} span={selection ?? shown} />
      </div>
    </>
  );
}

/** A session that is still playing is fetched again once it has grown by a bin. */
function refreshMsOf(fullOverview: Overview): number | undefined {
  const binTicks = lengthOf(spanOf(fullOverview)) / Math.max(1, fullOverview.loudness.length);
  return fullOverview.session?.ended ? undefined : Math.max(LEAST_REFRESH_MS, binTicks);
}

interface Props {
  session: string;
  onScene: (scene?: SceneDescription) => void;
}

export function SessionView({ session, onScene }: Props) {
  const fullOverview = useReply(
    useCallback(() => archive.GetOverview({ session }), [session]),
    refreshMsOf,
  );
  const first = fullOverview?.scene;
  useEffect(() => () => onScene(), [onScene]);
  if (!fullOverview || !first) return null;
  if (lengthOf(spanOf(fullOverview)) <= 0) return <p class="empty">Nothing is logged of it yet.</p>;
  return <Session {...{ session, fullOverview, first, onScene }} />;
}
