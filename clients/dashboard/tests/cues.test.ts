import assert from "node:assert/strict";

import { browserTest } from "./rig/browser";
import { PHONE } from "./rig/chromium";
import { CUED, HUM } from "./rig/scenes";
import { Server } from "./rig/server";
import { hearPitch } from "./rig/sound";

browserTest("Go fires the standby cue, and Fire any other", async ({ rig, open }) => {
  const server = await Server.start(rig, rig.write("cued.toml", CUED));
  const page = await open(`${server.url}#/play`);
  const cues = page.getByRole("region", { name: "Cues" });
  const button = (name: string) => page.getByRole("button", { name, exact: true });
  const row = (name: string) => cues.getByRole("listitem").filter({ has: button(`Fire ${name}`) });
  await cues.getByRole("img", { name: "from 0:00 to 2:00:00" }).getByText("dusk").waitFor();
  await row("dusk")
    .getByText(/^in 5\d:\d\d$/)
    .waitFor();
  await row("guest").getByText(/door/).waitFor();

  await button("Listen").click();
  await button("Go: lift").click();
  await hearPitch(page, 1000);
  await cues.getByText("Last: lift").waitFor();
  await row("echo")
    .getByText(/^in 1\d:\d\d$/)
    .waitFor();
  await button("Go: sink").waitFor();
  await button("Fire dusk").click();
  await cues.getByRole("list", { name: "Running fades" }).getByText("hum.base → 110").waitFor();

  await page.getByRole("link", { name: "monitor" }).click();
  await page.getByRole("region", { name: "Recent events" }).getByText("Cue dusk").waitFor();

  // This server was started without --edit.
  assert.equal(await page.getByRole("link", { name: "edit" }).count(), 0);
  await page.goto(`${server.url}#/edit`);
  await page.getByText(/does not allow editing.*--edit/).waitFor();
});

browserTest("a phone shows no cues, a fade, or a hundred cues", async ({ rig, open }) => {
  const scene = `${HUM}[[preset]]\nname = "low"\nset = { hum.base = 110 }\n`;
  const server = await Server.start(rig, rig.write("hum.toml", scene), "--edit");
  const page = await open(`${server.url}#/play`, PHONE);
  await page.getByLabel("Fade to a preset").selectOption("in 5 min");
  assert.equal(await page.getByRole("region", { name: /Cues|Fades/ }).count(), 0);
  await page.getByRole("button", { name: "low", exact: true }).click();
  await page.getByRole("region", { name: "Fades" }).getByText("hum.base → 110").waitFor();

  const cue = (n: number) => `[[cue]]\nname = "cue-number-${n}"\nat_s = "${n}h"\npreset = "low"\n`;
  await server.edit(scene + Array.from({ length: 100 }, (_, n) => cue(n + 1)).join(""));
  await page.getByRole("link", { name: "edit" }).click();
  await page.getByText("No mistakes.").waitFor();
  await page.getByText("100 cues").click();
  await page.getByRole("button", { name: "Fire cue-number-100" }).click();
  await page.getByText("Last: cue-number-100").waitFor();
  const box = await page.getByRole("region", { name: "Cues" }).boundingBox();
  assert.ok(box && box.height < 0.6 * PHONE.viewport.height, "the list scrolls by itself");
  assert.equal(
    await page.evaluate(() => document.documentElement.scrollWidth),
    PHONE.viewport.width,
  );
});
