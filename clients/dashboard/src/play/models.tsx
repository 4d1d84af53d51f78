import type { InstrumentDescription } from "../api/types";
import { feed } from "../live/feed";
import { useObserved } from "../live/observable";
import { chain } from "./chain/chain";
import { equations } from "./equations/equations";
import { fracwave } from "./fracwave/fracwave";
import { lattice } from "./lattice/lattice";
import type { ModelView, PictureProps } from "./model";
import { scratch } from "./scratch/scratch";
import { standardMap } from "./standard_map/standard_map";
import { table } from "./table/table";

const MODELS: Partial<Record<string, ModelView>> = {
  "frenkel-kontorova": chain,
  lattice,
  "standard-map": standardMap,
  fracwave,
  scratch,
  equations,
  table,
};

export function viewOf(instrument: InstrumentDescription): ModelView | undefined {
  return MODELS[instrument.model?.name ?? ""];
}

/** An instrument's picture, dimmed whenever frames are not arriving. */
export function InstrumentView(props: PictureProps) {
  const waiting = useObserved(feed.state) === "waiting";
  const view = viewOf(props.instrument);
  return (
    <div class={`instrument-view ${waiting ? "stale" : ""}`} aria-busy={waiting}>
      {view ? (
        <view.Picture key={props.instrument.name} {...props} />
      ) : (
        <p class="empty">This model has no picture.</p>
      )}
    </div>
  );
}
