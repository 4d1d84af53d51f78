import assert from "node:assert/strict";
import { join } from "node:path";

import type { Page } from "playwright-core";

import { browserTest, pointIn, type } from "./rig/browser";
import { PHONE } from "./rig/chromium";
import { until } from "./rig/processes";
import { SCRATCH, STRING, TONE } from "./rig/scenes";
import { Server } from "./rig/server";

/** The middle of the 3-D view, once it is being drawn. */
async function middleParticle(page: Page): Promise<[number, number]> {
  await page.getByText(/\d fps/).waitFor();
  return pointIn(page.getByLabel("The lattice in 3-D"), 0.5, 0.5);
}

browserTest("a dragged particle is in the log, and so are CHON's keys", async ({ rig, open }) => {
  const server = await Server.start(rig, rig.write("string.toml", STRING));
  const page = await open(`${server.url}#/play/web`);
  const [x, y] = await middleParticle(page);
  await page.mouse.move(x, y);
  await page.mouse.down();
  await page.mouse.move(x + 40, y - 40, { steps: 4 });
  const drag = await server.logged("drag", ({ numbers: [along = 0] }) => along > 0.3);
  assert.equal(drag.item, 2);
  assert.deepEqual(drag.numbers.slice(1), [0, 0], "it is free to move along x only");
  await page.mouse.up();
  assert.equal((await server.logged("release")).item, 2);

  // With two more, the third is in the middle.
  await type(page.getByRole("textbox", { name: "nx", exact: true }), "5");
  await until("the new middle particle", async () => {
    await page.mouse.click(x, y);
    return server.inputs("drag").some(({ item }) => item === 3);
  });

  await page.getByLabel("The lattice in 3-D").press("r");
  await server.logged("kick");
  await page.keyboard.press("p");
  assert.deepEqual((await server.logged("paused")).numbers, [1]);
  await page.keyboard.press("g");
  await page.getByRole("group", { name: "Controls" }).waitFor({ state: "hidden" });

  const springs = page.getByLabel("Stiffness of each gap");
  await springs.press("ArrowRight");
  await springs.press("ArrowUp");
  const stiffer = await server.logged("stiffness", ({ numbers: [value = 0] }) => value > 1);
  assert.equal(stiffer.item, 2);
});

browserTest("a finger's particle is released when the browser goes away", async (visit) => {
  const server = await Server.start(visit.rig, visit.rig.write("string.toml", STRING));
  const page = await visit.open(`${server.url}#/play/web`, PHONE);
  const [x, y] = await middleParticle(page);
  const screen = await page.context().newCDPSession(page);
  await screen.send("Input.dispatchTouchEvent", { type: "touchStart", touchPoints: [{ x, y }] });
  const touchPoints = [{ x: x - 40, y }];
  await screen.send("Input.dispatchTouchEvent", { type: "touchMove", touchPoints });
  await server.logged("drag", ({ item, numbers: [along = 0] }) => item === 2 && along < -0.3);

  visit.expectErrors(/net::ERR_/);
  await page.context().setOffline(true);
  assert.equal((await server.logged("release")).item, 2);
});

browserTest("parameters change, and are kept as a preset and a scene", async ({ rig, open }) => {
  const server = await Server.start(rig, "quicksand");
  const page = await open(`${server.url}#/play`);
  const depth = page.getByRole("textbox", { name: "b", exact: true });
  await type(depth, "101");
  await page.getByRole("alert").getByText("b takes a number from 0 to 100").waitFor();
  await type(depth, "2.5");
  await server.logged("b");
  assert.deepEqual(
    server.inputs("b").map(({ numbers }) => numbers),
    [[2.5]],
  );

  await type(page.getByLabel("Name of a new preset"), "shallow");
  const preset = page.getByRole("button", { name: "shallow", exact: true });
  await preset.waitFor();
  await page.getByRole("slider", { name: "b", exact: true }).press("ArrowRight");
  await server.logged("b", ({ numbers: [value = 0] }) => value > 2.5);
  await preset.click();
  await until("the preset's value", async () => (await depth.inputValue()) === "2.5");

  const download = page.waitForEvent("download");
  await page.getByRole("button", { name: "Export scene" }).click();
  await (await download).saveAs(join(rig.folder, "exported.toml"));
  const trace = (...scene: string[]) => rig.run("trace", ...scene, "--steps", "20");
  assert.equal(trace("exported.toml"), trace("quicksand", "--set", "sand.b=2.5"));
});

browserTest("a click on the Poincaré section picks an orbit", async ({ rig, open }) => {
  const server = await Server.start(rig, rig.write("tone.toml", TONE));
  const page = await open(`${server.url}#/play/tone`);
  await page.getByText("440 Hz, near A4").waitFor();
  await type(page.getByRole("textbox", { name: "Largest p" }), "0.1");
  const section = page.getByRole("application", { name: "Poincaré section" });
  await page.mouse.click(...(await pointIn(section, 0.5, 0.25)));
  const [, p = 0] = (await server.logged("orbit")).numbers;
  assert.ok(Math.abs(p - 0.05) < 0.001, `p is ${p}`);
  await page.getByText(/kHz, near D6/).waitFor();
  await page.getByText("Rotating").waitFor();
});

browserTest("the pad and a gamepad play the scratch", async ({ rig, open }) => {
  const server = await Server.start(rig, rig.write("scratch.toml", SCRATCH));
  const page = await open(`${server.url}#/play/nail`);
  const near = (wanted: number) =>
    server.logged("lambda", ({ numbers: [value = 0] }) => Math.abs(value - wanted) < 0.002);
  await page.mouse.click(...(await pointIn(page.getByLabel(/^Pad/), 0.5, 0.5)));
  await near(0.85);
  await server.logged("dx");
  await page.getByText("order").waitFor();

  // Chromium has no way to plug in a gamepad, so this one stands in for the browser's own.
  const holdStick = (axes: number[]) =>
    page.evaluate((at) => {
      navigator.getGamepads = () => [{ id: "a test stick", axes: at } as unknown as Gamepad];
    }, axes);
  await holdStick([0, 0]);
  await page.getByText("a test stick").waitFor();
  await holdStick([0.8, 0]);
  await near(0.97);
  await page.getByText(/: chaos/).waitFor();
});
