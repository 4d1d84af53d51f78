import { useRef } from "preact/hooks";

import { affordableRate, output, useOutputs } from "../../live/hooks";
import { named, valueOf } from "../../live/parts";
import { Canvas, type Draw } from "../../widgets/canvas";
import { Figure } from "../figure";
import type { ModelView, PictureProps } from "../model";
import { Loudness } from "./loudness";
import { type Band, drawRing, fitBand } from "./ring";
import { drawWashboard, follow } from "./washboard";

const OF_PARTICLES = ["position", "energy", "frequency", "amplitude", "pan"];

function Picture({ scene, instrument: { name, rooms }, part }: PictureProps) {
  const rate = affordableRate(OF_PARTICLES.length * valueOf(part, "particles"), 2, 30);
  useOutputs(name, ["loudness", "kinetic_event", "driver", ...OF_PARTICLES], rate);
  const reach = useRef({ behind: 0, ahead: 0 });
  const washboard: Draw = (context, ...size) => {
    const [driver] = output(name, "driver");
    if (driver === undefined) return;
    const chain = { driver, positions: output(name, "position"), energies: output(name, "energy") };
    reach.current = follow(reach.current, chain);
    drawWashboard(context, size, chain, reach.current);
  };
  const speakers = named(scene.rooms, rooms[0] ?? "")?.speakers ?? [];
  const band = useRef<Band | undefined>(undefined);
  const ring: Draw = (context, ...size) => {
    const voices = {
      pans: output(name, "pan"),
      frequencies: output(name, "frequency"),
      amplitudes: output(name, "amplitude"),
    };
    if (voices.pans.length === 0) return;
    band.current = fitBand(band.current, voices.frequencies);
    drawRing(context, size, voices, band.current, speakers);
  };
  return (
    <>
      <Figure
        wide
        title="The chain"
        says="The driver drags it over the wells. A particle's place is its pitch, and its motion is its loudness."
      >
        <Canvas class="landscape" label="Particles in their potential" draw={washboard} />
      </Figure>
      <Figure title="The room" says="Higher voices are further out.">
        <Canvas class="square" label="Voices on the ring of speakers" draw={ring} />
      </Figure>
      <Figure title="Loudness" says="Green arms the next combination; blue starts it.">
        <Loudness name={name} low={valueOf(part, "theta_low")} high={valueOf(part, "theta_high")} />
      </Figure>
    </>
  );
}

export const chain: ModelView = {
  Picture,
  most: (part, name) => (name === "x_index" ? valueOf(part, "particles") : undefined),
};
