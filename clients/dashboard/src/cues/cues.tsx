// Where a piece has got to, and the Go button.
import { useMemo } from "preact/hooks";

import { control } from "../api/client";
import type { CueState, CueState_Fade, SceneDescription } from "../api/types";
import { duration } from "../format";
import { feed } from "../live/feed";
import { useObserved } from "../live/observable";
import { attempt, notify } from "../widgets/notices";
import { CueLine } from "./line";
import { CueList } from "./list";
import { lastFired, lineOf, stopwatch } from "./timing";

const REDRAW_MS = 200;

/** With no name, the server fires its standby, so two quick presses of Go fire two cues. */
async function fire(name = ""): Promise<void> {
  const receipt = await attempt(control.Cue({ name }));
  if (receipt?.notes.length) notify(receipt.notes.join(" "));
}

function Fades({ fades }: { fades: CueState_Fade[] }) {
  return (
    <ul class="fades" aria-label="Running fades">
      {fades.map(({ parameter, to, elapsedMs, lengthMs }) => {
        const [elapsed, length] = [Number(elapsedMs), Number(lengthMs)];
        return (
          <li key={parameter} style={{ "--share": `${(100 * elapsed) / length}%` }}>
            {`${parameter} → ${to} `}
            <time class="dim">{stopwatch(length - elapsed + 999)}</time>
          </li>
        );
      })}
    </ul>
  );
}

interface Props {
  scene: SceneDescription;
  /** The status's, for when no frames arrive. */
  polled?: CueState;
  playable: boolean;
  /** Whether the list starts closed, to leave room for a picture. */
  folded?: boolean;
}

/** Nothing, for a scene with no cues while nothing fades. */
export function Cues({ scene, polled, playable, folded = false }: Props) {
  const streamed = useObserved(feed.cues, REDRAW_MS);
  const link = useObserved(feed.state);
  const state = link === "waiting" ? (polled ?? streamed) : streamed;
  const line = useMemo(() => lineOf(scene), [scene]);
  if (!state || scene.cues.length + state.fades.length === 0) return null;
  if (scene.cues.length === 0) {
    return (
      <section class="card cues only-fades" aria-label="Fades">
        <Fades fades={state.fades} />
      </section>
    );
  }
  const [now, loop, last] = [Number(state.pieceMs), Number(scene.loopMs), lastFired(state)];
  return (
    <section class="card cues" aria-label="Cues">
      <header>
        <h2>Cues</h2>
        <p>
          <time role="timer">{stopwatch(now)}</time>
          {loop > 0 && <span class="dim">{` of ${stopwatch(loop)}, in a loop`}</span>}
        </p>
        <p class="latest dim">{last && `Last: ${last.name}, ${duration(last.ago)} ago`}</p>
        {playable && state.standby && (
          <button class="primary" onClick={() => void fire()}>{`Go: ${state.standby}`}</button>
        )}
      </header>
      {line && <CueLine line={line} now={now} last={last?.name} />}
      <Fades fades={state.fades} />
      <CueList
        {...{ scene, state, folded }}
        last={last?.name}
        onFire={playable ? (name) => void fire(name) : undefined}
      />
    </section>
  );
}
