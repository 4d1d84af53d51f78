// The scene at the moment on show, in a session that may have been edited as it played.
import { useCallback, useMemo, useRef } from "preact/hooks";

import { archive } from "../api/client";
import type { Overview, SceneDescription } from "../api/types";
import { feed } from "../live/feed";
import { useObserved } from "../live/observable";
import { reuseUnchanged } from "../live/same_scene";
import { useReply } from "../live/reply";
import type { Transport } from "./transport";

/** The tick at which the version that is in force at `tick` began. */
function versionAt({ fromTick, editTicks }: Overview, tick: number): number {
  return Math.max(Number(fromTick), ...editTicks.map(Number).filter((edit) => edit <= tick));
}

/** `overview` is of the whole session, and `first` is its scene. */
export function useLoggedScene(
  overview: Overview,
  first: SceneDescription,
  { range, tick }: Transport,
): SceneDescription {
  const versions = useRef(new Map([[Number(overview.fromTick), first]])).current;
  const [{ session }, version] = [range, versionAt(overview, tick)];
  useReply(
    useCallback(async () => {
      if (versions.has(version)) return undefined;
      const { scene } = await archive.GetOverview({ session, fromTick: String(version), bins: 1 });
      if (scene) versions.set(version, scene);
      return scene;
    }, [session, version, versions]),
  );

  // A watch is refused if it names what its version lacks. So after a seek nothing is shown until
  // that version is known, and from then on the stream tells of each edit.
  const streamed = useObserved(feed.scene);
  const scene =
    streamed?.range === range
      ? streamed.description
      : versions.get(versionAt(overview, range.fromTick));
  return useMemo(
    () =>
      scene
        ? reuseUnchanged(streamed?.description, scene)
        : { ...first, rooms: [], instruments: [], cues: [] },
    [scene, streamed, first],
  );
}
