import { nextCombination } from "../api/steering";
import type { InstrumentDescription, PartState } from "../api/types";
import { named, valueOf } from "../live/parts";
import { Figures } from "../widgets/card";
import { formatValue } from "./parameter";

interface Props {
  instrument: InstrumentDescription;
  part: PartState | undefined;
  steerable: boolean;
}

/** An instrument's present combination and its values; nothing, if it has no combinations. */
export function Combination({ instrument, part, steerable }: Props) {
  if (instrument.cycles.length === 0 || !part) return null;
  const values = instrument.cycles.flatMap(({ parameter }): [string, string][] => {
    const row = named(instrument.model?.parameters ?? [], parameter);
    return row ? [[parameter, formatValue(row, valueOf(part, parameter))]] : [];
  });
  const next = () => nextCombination(instrument.name);
  return (
    <div class="combination">
      <p>
        <span class="dim">Combination</span> <strong>{part.combination}</strong>{" "}
        <span class="dim">{`of ${instrument.combinations}`}</span>
      </p>
      {steerable && (
        <button aria-label={`Next combination of ${instrument.name}`} onClick={next}>
          Next
        </button>
      )}
      <Figures of={values} />
    </div>
  );
}
