import type { SensorDescription, SensorHealth, SensorHealth_State } from "../api/types";
import { shareOf } from "../controls/scale";
import { number } from "../format";
import { Badge, Card, type Tone } from "../widgets/card";

const STATES: Record<SensorHealth_State, [Tone, string]> = {
  UNHEARD: ["quiet", "never heard"],
  LIVE: ["good", "reading"],
  STALE: ["bad", "gone quiet"],
  STUCK: ["bad", "stuck"],
};

function inWords({ kind, unit }: SensorDescription, value: number): string {
  if (kind === "switch") return value === 0 ? "off" : "on";
  // A pressure of 1013.25 moves only in its last digits.
  return `${number(value, kind === "value" ? 6 : 4)} ${unit}`.trim();
}

/** A value that the scene gives no range has 0 to 1, which says nothing of a reading beyond it. */
function hasGauge({ kind, low, high }: SensorDescription, value = 0): boolean {
  if (kind === "value" && low === 0 && high === 1) return value >= low && value <= high;
  return kind !== "switch";
}

function Sensor({
  sensor,
  health,
}: {
  sensor: SensorDescription;
  health: SensorHealth | undefined;
}) {
  const [tone, state] = STATES[health?.state ?? "UNHEARD"];
  // Routes go on using the last of these, however old it is.
  const holds = sensor.kind === "value" || sensor.kind === "switch";
  const value = holds || health?.state === "LIVE" ? health?.value : undefined;
  const distance = sensor.kind === "distance";
  const reading = value === undefined ? "no reading" : inWords(sensor, value);
  const near = distance && value !== undefined && value < sensor.thresholdCm;
  const percent = (at: number) => `${100 * shareOf({ min: sensor.low, max: sensor.high }, at)}%`;
  return (
    <li>
      <div class="row">
        <h3>
          {sensor.name} <span class="dim">{reading}</span>
        </h3>
        <Badge tone={tone}>{near ? "someone is near" : state}</Badge>
      </div>
      {hasGauge(sensor, value) && (
        <div class={`gauge ${near ? "near" : ""}`} aria-hidden>
          {distance && (
            <span class="threshold" style={{ width: percent(sensor.thresholdCm) }}>
              <span>{`${number(sensor.thresholdCm)} cm`}</span>
            </span>
          )}
          {value !== undefined && <i style={{ left: percent(value) }} />}
        </div>
      )}
    </li>
  );
}

export function Sensors({
  sensors,
  health,
}: {
  sensors: SensorDescription[];
  health: SensorHealth[];
}) {
  if (sensors.length === 0) return null;
  return (
    <Card title="Sensors">
      <ul class="rows">
        {sensors.map((sensor) => (
          <Sensor
            key={sensor.name}
            sensor={sensor}
            health={health.find((one) => one.sensor === sensor.name)}
          />
        ))}
      </ul>
    </Card>
  );
}
