// The answer to "is everything all right?".
import { count, duration, list, timeOfDay } from "../format";
import type { Installation } from "../live/installation";
import { valueOf } from "../live/parts";
import type { Tone } from "../widgets/card";
import { quietState } from "./quiet_state";

function summarise({ status, asOf }: Installation, inContact: boolean): [Tone, string, string] {
  if (!inContact) {
    return [
      "bad",
      "No contact with the server",
      `What is below is from ${timeOfDay(asOf)}. Trying again.`,
    ];
  }
  const sounding = status.nodes.filter((node) => node.connected && node.report?.state === "LIVE");
  const detail = `${count(sounding.length, "node")} playing, ${duration(Number(status.tick))} into the session`;
  const { length: alarms } = status.alarms;
  if (alarms > 0)
    return [
      "bad",
      `${count(alarms, "thing")} ${alarms === 1 ? "needs" : "need"} attention`,
      detail,
    ];
  const quiet = status.rooms.flatMap((room) => {
    const state = quietState(room, status);
    return state ? [`${room.name} is ${state}`] : [];
  });
  for (const instrument of status.instruments) {
    const states = [
      valueOf(instrument, "solo") && "soloed",
      valueOf(instrument, "mute") && "muted",
    ].filter(Boolean);
    if (states.length > 0) quiet.push(`${instrument.name} is ${states.join(" but ")}`);
  }
  if (quiet.length > 0) return ["warning", `No alarms, but ${list(quiet)}`, detail];
  return sounding.length > 0
    ? ["good", "All is well", detail]
    : ["warning", "No node is playing yet", detail];
}

export function HealthSummary({ known, inContact }: { known: Installation; inContact: boolean }) {
  const [tone, headline, detail] = summarise(known, inContact);
  return (
    <section class={`health-summary ${tone}`}>
      <h1 aria-live="polite">{headline}</h1>
      <p class="dim">{detail}</p>
      <ul class="alarms" aria-label="Alarms" aria-live="polite">
        {inContact &&
          known.status.alarms.map((alarm, index) => <li key={index}>{alarm.message}</li>)}
      </ul>
    </section>
  );
}
