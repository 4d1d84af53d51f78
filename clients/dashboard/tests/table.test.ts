import assert from "node:assert/strict";

import { range } from "../src/geometry";
import { browserTest, pointIn } from "./rig/browser";
import { PHONE } from "./rig/chromium";
import { type Rig, until } from "./rig/processes";
import { Server } from "./rig/server";

const MARKUP = "<img src=x onerror=alert(1)>";

function serveTable(rig: Rig, lines: string[]): Promise<Server> {
  rig.write("data.csv", lines.join("\n"));
  const scene = `instrument = { name = "data", model = "table", file = "data.csv", paused = true }`;
  return Server.start(rig, rig.write("data.toml", `format = 2\n${scene}`));
}

browserTest("a table's playhead is dragged, and its text stays text", async ({ rig, open }) => {
  const rows = range(5).map((day) => `2024-03-0${day + 1},${10 * day * day},${day % 2},a`);
  const server = await serveTable(rig, [`date,Depth (km),${MARKUP},<b>place</b>`, ...rows]);
  const page = await open(`${server.url}#/play`);
  const lanes = page.getByRole("list", { name: "Columns" }).getByRole("listitem");
  await lanes.filter({ hasText: "0 to 160 km" }).waitFor();
  await lanes.filter({ hasText: MARKUP }).waitFor();
  await page.getByText("How the file was read").click();
  await page.getByRole("listitem").filter({ hasText: "<b>place</b>" }).waitFor();
  assert.equal(await page.locator("main img").count(), 0);

  const playhead = page.getByRole("slider", { name: "Playhead" });
  await page.mouse.move(...(await pointIn(playhead, 0.1, 0.5)));
  await page.mouse.down();
  await page.mouse.move(...(await pointIn(playhead, 0.6, 2)), { steps: 5 });
  await page.mouse.up();
  await server.logged("seek", ({ numbers }) => Math.abs(Number(numbers[0]) - 0.6) < 0.01);
  await page.getByRole("timer").filter({ hasText: "2024-03-03" }).waitFor();
  await lanes.getByText("40 km", { exact: true }).waitFor();

  await playhead.press("End");
  await lanes.getByText("160 km", { exact: true }).waitFor();
  await playhead.press("Home");
  await page.getByRole("button", { name: "Play", exact: true }).click();
  assert.deepEqual((await server.logged("paused")).numbers, [0]);
  await until("the playhead", async () => Number(await playhead.getAttribute("aria-valuenow")) > 0);

  await page.goto(`${server.url}#/monitor`);
  await page.getByRole("region", { name: "Instruments" }).getByText("data").waitFor();
});

browserTest("on a phone, any of 300 columns is found, and a tap seeks", async ({ rig, open }) => {
  const columns = range(300);
  const rows = range(9).map((row) => columns.map((column) => (row * row + column) % 7).join());
  const server = await serveTable(rig, [
    columns.map((column) => `gauge ${column}`).join(),
    ...rows,
  ]);
  const page = await open(`${server.url}#/play`, PHONE);
  const lanes = page.getByRole("list", { name: "Columns" }).getByRole("listitem");
  await lanes.first().waitFor();
  assert.equal(await lanes.count(), 6);
  await page.getByLabel("Find a column").fill("299");
  await page.getByRole("button", { name: "gauge 299" }).tap();

  await page.touchscreen.tap(...(await pointIn(lanes.filter({ hasText: "gauge 299" }), 0.3, 0.7)));
  await page.getByRole("timer").filter({ hasText: "Row 3" }).waitFor();
  await lanes.last().getByText("2", { exact: true }).waitFor();
  assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth));
});
