import { useEffect } from "preact/hooks";

import { useLatest } from "../live/hooks";

/** Keys that work anywhere on the page, unless the focused control has a use for them. */
export function useKeys(actions: Partial<Record<string, () => void>>): void {
  const latest = useLatest(actions);
  useEffect(() => {
    const press = (event: KeyboardEvent) => {
      const action = latest.current[event.key];
      const busy = event.key.startsWith("Arrow")
        ? "input, select, .panel *, .editor *"
        : "[type=text], select, .editor *";
      const taken =
        event.defaultPrevented || (event.target instanceof Element && event.target.matches(busy));
      if (!action || taken || event.ctrlKey || event.metaKey || event.altKey) return;
      event.preventDefault();
      action();
    };
    addEventListener("keydown", press);
    return () => removeEventListener("keydown", press);
  }, [latest]);
}
