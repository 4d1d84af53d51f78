// Any system of equations: its phase portrait, its copies, and its variables against time.
import { useState } from "preact/hooks";

import { Switch } from "../../controls/inputs";
import { range } from "../../geometry";
import { useOutputs } from "../../live/hooks";
import { RoomPlan } from "../../plan/room_plan";
import { Figure } from "../figure";
import type { ModelView, PictureProps } from "../model";
import { type Colouring, Copies } from "./copies";
import { Clock, Lanes, USUAL_LANES } from "./lanes";
import { Portrait } from "./portrait";
import { useReadings } from "./readings";
import { SETTER_PREFIX, STEPPED_COPIES, type System, systemOf } from "./system";
import { useWrapping } from "./wrapping";

/** Up to here, the portrait can show every copy at a good frame rate. */
const SMALL_CROWD = 2048;
/** Up to here, in steps a second over all the copies, each of them can leave a trail. */
const MOST_TRAILED_STEPS = 32_000;
const USUAL_EVENT_LANES = 2;

/** Across, up and depth. The third state goes up, as z does. None, if there is nothing to portray. */
function usualAxes({ states, variables }: System): string[] {
  if (states.length === 0) return variables.length > 1 ? variables.slice(0, 2) : [];
  return states.length < 3 ? states : [0, 2, 1].flatMap((index) => states[index] ?? []);
}

function usualLanes({ variables, events }: System): string[] {
  const room = Math.max(USUAL_EVENT_LANES, USUAL_LANES - variables.length);
  const pulses = events.slice(0, room);
  return [...variables.slice(0, USUAL_LANES - pulses.length), ...pulses];
}

function Figures({ system, playable }: { system: System; playable: boolean }) {
  const { copies, variables, events } = system;
  const [copy, setCopy] = useState(0);
  const [axes, setAxes] = useState(usualAxes(system));
  const [lanes, setLanes] = useState(usualLanes(system));
  const [colouring, setColouring] = useState<Colouring>({
    variable: variables[0],
    event: events[0],
  });
  const [allWanted, wantAll] = useState<boolean>();
  const [jumps, setJumps] = useState(false);
  const wrapping = useWrapping(system, copy);

  // A single variable that is no phase needs a copy's past to place it.
  const placeable = axes.length > 1 || axes.some(wrapping.has);
  const trailable = copies <= STEPPED_COPIES && copies * system.rateHz <= MOST_TRAILED_STEPS;
  const all = copies > 1 && (allWanted ?? (copies <= SMALL_CROWD || axes.length === 1));
  const companions = all && trailable ? range(copies).filter((other) => other !== copy) : [];
  const tracks = [...companions, copy].map((trailed) => ({ copy: trailed, names: axes }));
  const crowded = all && placeable && !trailable;
  const coloured =
    copies > 1 ? [colouring.variable, colouring.event].flatMap((name) => name ?? []) : [];
  useReadings(system, [...coloured, ...(crowded ? axes : [])], [...tracks, { copy, names: lanes }]);

  const shared = { system, copy, wrapping, playable };
  return (
    <>
      {axes.length > 0 && (
        <Portrait
          {...{ ...shared, axes, tracks, crowded, jumps }}
          onAxes={setAxes}
          onJumps={setJumps}
        >
          {copies > 1 && (placeable || trailable) && (
            <Switch label="All copies" value={all} onChange={wantAll} />
          )}
        </Portrait>
      )}
      {copies > 1 && (
        <Copies
          {...shared}
          wide={axes.length === 0}
          colouring={colouring}
          onColouring={setColouring}
          onCopy={setCopy}
        />
      )}
      <Lanes {...shared} names={lanes} onNames={setLanes} jumps={jumps} />
    </>
  );
}

/** Voices without equations leave only their sound to be seen. */
function Mapping({ scene, instrument, system }: PictureProps & { system: System }) {
  useOutputs(system.name, ["t"]);
  const rooms = scene.rooms.filter(({ name }) => instrument.rooms.includes(name));
  return (
    <Figure
      wide
      title="A mapping"
      says="It has voices and no equations. Here they are among the speakers."
    >
      <div class="rooms">
        {rooms.map((room) => (
          <RoomPlan key={room.name} scene={scene} room={room} />
        ))}
      </div>
      <Clock system={system} />
    </Figure>
  );
}

function Picture(props: PictureProps) {
  const system = systemOf(props.instrument, props.part);
  if (system.variables.length + system.events.length === 0)
    return <Mapping {...props} system={system} />;
  // What was picked for one system means nothing in another.
  const key = [system.copies, system.links.length, ...system.variables, ...system.events].join();
  return <Figures key={key} system={system} playable={props.playable} />;
}

export const equations: ModelView = {
  Picture,
  family: { prefix: SETTER_PREFIX, title: "set a state" },
};
