import { useEffect, useState } from "preact/hooks";

import { useLatest } from "../live/hooks";

const FLOOR_DB = -60;
const LOOK_MS = 50;
/** At each look: slow enough to be read. */
const FALL_DB = 1.5;

/** A level in dB of full scale, which rises at once and falls slowly. `read` gives an amplitude. */
export function Meter({ label, read }: { label: string; read: () => number }) {
  const [db, setDb] = useState(FLOOR_DB);
  const latest = useLatest(read);
  useEffect(() => {
    const look = () => {
      const now = 20 * Math.log10(latest.current());
      setDb((before) => Math.max(now, before - FALL_DB, FLOOR_DB));
    };
    const timer = setInterval(look, LOOK_MS);
    return () => clearInterval(timer);
  }, [latest]);
  const shown = Math.min(db, 0);
  return (
    <div
      class={`level-meter ${db >= 0 ? "over" : ""}`}
      role="meter"
      aria-label={label}
      aria-valuemin={FLOOR_DB}
      aria-valuemax={0}
      aria-valuenow={Math.round(shown)}
      aria-valuetext={db > FLOOR_DB ? `${Math.round(db)} dB` : "silent"}
      style={{ "--share": `${100 * (1 - shown / FLOOR_DB)}%` }}
    />
  );
}
