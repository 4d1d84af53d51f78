import assert from "node:assert/strict";

import type { Overview, Receipt } from "../src/api/types";
import { browserTest, download, pointIn } from "./rig/browser";
import { until } from "./rig/processes";
import { TONE } from "./rig/scenes";
import { Server } from "./rig/server";
import { hearPitch } from "./rig/sound";

browserTest("a logged session is sought, heard, looped, saved and sent", async ({ rig, open }) => {
  // Session 1 is 440 Hz, and from a visitor on 1,000 Hz. Session 2 stays at 440 Hz.
  const server = await Server.start(rig, rig.write("tone.toml", TONE));
  const playUntil = (tick: number) =>
    until(`tick ${tick}`, async () => Number((await server.status()).tick) > tick);
  await playUntil(1200);
  const { tick } = await server.call<Receipt>("Sensors/PublishEvent", { sensor: "entrance" });
  await playUntil(Number(tick) + 1200);
  await server.stop("SIGTERM");
  await server.start();

  const page = await open(`${server.url}#/replay`);
  const button = (name: string) => page.getByRole("button", { name, exact: true });
  await page.getByRole("link", { name: /№ 1 .* 1 visitor/ }).click();
  await page.getByText("Visitor at entrance").waitFor();
  const timeline = page.getByRole("img", { name: "Loudness, events and combinations" });
  const moment = page.getByRole("region", { name: "This moment" });
  const { session } = await server.call<Overview>("Archive/GetOverview", { session: 1 });
  const fromVisit = (ticks: number) =>
    pointIn(timeline, (Number(tick) + ticks) / Number(session?.endTick), 0.5);
  await page.mouse.click(...(await fromVisit(500)));
  await moment.getByText("Combination 1").waitFor();
  await page.getByRole("slider", { name: "Position" }).press("Home");
  await moment.getByText("Combination 0").waitFor();

  await page.mouse.move(...(await fromVisit(-1000)));
  await page.mouse.down();
  await page.mouse.move(...(await fromVisit(1000)), { steps: 2 });
  await page.mouse.up();
  for (const name of ["Loop", "Listen", "Play"]) await button(name).click();
  await hearPitch(page, 1000);
  await hearPitch(page, 440);
  await button("Pause").click();
  const live = await server.status();
  assert.deepEqual([live.session?.replay, live.instruments[0]?.combination], [false, 0]);

  const events = await download(page, page.getByRole("link", { name: "Events, CSV" }));
  assert.match(events.toString(), new RegExp(`${tick},.*distance`));
  const sound = page.getByRole("link", { name: /^Sound/ });
  const { searchParams } = new URL((await sound.getAttribute("href")) ?? "", server.url);
  const ticks = Number(searchParams.get("toTick")) - Number(searchParams.get("fromTick"));
  const header = (await download(page, sound)).length - ticks * 48 * 2 * 4;
  assert.ok(ticks > 1000 && header > 0 && header < 1000, "stereo floats for just the selection");

  // A replay of the session that is still growing never ends by itself.
  await page.getByRole("link", { name: /№ 2/ }).click();
  await page.getByText("Nothing has happened yet").waitFor();
  await button("Send to the rooms").click();
  await page.getByText("The rooms are hearing a replay of session 2").waitFor();
  await button("Return to live").click();
  await until("the live session", async () => (await server.status()).session?.replay === false);
});
