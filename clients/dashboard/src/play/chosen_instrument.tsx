import { useRef } from "preact/hooks";

import type { InstrumentDescription, PartState, SceneDescription } from "../api/types";
import { usePartsInForce } from "../live/hooks";
import type { Installation } from "../live/installation";
import { named } from "../live/parts";
import { href, type View } from "../route";

/** The instrument of that name, or else the one on show, even if an edit puts another before it. */
export function useChosenInstrument(
  { scene, status }: Installation,
  name: string,
): { instrument?: InstrumentDescription; part?: PartState } {
  const shown = useRef("");
  const partNamed = usePartsInForce(status);
  const instrument =
    named(scene.instruments, name) ??
    named(scene.instruments, shown.current) ??
    scene.instruments[0];
  if (!instrument) return {};
  shown.current = instrument.name;
  return { instrument, part: partNamed(instrument.name) };
}

interface Props {
  view: View;
  scene: SceneDescription;
  chosen: InstrumentDescription;
}

export function InstrumentTabs({ view, scene, chosen }: Props) {
  return (
    <nav class="tabs" aria-label="Instruments">
      {scene.instruments.map(({ name }) => (
        <a key={name} href={href(view, name)} aria-current={name === chosen.name && "page"}>
          {name}
        </a>
      ))}
    </nav>
  );
}
