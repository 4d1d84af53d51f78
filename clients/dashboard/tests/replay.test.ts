import assert from "node:assert/strict";

import type { Page } from "playwright-core";

import type { Overview } from "../src/api/types";
import { browserTest, download, pointIn, type } from "./rig/browser";
import { DESKTOP, PHONE } from "./rig/chromium";
import { playUntil, redate, visit } from "./rig/history";
import { type Rig, until } from "./rig/processes";
import { TONE } from "./rig/scenes";
import { Server } from "./rig/server";
import { hearPitch } from "./rig/sound";
import { Touchscreen } from "./rig/touch";

const IN_OSLO = { timezoneId: "Europe/Oslo" };

browserTest("a logged session is sought, heard, looped, saved and sent", async ({ rig, open }) => {
  // Session 1 is 440 Hz, and from a visitor on 1,000 Hz. Session 2 stays at 440 Hz.
  const server = await Server.start(rig, rig.write("tone.toml", TONE));
  await playUntil(server, 1200);
  const tick = await visit(server);
  await playUntil(server, tick + 1200);
  await server.stop("SIGTERM");
  await server.start();

  const page = await open(`${server.url}#/replay`);
  const button = (name: string) => page.getByRole("button", { name, exact: true });
  await page.getByRole("link", { name: /№ 1 .* 1 visitor/ }).click();
  await page.getByText("Presence at entrance").waitFor();
  const timeline = page.getByRole("img", { name: "Loudness, events and combinations" });
  const moment = page.getByRole("region", { name: "This moment" });
  const { session } = await server.call<Overview>("Archive/GetOverview", { session: 1 });
  const fromVisit = (ticks: number) =>
    pointIn(timeline, (tick + ticks) / Number(session?.endTick), 0.5);
  await page.mouse.click(...(await fromVisit(500)));
  await moment.getByText("Combination 1").waitFor();
  await page.getByRole("slider", { name: "Position" }).press("Home");
  await moment.getByText("Combination 0").waitFor();

  await page.mouse.move(...(await fromVisit(-1000)));
  await page.mouse.down();
  await page.mouse.move(...(await fromVisit(1000)), { steps: 2 });
  await page.mouse.up();
  for (const name of ["Loop", "Play"]) await button(name).click();
  await hearPitch(page, 1000);
  await hearPitch(page, 440);
  await button("Pause").click();
  const live = await server.status();
  assert.deepEqual([live.session?.replay, live.instruments[0]?.combination], [false, 0]);

  const events = await download(page, page.getByRole("link", { name: "Events, CSV" }));
  assert.match(events.toString(), new RegExp(`${tick},.*distance`));
  const sound = page.getByRole("link", { name: /^Sound, WAV/ });
  const { searchParams } = new URL((await sound.getAttribute("href")) ?? "", server.url);
  const ticks = Number(searchParams.get("toTick")) - Number(searchParams.get("fromTick"));
  const header = (await download(page, sound)).length - ticks * 48 * 2 * 4;
  assert.ok(ticks > 1000 && header > 0 && header < 1000, "stereo floats for just the selection");
  const flac = await download(page, page.getByRole("link", { name: "Sound, FLAC" }));
  assert.deepEqual([flac.toString("ascii", 0, 4), flac.readUInt32BE(22)], ["fLaC", ticks * 48]);

  // A replay of the session that is still growing never ends by itself.
  await page.getByRole("link", { name: /№ 2/ }).click();
  await page.getByText("Nothing has happened yet").waitFor();
  await button("Send to the rooms").click();
  await page.getByText("The rooms are hearing a replay of session 2").waitFor();
  await button("Return to live").click();
  await until("the live session", async () => (await server.status()).session?.replay === false);
});

/** Session 1 has 440 Hz for two seconds on 1 March. On 3 March it goes on, and soon has 1,000 Hz. */
async function serveTwoDays(rig: Rig): Promise<Server> {
  const server = await Server.start(rig, rig.write("tone.toml", TONE));
  await playUntil(server, 2000);
  const tick = await visit(server);
  await playUntil(server, tick + 3000);
  await server.stop("SIGTERM");
  redate(rig, 1, [
    [0, "2026-03-01T23:59:59+01:00"],
    [2000, "2026-03-03T10:00+01:00"],
    [tick, "2026-03-03T14:30+01:00"],
  ]);
  await server.start();
  return server;
}

const field = (page: Page, name: string) => page.getByRole("textbox", { name, exact: true });
const shows = (page: Page, name: string, text: string) =>
  until(`${name} to be ${text}`, async () => (await field(page, name).inputValue()) === text);

browserTest("dates, typed times and links lead to their moments", async ({ rig, open }) => {
  const server = await serveTwoDays(rig);
  const permissions = ["clipboard-read", "clipboard-write"];
  const page = await open(`${server.url}#/replay`, { ...DESKTOP, ...IN_OSLO, permissions });
  const button = (name: string) => page.getByRole("button", { name, exact: true });
  const alerted = (words: RegExp) => page.getByRole("alert").getByText(words).waitFor();

  await page.getByLabel("Go to a day").fill("2026-03-03");
  await shows(page, "Time", "10:00:00");
  await page.getByText(/3 March 2026 · Europe\/Oslo/).waitFor();
  await page.getByLabel("Go to a day").fill("2026-02-27");
  await page.getByText("Nothing played on that day").waitFor();

  await type(field(page, "Time"), "12:00");
  await alerted(/not playing at 12:00:00 on Tuesday/);
  await type(field(page, "Time"), "noon");
  await alerted(/Type a time such as 14:30/);
  await type(field(page, "From"), "14:30");
  await type(field(page, "To"), "14.30.02");
  await type(field(page, "Time"), "2026-03-02 00:00");
  await shows(page, "Time", "00:00:00");
  await button("Copy link").click();
  await page.getByText("Copied").waitFor();
  const link = await page.evaluate(() => navigator.clipboard.readText());
  assert.match(link, /#\/replay\/1\?at=1&from=[\d.]+&to=[\d.]+$/);

  // The link means the same moments in another zone.
  const other = await open(link, { ...DESKTOP, timezoneId: "UTC" });
  await shows(other, "Time", "23:00:00");
  await shows(other, "From", "13:30:00");
  await shows(other, "To", "13:30:02");
  await other.goto(`${server.url}#/replay/1?at=9999`);
  await other.getByRole("alert").getByText("past the session's end").waitFor();
  await other.close();

  // The playhead is before the selection, and Listen is off.
  const span = new URLSearchParams(link.split("?")[1]);
  const [from, to] = ["from", "to"].map((end) => String(Math.round(1000 * Number(span.get(end)))));
  const watch = page.waitForRequest((request) => !!request.postData()?.includes('"listen"'));
  await page.keyboard.press("Space");
  assert.match((await watch).postData() ?? "", new RegExp(`"fromTick":"${from}","toTick":"${to}"`));
  await button("Play").waitFor();
  await button("Loop").click();
  await page.keyboard.press("Space");
  await hearPitch(page, 1000);
  await page.keyboard.press("Space");
  await button("Play").waitFor();
  assert.equal(await button("Loop").getAttribute("aria-pressed"), "true");

  await page.getByRole("slider", { name: "Position" }).press("Home");
  await button("Send to the rooms").click();
  await until("the replay", () => rig.output.includes("the rooms hear session 1"));
  assert.match(rig.output, new RegExp(`the rooms hear session 1 from tick ${from}\\b`));
  await page.getByRole("link", { name: "monitor" }).click();
  await page.getByRole("button", { name: "Listen", pressed: false }).waitFor();
});

browserTest("a finger scrolls over the timeline without seeking", async ({ rig, open }) => {
  const server = await serveTwoDays(rig);
  const page = await open(`${server.url}#/replay/1`, { ...PHONE, ...IN_OSLO });
  const screen = await Touchscreen.of(page);
  const timeline = page.getByRole("img", { name: "Loudness, events and combinations" });
  await page.locator(".instrument-view[aria-busy=false]").waitFor();
  for (const target of [timeline, page.getByRole("slider", { name: "Position" })]) {
    const start = await pointIn(target, 0.8, 0.5);
    const before = await page.evaluate(() => scrollY);
    await screen.stroke(start, [-8, -9], [-14, -30], [-20, -60]);
    await until("the page to scroll", async () => (await page.evaluate(() => scrollY)) > before);
    assert.equal(await field(page, "Time").inputValue(), "23:59:59");
    assert.equal(await field(page, "From").inputValue(), "");
  }
  await until("a stroke sideways to select", async () => {
    await screen.stroke(await pointIn(timeline, 0.3, 0.5), [20, 1], [60, 2], [120, 2]);
    return field(page, "From").inputValue();
  });
});
