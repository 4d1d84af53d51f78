// CHON's interface: the particles, their displacement graph, and their springs.
import { useState } from "preact/hooks";

import { act, set } from "../../api/steering";
import type { PartState } from "../../api/types";
import { useDraft } from "../../controls/draft";
import { Switch } from "../../controls/inputs";
import { affordableRate, useOutputs } from "../../live/hooks";
import { named, valueOf } from "../../live/parts";
import { Figure } from "../figure";
import { useKeys } from "../keys";
import type { ModelView, PictureProps } from "../model";
import { Graph } from "./graph";
import { AXES, gapsOf, particlesIn, sizeOf, type Triple } from "./shape";
import { Springs } from "./springs";
import { View } from "./view";

function Picture({ instrument: { name, model }, part, playable }: PictureProps) {
  const rows = model?.parameters ?? [];
  const size = sizeOf(part);
  const particles = particlesIn(size);
  const moving = AXES.filter((axis) =>
    (named(rows, "axes")?.choices[valueOf(part, "axes")] ?? "x").includes(axis),
  );
  // Each frame is a point on every line of the graph, so many lines get fewer.
  const framesPerSecond = affordableRate(particles * moving.length, 10, particles > 16 ? 30 : 60);
  useOutputs(
    name,
    moving.map((axis) => `displacement_${axis}`),
    framesPerSecond,
  );

  const [graphShown, showGraph] = useState(true);
  const [particlesShown, showParticles] = useState(true);
  const [anchorsShown, showAnchors] = useState(true);
  const [paused, pause] = useDraft(valueOf(part, "paused") !== 0, (on) =>
    set(`${name}.paused`, Number(on)),
  );
  const kick = () => act(`${name}.kick`);
  useKeys(playable ? { p: () => pause(!paused), r: kick } : {});

  const freedom = AXES.map((axis) => Number(moving.includes(axis))) as Triple;
  const stiffness = named(rows, "stiffness");
  return (
    <>
      <Figure
        wide
        title="Particles"
        says={`${playable ? "Drag one to pull it. " : ""}Drag beside them, or use the arrow keys, to look around.`}
      >
        <View
          size={size}
          settings={{ instrument: name, playable, freedom, particlesShown, anchorsShown }}
        />
        <div class="tools">
          <Switch label="Graph" value={graphShown} onChange={showGraph} />
          <Switch label="Particles" value={particlesShown} onChange={showParticles} />
          <Switch label="Anchors" value={anchorsShown} onChange={showAnchors} />
          <div class="buttons" hidden={!playable}>
            <button aria-keyshortcuts="p" aria-pressed={paused} onClick={() => pause(!paused)}>
              Pause <kbd aria-hidden>p</kbd>
            </button>
            <button aria-keyshortcuts="r" onClick={kick}>
              Kick <kbd aria-hidden>r</kbd>
            </button>
          </div>
        </div>
      </Figure>
      {graphShown && (
        <Graph key={particles} name={name} particles={particles} movingAxis={freedom.indexOf(1)} />
      )}
      {playable && stiffness && <Springs name={name} row={stiffness} part={part} />}
    </>
  );
}

function items(part: PartState | undefined, name: string): number {
  const size = sizeOf(part);
  return name === "stiffness" ? gapsOf(size).reduce((sum, gaps) => sum + gaps) : particlesIn(size);
}

export const lattice: ModelView = { Picture, items };
