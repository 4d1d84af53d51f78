// What a scene's parts offer by address, such as "storm.rho".
import type { ModelDescription, SceneDescription } from "../../api/types";
import { type Word, wordOf } from "./word";

const KINDS_WITH_EVENTS = ["distance", "switch", "joystick-button", "midi-note"];

function ofParts(scene: SceneDescription, words: (model: ModelDescription) => Word[]): Word[] {
  const parts = [
    ...scene.instruments,
    ...scene.rooms.map(({ name, desk }) => ({ name, model: desk })),
  ];
  return parts.flatMap(({ name, model }) =>
    (model ? words(model) : []).map((word) => ({ ...word, name: `${name}.${word.name}` })),
  );
}

function outputs(scene: SceneDescription, pulses: boolean): Word[] {
  return ofParts(scene, (model) =>
    model.outputs
      .filter(({ pulse }) => pulse === pulses)
      .map(({ name, help }) => ({ name, help, detail: pulses ? "event" : "output" })),
  );
}

export function settings(scene: SceneDescription): Word[] {
  return ofParts(scene, ({ parameters }) => parameters.filter(({ live }) => live).map(wordOf));
}

export function actions(scene: SceneDescription): Word[] {
  const own = ofParts(scene, (model) =>
    model.actions.map(({ name, help }) => ({ name, help, detail: "action" })),
  );
  const steps = scene.instruments
    .filter(({ cycles }) => cycles.length > 0)
    .map(({ name }) => ({ name: `${name}.next`, detail: "action", help: "The next combination" }));
  return [...own, ...steps];
}

export function events(scene: SceneDescription): Word[] {
  const sensed = scene.sensors
    .filter(({ kind }) => KINDS_WITH_EVENTS.includes(kind))
    .map(({ name }) => ({ name: `${name}.event`, detail: "event", help: `When ${name} fires` }));
  return [...sensed, ...outputs(scene, true)];
}

export function sources(scene: SceneDescription): Word[] {
  const readings = scene.sensors.flatMap(({ name, kind }) => [
    { name, detail: "sensor", help: `The reading of this ${kind} sensor` },
    ...(kind === "midi-note" ? [{ name: `${name}.pitch`, help: "The last note's number" }] : []),
  ]);
  return [...readings, ...outputs(scene, false), ...events(scene)];
}
