// Every cue in plain words, with its countdown and a button that fires it.
import { useEffect, useRef } from "preact/hooks";

import type { CueState, SceneDescription } from "../api/types";
import { count, duration } from "../format";
import { named } from "../live/parts";
import { Badge } from "../widgets/card";
import { stopwatch, untilDue } from "./timing";

interface Props {
  scene: SceneDescription;
  state: CueState;
  last?: string;
  folded: boolean;
  onFire?: (name: string) => void;
}

export function CueList({ scene, state, last, folded, onFire }: Props) {
  const list = useRef<HTMLOListElement>(null);
  // A long list follows the piece, unless someone is using it.
  useEffect(() => {
    const row = list.current?.querySelector<HTMLElement>(".last");
    if (row && !list.current?.matches(":hover, :focus-within"))
      list.current?.scrollTo({ top: row.offsetTop - row.offsetHeight });
  }, [last]);
  return (
    <details open={!folded}>
      <summary>{count(scene.cues.length, "cue")}</summary>
      <ol ref={list} class="cue-list">
        {scene.cues.map((cue) => {
          const { name, when, what } = cue;
          const [due, ago] = [untilDue(cue, state, scene), named(state.cues, name)?.firedMs];
          return (
            <li key={name} class={name === last ? "last" : ""}>
              <b>{name}</b>
              <span class="words dim">{[when, what].filter(Boolean).join(" · ")}</span>
              <span class="state">
                {name === state.standby && <Badge tone="warning">standby</Badge>}
                {due !== undefined ? (
                  <time>{`in ${stopwatch(due + 999)}`}</time>
                ) : (
                  ago !== undefined && <time class="dim">{`${duration(Number(ago))} ago`}</time>
                )}
              </span>
              {onFire && (
                <button aria-label={`Fire ${name}`} onClick={() => onFire(name)}>
                  Fire
                </button>
              )}
            </li>
          );
        })}
      </ol>
    </details>
  );
}
