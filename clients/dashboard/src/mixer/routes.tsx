// The scene's routes as they run: where each source stands, and what that has made of its target.
import { useRef } from "preact/hooks";

import { formatAddress, wholeOf } from "../api/address";
import { reset } from "../api/steering";
import type { PartState, RouteDescription, SceneDescription } from "../api/types";
import { formatValue } from "../controls/parameter";
import { number } from "../format";
import { mix } from "../geometry";
import { feed, PARTS_MS } from "../live/feed";
import { useFrames, usePartsInForce } from "../live/hooks";
import type { Installation } from "../live/installation";
import { useObserved } from "../live/observable";
import { itemOf, named, partIn, stateOf, valueOf } from "../live/parts";
import { Card } from "../widgets/card";

const FALL_PER_FRAME = 0.08;

function mappingOf(route: RouteDescription): string {
  const { kind, inLow, inHigh, outLow, outHigh, curve, smoothingMs, takeover } = route;
  const span = (low: number, high: number) => `${number(low)} to ${number(high)}`;
  return [
    kind === "PARAMETER"
      ? `${span(inLow, inHigh)} gives ${span(outLow, outHigh)}`
      : `Fires on passing ${number(mix(inLow, inHigh, 0.5))}`,
    curve !== "linear" && curve,
    smoothingMs > 0 && `smoothed over ${number(smoothingMs)} ms`,
    kind === "PARAMETER" && takeover !== "jump" && takeover,
  ]
    .filter(Boolean)
    .join(" · ");
}

interface Props {
  scene: SceneDescription;
  route: RouteDescription;
  /** Of its target. */
  part: PartState | undefined;
  /** See WatchFrame.routeLevels. */
  level: number;
  /** The same, but that a pulse dies away slowly enough to be seen. */
  shown: number;
}

function targetValue({ scene, route, part }: Props): string {
  const { name, index } = route;
  const model = named(scene.instruments, route.part)?.model ?? named(scene.rooms, route.part)?.desk;
  const row = route.kind === "PARAMETER" && named(model?.parameters ?? [], name);
  if (!row) return "";
  return formatValue(row, index ? itemOf(part, name, index - 1) : valueOf(part, name));
}

function isHeld(route: RouteDescription, part: PartState | undefined): boolean {
  return route.kind === "PARAMETER" && !!stateOf(part, route.name)?.held;
}

export function anyHeld({ scene, status }: Installation): boolean {
  return scene.routes.some((route) => isHeld(route, partIn(status, route.part)));
}

function Route(props: Props) {
  const { route, part, level, shown } = props;
  const held = isHeld(route, part);
  const target = wholeOf(formatAddress(route));
  return (
    <li class={held ? "held" : ""} aria-label={`${route.from} to ${route.to}`}>
      <p class="ends">
        <span>{route.from}</span>
        <span>{route.to}</span>
      </p>
      <div class="wire" style={{ "--share": `${100 * Math.max(0, shown)}%` }} />
      <p class="ends figure">
        <span>{level < 0 ? "no value yet" : number(mix(route.inLow, route.inHigh, level), 3)}</span>
        <span>{targetValue(props)}</span>
      </p>
      <p class="note">{mappingOf(route)}</p>
      {held && (
        <button class="link note" onClick={() => reset(target)}>
          {`Held by hand. Give ${target} back to the route`}
        </button>
      )}
    </li>
  );
}

export function Routes({ known: { scene, status } }: { known: Installation }) {
  const partNamed = usePartsInForce(status);
  const levels = useObserved(feed.frame, PARTS_MS)?.routeLevels ?? [];
  const shown = useRef<number[]>([]);
  useFrames(({ routeLevels }) => {
    shown.current = routeLevels.map((level, index) =>
      scene.routes[index]?.kind === "PARAMETER"
        ? level
        : Math.max(level, (shown.current[index] ?? 0) - FALL_PER_FRAME),
    );
  });
  return (
    <Card title="Routes">
      {scene.routes.length === 0 && (
        <p class="empty">
          This scene has none. A <code>[[route]]</code> carries a sensor or an output to a
          parameter.
        </p>
      )}
      <ol class="routes">
        {scene.routes.map((route, index) => (
          <Route
            key={index}
            {...{ scene, route }}
            part={partNamed(route.part)}
            level={levels[index] ?? -1}
            shown={shown.current[index] ?? 0}
          />
        ))}
      </ol>
    </Card>
  );
}
