// All the copies, as a network or a field, in the colours of one variable.
import { useMemo, useRef, useState } from "preact/hooks";

import { Choice, IndexBox, NumberBox } from "../../controls/inputs";
import { count } from "../../format";
import { clamp, range } from "../../geometry";
import { output, useFrames } from "../../live/hooks";
import { Canvas, caption, type Context2D, type Draw, type Point } from "../../widgets/canvas";
import { Figure } from "../figure";
import type { Rgb } from "../point_cloud";
import { Extent } from "./extent";
import { type Field, Grid, Network, Row, type Snapshot } from "./fields";
import { ONE_TURN, wrap } from "./phases";
import { presentTick } from "./readings";
import { css, CYCLIC, RISING, shadeAt } from "./shades";
import { Reading } from "./states";
import { itemName, type System } from "./system";
import type { Wrapping } from "./wrapping";

const LONGEST_ROW = 1000;
const FLASH_TICKS = 90;
const LEGEND_PIXELS = 24;
const LEGEND_WIDTH = 120;

function drawLegend(context: Context2D, [x, y]: Point, shades: Rgb[], extent: Extent): void {
  const left = Math.round(x - LEGEND_WIDTH / 2);
  for (const column of range(LEGEND_WIDTH)) {
    context.fillStyle = css(shadeAt(shades, column / LEGEND_WIDTH));
    context.fillRect(left + column, y - 3, 1.5, 6);
  }
  caption(context, extent.labels[0], [left - 8, y], "right");
  caption(context, extent.labels[1], [left + LEGEND_WIDTH + 8, y]);
}

/** How brightly each copy still glows from the event. */
function useFlashes({ name, copies }: System, event: string | undefined): Float32Array {
  const flashes = useMemo(() => new Float32Array(copies), [copies]);
  const lastTick = useRef(0);
  useFrames(({ tick }) => {
    const left = Math.exp(-Math.abs(tick - lastTick.current) / FLASH_TICKS);
    const pulses = event === undefined ? [] : output(name, event);
    flashes.forEach((flash, copy) => (flashes[copy] = pulses[copy] ? 1 : left * flash));
    lastTick.current = tick;
  });
  return flashes;
}

/** What the copies show. */
export interface Colouring {
  variable: string | undefined;
  event: string | undefined;
}

interface Props {
  system: System;
  wide: boolean;
  copy: number;
  onCopy: (copy: number) => void;
  colouring: Colouring;
  onColouring: (colouring: Colouring) => void;
  wrapping: Wrapping;
  playable: boolean;
}

export function Copies(props: Props) {
  const { system, wide, copy, onCopy, colouring, onColouring, wrapping, playable } = props;
  const { copies, links, variables, events } = system;
  const { variable = "", event } = colouring;
  const forms = [...(links.length > 0 ? ["network"] : []), "row", "grid"];
  const [form, setForm] = useState(
    links.length > 0 ? "network" : copies > LONGEST_ROW ? "grid" : "row",
  );
  const [columns, setColumns] = useState(Math.ceil(Math.sqrt(copies)));
  const field = useMemo((): Field => {
    if (form === "network") return new Network(copies, links);
    return form === "grid" ? new Grid(copies, columns) : new Row(copies);
  }, [form, copies, links, columns]);

  const wrapped = wrapping.has(variable);
  const extents = useRef(new Map<string, Extent>()).current;
  const extent = wrapped ? ONE_TURN : (extents.get(variable) ?? new Extent());
  if (!wrapped) extents.set(variable, extent);
  const shades = wrapped ? CYCLIC : RISING;
  const flashes = useFlashes(system, event);
  const snapshot = (): Snapshot => {
    const values = variable ? output(system.name, variable) : range(copies).map(() => 0);
    if (!wrapped) extent.follow([values], presentTick());
    const shares = values.map((value) => extent.shareOf(wrapped ? wrap(value) : value));
    return { shares, colours: shares.map((share, i) => shadeAt(shades, share, flashes[i])) };
  };
  useFrames(() => field.record?.(snapshot()));
  const draw: Draw = (context, width, height) => {
    field.draw(context, [width, height - LEGEND_PIXELS], snapshot(), copy);
    if (variable) drawLegend(context, [width / 2, height - 10], shades, extent);
  };

  const choose = (wanted: number) => onCopy(clamp(wanted, 0, copies - 1));
  const chooseAt = ({ offsetX, offsetY, target }: MouseEvent) => {
    const { clientWidth, clientHeight } = target as Element;
    choose(field.copyAt([offsetX, offsetY], [clientWidth, clientHeight - LEGEND_PIXELS]));
  };
  const item = itemName(system, variable, copy);
  return (
    <Figure
      wide={wide}
      title={`${copies.toLocaleString()} copies`}
      says={`${form === "row" ? "The past flows down. " : form === "network" ? `${count(links.length / 2, "link")}. ` : ""}Click one to choose it.`}
    >
      <Canvas
        class="field"
        label={`The copies as a ${form}`}
        draw={draw}
        onTap={chooseAt}
        onNudge={(right, up) => choose(copy + right - (form === "grid" ? columns * up : 0))}
      />
      <div class="tools close">
        {variables.length > 1 && (
          <Choice
            label="Colour"
            choices={variables}
            value={variables.indexOf(variable)}
            onChange={(index) => onColouring({ event, variable: variables[index] })}
          />
        )}
        {events.length > 0 && (
          <Choice
            label="Flash"
            choices={[...events, "none"]}
            value={event === undefined ? events.length : events.indexOf(event)}
            onChange={(index) => onColouring({ ...colouring, event: events[index] })}
          />
        )}
        <Choice
          label="Form"
          choices={forms}
          value={forms.indexOf(form)}
          onChange={(index) => setForm(forms[index] ?? form)}
        />
        {form === "grid" && (
          <label class="control state">
            Columns
            <NumberBox
              label="Columns"
              scale={{ type: "INTEGER", min: 1, max: copies }}
              value={columns}
              onChange={setColumns}
            />
          </label>
        )}
      </div>
      <div class="tools close">
        <IndexBox
          of="copy"
          items={copies}
          value={copy + 1}
          onChange={(index) => choose(index - 1)}
        />
        {variable && (
          <div class="control">
            {item}
            <Reading {...{ system, copy, wrapped, playable }} name={variable} label={item} />
          </div>
        )}
      </div>
    </Figure>
  );
}
