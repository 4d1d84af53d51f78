import type { ComponentType } from "preact";

import type { InstrumentDescription, PartState, SceneDescription } from "../api/types";

export interface PictureProps {
  scene: SceneDescription;
  instrument: InstrumentDescription;
  part: PartState | undefined;
  /** False in a replay, where a picture is only looked at. */
  playable: boolean;
}

/** What the dashboard knows of a model, beyond its description. */
export interface ModelView {
  Picture: ComponentType<PictureProps>;
  /** How many items a list parameter or an action has now, where that is below its limit. */
  items?: (part: PartState | undefined, name: string) => number;
  /** The largest value that a parameter may have now, where that is below its limit. */
  most?: (part: PartState | undefined, name: string) => number | undefined;
  /** The actions whose names begin with the prefix share one form. */
  family?: { prefix: string; title: string };
}
