import { useRef, useState } from "preact/hooks";

import { useFrames } from "../../live/hooks";
import { PhaseDetector } from "./phases";
import { presentValue } from "./readings";
import { type System, TICKS_PER_SECOND } from "./system";

/** Which variables are shown wrapped to one turn: as detected, until a person says otherwise. */
export interface Wrapping {
  has: (name: string) => boolean;
  choose: (name: string, wrapped: boolean) => void;
}

export function useWrapping(system: System, copy: number): Wrapping {
  const detectors = useRef(new Map<string, PhaseDetector>()).current;
  const [detected, setDetected] = useState<string[]>([]);
  const [chosen, setChosen] = useState(new Map<string, boolean>());
  useFrames(({ tick }) => {
    const phases = system.variables.filter((name) => {
      const detector = detectors.get(name) ?? new PhaseDetector(name);
      detectors.set(name, detector);
      const value = presentValue(system, name, copy);
      if (value !== undefined) detector.see(value, tick, system.rateHz / TICKS_PER_SECOND);
      return detector.isPhase;
    });
    if (phases.join() !== detected.join()) setDetected(phases);
  });
  return {
    has: (name) => chosen.get(name) ?? detected.includes(name),
    choose: (name, wrapped) => setChosen(new Map([...chosen, [name, wrapped]])),
  };
}
