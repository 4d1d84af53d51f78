import assert from "node:assert/strict";

import { browserTest, pointIn, type } from "./rig/browser";
import { controlOf, drag, reaches, unfold } from "./rig/controls";
import { until } from "./rig/processes";
import { DRIVEN } from "./rig/scenes";
import { Server } from "./rig/server";

browserTest("undo restores a value and who chose it, a drag at a time", async ({ rig, open }) => {
  const server = await Server.start(rig, rig.write("driven.toml", DRIVEN));
  const page = await open(`${server.url}#/play/web`);
  const of = (name: string) => controlOf(page, name);
  const undo = () => page.keyboard.press("Control+z");

  const { slider } = of("bell_root_hz");
  await page.mouse.move(...(await pointIn(slider, 0.3, 0.5)));
  await page.mouse.down();
  await reaches(server, "web.bell_root_hz", ({ value }) => value < 20);
  await page.mouse.move(...(await pointIn(slider, 0.95, 0.5)));
  await page.mouse.up();
  const dragged = await reaches(server, "web.bell_root_hz", ({ value }) => value > 500);
  await page.getByRole("button", { name: "Undo" }).click();
  await reaches(server, "web.bell_root_hz", { value: 200, source: "combination" });
  await page.getByText("All undone").waitFor();
  await page.keyboard.press("Control+Shift+z");
  await reaches(server, "web.bell_root_hz", dragged);

  await server.call("Control/Cue", { name: "grow" });
  await server.call("Control/Cue", { name: "dusk" });
  await type(of("nx").box, "7");
  await type(of("bell_decay_s").box, "0.5");
  await drag(of("damping").slider, 0.8, 0.9);
  await type(of("stiffness").box, "32");
  await reaches(server, "web.stiffness", { items: [4, 8, 16, 32] });
  await of("stiffness").reset.click();
  await reaches(server, "web.stiffness", { source: "scene" });

  await undo();
  await reaches(server, "web.stiffness", { items: [4, 8, 16, 32], source: "hand" });
  await undo();
  await reaches(server, "web.stiffness", { items: [2, 4, 8, 16], source: "scene" });
  await undo();
  await reaches(server, "web.damping", { source: "route", held: false });
  await undo();
  const fading = await reaches(server, "web.bell_decay_s", { source: "cue" });
  assert.deepEqual([Math.floor(fading.value), fading.fades[0]?.to], [2, "10"]);
  await undo();
  await reaches(server, "web.nx", { value: 5, source: "cue" });
  await of("nx").whole.getByText("Set by cue grow.").waitFor();
});

browserTest("undo takes back a preset, and a room's volume", async ({ rig, open }) => {
  const server = await Server.start(rig, rig.write("driven.toml", DRIVEN));
  const page = await open(server.url);
  await type(controlOf(page, "Volume").box, "11");
  await reaches(server, "main.volume_db", { value: 11 });

  await page.getByRole("link", { name: "play", exact: true }).click();
  const combination = async () => (await server.status()).instruments[0]?.combination;
  await page.getByRole("button", { name: "wide", exact: true }).click();
  await page.getByRole("group", { name: "History" }).getByText("preset wide").waitFor();
  assert.equal(await combination(), 1);
  await page.getByRole("button", { name: "Undo" }).click();
  await reaches(server, "web.nx", { value: 3, source: "scene" });
  await reaches(server, "main.volume_db", { value: 11, source: "hand" });
  await reaches(server, "web.bell_root_hz", { value: 200, source: "combination" });

  await page.getByRole("button", { name: "Next combination of web" }).click();
  await until("the next combination", async () => (await combination()) === 1);
  await page.keyboard.press("Control+z");
  await until("the first combination", async () => (await combination()) === 0);
  await page.keyboard.press("Control+z");
  await reaches(server, "main.volume_db", { value: 0, source: "default" });
});

browserTest("undo gives the pitch back to the parameter that decided it", async ({ rig, open }) => {
  const scene = 'format = 2\ninstrument = [{ name = "tone", model = "standard-map" }]';
  const server = await Server.start(rig, rig.write("tone.toml", scene));
  const page = await open(`${server.url}#/play/tone`);
  const [p0, frequency] = [controlOf(page, "p0"), controlOf(page, "frequency_hz")];
  await unfold(page, "Orbit");
  await type(p0.box, "0.3");
  await reaches(server, "tone.frequency_hz", { overriddenBy: "p0" });
  await type(frequency.box, "500");
  await reaches(server, "tone.p0", { overriddenBy: "frequency_hz" });

  await page.keyboard.press("Control+z");
  await reaches(server, "tone.frequency_hz", { source: "default", overriddenBy: "p0" });
  await reaches(server, "tone.p0", { value: 0.3, source: "hand", overriddenBy: "" });
  await page.keyboard.press("Control+y");
  await reaches(server, "tone.frequency_hz", { value: 500, overriddenBy: "" });

  await type(p0.box, "0.4");
  await reaches(server, "tone.frequency_hz", { overriddenBy: "p0" });
  await page.keyboard.press("Control+z");
  await reaches(server, "tone.p0", { value: 0.3, overriddenBy: "frequency_hz" });
  await reaches(server, "tone.frequency_hz", { value: 500, overriddenBy: "" });
});

const TWO_CUES = `
format = 2
instrument = [{ name = "web", model = "lattice", nx = 6 }]
cue = [
  { name = "a", fade_s = 3000, set = { web.damping = 3 } },
  { name = "b", fade_s = 3000, set = { web.damping = 4 } },
]
`;

browserTest("undo leaves alone what has been overwritten since", async ({ rig, open }) => {
  const server = await Server.start(rig, rig.write("cues.toml", TWO_CUES));
  const page = await open(`${server.url}#/play/web`);
  const history = page.getByRole("group", { name: "History" });
  await server.call("Control/Cue", { name: "a" });
  await type(controlOf(page, "damping").box, "2");
  await history.getByText("web.damping").waitFor();
  await server.call("Control/Cue", { name: "b" });
  await page.keyboard.press("Control+z");
  await page.getByText("Nothing is left to undo of web.damping").waitFor();
  await reaches(server, "web.damping", ({ fades }) => fades[0]?.to === "4");

  await page.getByLabel("Find a parameter").fill("mass");
  await page.getByText("mass, one by one", { exact: true }).click();
  await type(controlOf(page, "mass[1]").box, "3");
  await history.getByText("web.mass").waitFor();
  await server.call("Control/Set", { assignments: [{ parameter: "web.mass[5]", number: 7 }] });
  await page.keyboard.press("Control+z");
  await reaches(server, "web.mass", ({ items, value }) => items[0] === value && items[4] === 7);
  await page.keyboard.press("Control+y");
  await reaches(server, "web.mass", ({ items }) => items[0] === 3 && items[4] === 7);
});
