// What Play does besides moving the playhead: it turns the sound on, and Space works it.
import { useEffect, useRef } from "preact/hooks";

import { listening } from "../listen";
import { useLatest } from "../live/hooks";
import type { Transport } from "./transport";

const TYPED_INTO = "input:not([type=range], [type=checkbox]), select, textarea";
const PRESSED_BY_SPACE = "button, summary, [type=checkbox]";

/** Space still presses a button that was reached by keyboard, but not one that was clicked. */
function useSpace(action: () => void): void {
  const latest = useLatest(action);
  useEffect(() => {
    const following = new AbortController();
    const options = { signal: following.signal };
    let tabbed = false;
    const isOurs = (event: KeyboardEvent) => {
      const taken = tabbed ? `${TYPED_INTO}, ${PRESSED_BY_SPACE}` : TYPED_INTO;
      const plain = !(event.ctrlKey || event.metaKey || event.altKey || event.defaultPrevented);
      return event.key === " " && plain && !(event.target as Element).matches(taken);
    };
    const press = (event: KeyboardEvent) => {
      tabbed ||= event.key === "Tab";
      if (!isOurs(event)) return;
      // Some browsers click a button as the key comes up.
      event.preventDefault();
      if (event.type === "keydown" && !event.repeat) latest.current();
    };
    addEventListener("keydown", press, options);
    addEventListener("keyup", press, options);
    addEventListener("pointerdown", () => (tabbed = false), options);
    return () => following.abort();
  }, [latest]);
}

/** Gives the button's action. Sound that it turned on goes off with it, before the live piece comes. */
export function usePlayButton({ playing, play, pause }: Transport): () => void {
  const turnedOn = useRef(false);
  useEffect(
    () => () => {
      if (turnedOn.current) listening.set(false);
    },
    [],
  );
  const playOrPause = () => {
    if (playing) return pause();
    turnedOn.current ||= !listening.value;
    listening.set(true);
    play();
  };
  useSpace(playOrPause);
  return playOrPause;
}
