import assert from "node:assert/strict";

import type { Locator, Page } from "playwright-core";

import { browserTest, type } from "./rig/browser";
import { DESKTOP, PHONE } from "./rig/chromium";
import { controlOf, drag, reaches } from "./rig/controls";
import { until } from "./rig/processes";
import { Server } from "./rig/server";
import { heard, hearPitch } from "./rig/sound";

/** The low tone is the louder, and a route and a cue drive its level. */
const TWO_TONES = `
format = 2
instrument = [
  { name = "low", model = "equations", voice = { kind = "sine", hz = 440, level = 0.2 } },
  { name = "high", model = "equations", voice = { kind = "sine", hz = 1000, level = 0.1 }, gain_db = -6 },
  { name = "wave", model = "equations", equations = "x = sin(3*t)" },
]
route = { from = "wave.x", to = "low.gain_db", in = [-1, 1], out = [-1, 0] }
cue = { name = "louder", set = { low.gain_db = 6 } }
`;

async function levelOf(meter: Locator): Promise<number> {
  return Number(await meter.getAttribute("aria-valuenow"));
}

function pressed(page: Page, name: string, on: boolean): Promise<void> {
  return page.getByRole("button", { name, pressed: on }).waitFor();
}

browserTest("mute and solo are heard, seen in every browser, and keep the level", async (visit) => {
  const server = await Server.start(visit.rig, visit.rig.write("tones.toml", TWO_TONES));
  const url = `${server.url}#/play`;
  const [page, other] = [await visit.open(url), await visit.open(url, PHONE)];
  const button = (name: string, on = page) => on.getByRole("button", { name });
  for (const one of [page, other]) await button("Mixer", one).click();
  await button("Listen").click();
  await hearPitch(page, 440);
  const meter = page.getByRole("meter", { name: "Level of high" });
  await until("a sine of 0.1, less 6 dB", async () => (await levelOf(meter)) === -29);

  await button("Mute low").click();
  await pressed(other, "Mute low", true);
  await server.call("Control/Cue", { name: "louder" });
  await hearPitch(page, 1000);
  await other.reload();
  await button("Mixer (some are silenced)", other).click();
  await pressed(other, "Mute low", true);
  await button("Mute low", other).tap();
  await hearPitch(page, 440);
  await reaches(server, "low.mute", { source: "default" });

  await button("Solo high").click();
  await hearPitch(page, 1000);
  await other.getByText("In every room, only high can be heard.").waitFor();
  await type(controlOf(page, "high").box, "-12");
  await until("6 dB less", async () => (await levelOf(meter)) === -35);
  await button("Undo").click();
  await reaches(server, "high.gain_db", { value: -6, source: "scene" });
  await button("Undo").click();
  await hearPitch(page, 440);
  await pressed(other, "Solo high", false);
});

browserTest("Listen has a volume of its own, and a meter", async ({ rig, open }) => {
  const scene = rig.write("tones.toml", TWO_TONES);
  const server = await Server.start(rig, scene, "--set", "low.mute=true");
  const page = await open(server.url);
  await page.getByRole("button", { name: "Listen" }).click();
  await hearPitch(page, 1000);
  const meter = page.getByRole("meter", { name: "What this page plays" });
  const both = async () => [(await heard(page))?.db ?? NaN, await levelOf(meter)];
  let before: number[] = [];
  await until("a steady tone", async () => {
    const last = before;
    before = await both();
    return before.every((db, i) => Math.abs(db - Number(last[i])) < 0.05);
  });

  const volume = page.getByRole("slider", { name: "Listening level" });
  await drag(volume, 0.8, 0.61);
  const db = parseInt((await volume.getAttribute("aria-valuetext")) ?? "");
  assert.ok(db < -9, `the volume is ${db} dB`);
  await until("as much less of both", async () =>
    (await both()).every((now, i) => Math.abs(now - Number(before[i]) - db) < 1.1),
  );
  await reaches(server, "main.volume_db", { source: "default" });

  await page.setViewportSize({ width: 760, height: 900 });
  await page.reload();
  await page.getByRole("button", { name: "Listen" }).click();
  assert.ok(Number((await volume.boundingBox())?.width) > 100, "it has room on a tablet");
  assert.equal(await volume.getAttribute("aria-valuetext"), `${db} dB`);
});

browserTest("the panel's mute and solo leave no trace when lifted", async ({ rig, open }) => {
  const server = await Server.start(rig, rig.write("tones.toml", TWO_TONES));
  const page = await open(`${server.url}#/play/high`);
  for (const name of ["mute", "solo"]) {
    await page.getByLabel("Find a parameter").fill(name);
    await page.getByRole("switch", { name }).click();
    await controlOf(page, name).drivenBy("hand");
    await page.getByRole("switch", { name }).click();
    await reaches(server, `high.${name}`, { value: 0, source: "default" });
  }
});

browserTest("a muted solo is not said to be heard", async ({ rig, open }) => {
  const server = await Server.start(rig, rig.write("tones.toml", TWO_TONES));
  const page = await open(`${server.url}#/play`);
  for (const name of ["Mixer", "Solo low", "Mute low"])
    await page.getByRole("button", { name }).click();
  await page.getByText("Nothing can be heard: low is soloed but muted.").waitFor();
  await page.getByRole("button", { name: "Solo high" }).click();
  await page.getByText("In every room, only high can be heard.").waitFor();
});

browserTest("a strip's state and a long number are shown whole", async ({ rig, open }) => {
  const scene = rig.write("tones.toml", TWO_TONES.replace("gain_db = -6", "gain_db = -0.0001234"));
  const server = await Server.start(rig, scene, "--set", "low.mute=true", "--set", "low.solo=true");
  const fits = (element: Element) => element.scrollWidth <= element.clientWidth;
  for (const device of [DESKTOP, PHONE]) {
    const page = await open(`${server.url}#/play`, device);
    await page.getByRole("button", { name: "Mixer" }).click();
    for (const state of ["muted", "silent"]) {
      const label = page.getByText(state, { exact: true }).first();
      assert.ok((await label.evaluate(fits)) && (await label.locator("..").evaluate(fits)), state);
    }
    assert.ok(await controlOf(page, "high").box.evaluate(fits), "the number");
  }
});
