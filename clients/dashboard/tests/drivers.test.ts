// Each control shows what is in force and who drives it, and can be reset.
import assert from "node:assert/strict";

import { browserTest, type } from "./rig/browser";
import { controlOf, drag, reaches, unfold } from "./rig/controls";
import { until } from "./rig/processes";
import { DRIVEN } from "./rig/scenes";
import { Server } from "./rig/server";
import { hearPitch } from "./rig/sound";

browserTest("a control names its driver, and a reset hands it back", async ({ rig, open }) => {
  const server = await Server.start(rig, rig.write("driven.toml", DRIVEN));
  const page = await open(`${server.url}#/play/web`);
  const of = (name: string) => controlOf(page, name);
  await of("scale").drivenBy("default");
  await of("bell_root_hz").drivenBy("combination");
  await of("nx").drivenBy("scene");
  assert.equal(await of("nx").reset.count(), 0);

  await server.call("Control/Cue", { name: "grow" });
  await of("nx").whole.getByText("Set by cue grow.").waitFor();
  await type(of("nx").box, "7");
  await of("nx").drivenBy("hand");
  await of("nx").reset.click();
  await of("nx").drivenBy("scene");
  await of("nx").shows("3");

  await server.call("Control/Cue", { name: "dusk" });
  await page.getByText(/^Cue dusk fades it to 10, for (49|50) min/).waitFor();

  await page.getByText("Follows route 1 from wave.x.").waitFor();
  await drag(of("damping").slider, 0.5, 0.8);
  await page.getByText("Held against route 1 from wave.x until reset.").waitFor();
  const { value } = await reaches(server, "web.damping", (state) => state.value > 3.9);
  const { tick } = await server.status();
  await until(
    "the route to run on",
    async () => Number((await server.status()).tick) > +tick + 200,
  );
  await reaches(server, "web.damping", { value, held: true });

  await page.getByRole("button", { name: "Routes (some are held)" }).click();
  await page.getByRole("listitem", { name: "door.event to web.kick" }).getByText("Fires").waitFor();
  const route = page.getByRole("listitem", { name: "wave.x to web.damping" });
  await route.getByText("-1 to 1 gives 1 to 2").waitFor();
  await route.getByText(/^0\.\d+$/).waitFor();
  await route.getByText(/^-0\.\d+$/).waitFor();
  await route.getByRole("button", { name: /^Held by hand/ }).click();
  await route.getByText(/^1\.\d+ 1\/s$/).waitFor();
  await reaches(server, "web.damping", { source: "route", held: false });
});

browserTest("the panel is short, and a list shows and keeps its shape", async ({ rig, open }) => {
  const server = await Server.start(rig, rig.write("driven.toml", DRIVEN));
  const page = await open(`${server.url}#/play/web`);
  const stiffness = controlOf(page, "stiffness");
  await stiffness.whole.getByText("2, 4, 8, 16").waitFor();
  await stiffness.shows("16");
  assert.equal(await page.locator(".parameter:visible").count(), 6);
  const panel = await page.getByRole("region", { name: "Parameters" }).boundingBox();
  assert.ok(panel && panel.height < 1000, `the panel is ${panel?.height} pixels high`);

  await stiffness.slider.press("ArrowRight");
  const { items } = await reaches(server, "web.stiffness", { source: "hand" });
  const [first = 0] = items;
  assert.ok(first > 2 && first < 2.1);
  assert.deepEqual(
    items.map((item) => Number((item / first).toFixed(6))),
    [1, 2, 4, 8],
  );
  await drag(stiffness.slider, 0.5, 0);
  await reaches(server, "web.stiffness", { items: [1, 2, 4, 8] });
  await stiffness.reset.click();
  await stiffness.whole.getByText("2, 4, 8, 16").waitFor();

  await unfold(page, "Tuning");
  await type(controlOf(page, "detune_cents").box, "60");
  await reaches(server, "web.detune_cents", { items: [-90, 10, 60] });

  await server.call("Control/Set", { assignments: [{ parameter: "web.nx", text: "2" }] });
  await stiffness.slider.press("ArrowRight");
  await page.getByRole("alert").getByText("web.stiffness[4] has no effect").waitFor();

  await page.getByLabel("Find a parameter").fill("modulator");
  await controlOf(page, "fm_ratio").slider.waitFor();
  assert.equal(await page.locator(".parameter:visible").count(), 1);
});

const SCORE = `
format = 2

[[instrument]]
name = "frac"
model = "fracwave"
f_ref = 0
oversampling = 256
cell = [{ name = "only", map = "henon", f_osc = 400, duration_ms = 600000, filter = [1, 2, 1] }]
`;

browserTest("FracWave shows its cell's values, and a hand overrules them", async (visit) => {
  const server = await Server.start(visit.rig, visit.rig.write("score.toml", SCORE));
  const page = await visit.open(`${server.url}#/play/frac`);
  const [map, pitch] = [page.getByRole("combobox", { name: "map" }), controlOf(page, "f_osc")];
  const shownMap = () => map.locator(":checked").textContent();
  await pitch.drivenBy("cell");
  await pitch.shows("400");
  assert.equal(await shownMap(), "henon");
  await unfold(page, "Map");
  await controlOf(page, "a").drivenBy("map");
  await controlOf(page, "a").shows("1.4");
  await unfold(page, "Wavetable");
  await page.getByText("1, 2, 1").waitFor();

  await page.getByRole("button", { name: "Listen" }).click();
  await page.getByLabel("Listen on").selectOption("stereo");
  await hearPitch(page, 400);
  await type(pitch.box, "700");
  await hearPitch(page, 700);
  await page.getByText("Held against the score's cells until reset.").waitFor();
  await map.selectOption("ikeda");
  await controlOf(page, "a").shows("1");

  await page.getByRole("button", { name: "Reset all" }).click();
  await hearPitch(page, 400);
  await until("the cell's map", async () => (await shownMap()) === "henon");
});

const ROUTED_ITEM = `
format = 2
instrument = [
  { name = "web", model = "lattice", nx = 4 },
  { name = "wave", model = "equations", equations = "x = sin(3*t)" },
]
route = { from = "wave.x", to = "web.force[1]", in = [-1, 1], out = [1, 2] }
`;

browserTest("a list's items are reset apart from those that routes write", async (visit) => {
  const server = await Server.start(visit.rig, visit.rig.write("item.toml", ROUTED_ITEM));
  const page = await visit.open(`${server.url}#/play/web`);
  const [first, third] = [controlOf(page, "force[1]"), controlOf(page, "force[3]")];
  const choose = (index: string) => type(page.getByLabel("Which force", { exact: true }), index);
  const force = (held: boolean, item: number) =>
    reaches(server, "web.force", ({ items, ...state }) => {
      const driven = held ? state.held && items[0] === 9 : state.source === "route";
      return driven && (items[2] ?? 0) === item;
    });
  await page.getByLabel("Find a parameter").fill("force");
  await page.getByText("force, one by one", { exact: true }).click();
  await choose("3");
  await type(third.box, "5");
  await force(false, 5);
  await page.getByRole("button", { name: "Reset all" }).click();
  await force(false, 0);
  await page.getByRole("button", { name: "Reset all", disabled: true }).waitFor();
  await page.keyboard.press("Control+z");
  await force(false, 5);

  await choose("1");
  await type(first.box, "9");
  await first.drivenBy("held");
  await choose("3");
  await third.reset.click();
  await force(true, 0);
  await page.keyboard.press("Control+z");
  await force(true, 5);
  await choose("1");
  await first.reset.click();
  await force(false, 5);
  await page.keyboard.press("Control+z");
  await force(true, 5);
});

browserTest("presets that are saved or deleted elsewhere come and go", async ({ rig, open }) => {
  const server = await Server.start(rig, rig.write("driven.toml", DRIVEN));
  const page = await open(`${server.url}#/play/wave`);
  const preset = (name: string) => page.getByRole("button", { name, exact: true });
  await preset("wide").waitFor();
  await server.call("Control/SavePreset", { name: "theirs" });
  await preset("theirs").waitFor();
  await server.call("Control/DeletePreset", { name: "theirs" });
  await preset("theirs").waitFor({ state: "detached" });
});
