import type { Status } from "../api/types";
import { Combination } from "../controls/combination";
import { bytes } from "../format";
import { useMaySteer } from "../live/access";
import type { Installation } from "../live/installation";
import { named } from "../live/parts";
import { href } from "../route";
import { Card } from "../widgets/card";
import { EventList } from "../widgets/events";
import { Nodes } from "./nodes";
import { Room } from "./room";
import { Sensors } from "./sensors";
import { HealthSummary } from "./health_summary";

const EVENTS_SHOWN = 8;

function Instruments({
  known: { scene, status },
  steerable,
}: {
  known: Installation;
  steerable: boolean;
}) {
  return (
    <Card title="Instruments">
      <ul class="rows">
        {scene.instruments.map((instrument) => (
          <li key={instrument.name}>
            <h3>
              <a href={href("play", instrument.name)}>{instrument.name}</a>{" "}
              <span class="dim">{`${instrument.model?.name ?? ""} in ${instrument.rooms.join(", ")}`}</span>
            </h3>
            <Combination
              instrument={instrument}
              part={named(status.instruments, instrument.name)}
              steerable={steerable}
            />
          </li>
        ))}
      </ul>
    </Card>
  );
}

function footerText({ session, log, version }: Status): string {
  const logging = log?.writing
    ? `the log holds ${bytes(Number(log.sizeBytes))}, with ${bytes(Number(log.freeBytes))} free`
    : "nothing is being logged";
  return `Session ${session?.id ?? ""} · ${logging} · Temblor ${version}`;
}

export function Monitor({ known, inContact }: { known: Installation; inContact: boolean }) {
  const { scene, status } = known;
  const steerable = useMaySteer() && inContact;
  return (
    <>
      <HealthSummary known={known} inContact={inContact} />
      <div class={`monitor ${scene.rooms.length > 1 ? "many" : ""} ${inContact ? "" : "stale"}`}>
        <div class="rooms">
          {scene.rooms.map((room) => (
            <Room key={room.name} known={known} room={room} steerable={steerable} />
          ))}
        </div>
        <div class="cards">
          <Nodes nodes={status.nodes} steerable={steerable} />
          <Sensors sensors={scene.sensors} health={status.sensors} />
          <Instruments known={known} steerable={steerable} />
          <Card title="Recent events">
            <EventList
              scene={scene}
              events={[...status.recentEvents].reverse()}
              most={EVENTS_SHOWN}
              calendar={(tick) => Number(status.unixMs) - Number(status.tick) + tick}
            />
          </Card>
        </div>
        <footer class="dim">{footerText(status)}</footer>
      </div>
    </>
  );
}
