import assert from "node:assert/strict";

import { browserTest, download, type } from "./rig/browser";
import { DESKTOP, PHONE } from "./rig/chromium";
import { playUntil, redate, visit } from "./rig/history";
import { Server } from "./rig/server";
import { hearPitch } from "./rig/sound";

const DOORS = `
format = 1
room = [{ name = "hall", ring = 2 }]
instrument = [{ name = "tone", model = "standard-map", k = 0, frequency_hz = 440 }]
sensor = [
  { name = "entrance", kind = "distance", recover_ms = 0 },
  { name = "garden", kind = "distance", recover_ms = 0 },
]
`;

browserTest("a curator counts a month's visitors, and saves its busiest minutes", async (test) => {
  const { rig } = test;
  const playing = await Server.start(rig, rig.write("doors.toml", DOORS));
  const ticks: number[] = [];
  for (const sensor of ["entrance", "entrance", "garden", "entrance"]) {
    ticks.push(await visit(playing, sensor));
    if (ticks.length === 3) await playUntil(playing, Math.max(...ticks) + 2000);
  }
  await playing.stop("SIGTERM");
  const last = Math.max(...ticks);
  redate(rig, 1, [
    [0, "2026-03-29T00:10+01:00"],
    [last - 100, "2026-03-30T12:00+02:00"],
    [last, "2026-04-02T12:00+02:00"],
  ]);
  const server = await Server.start(rig, "doors.toml", "--secure");
  const invitation = rig.run("invite", "viewer", "--address", server.address).trim();
  const page = await test.open(server.url, { ...DESKTOP, timezoneId: "Europe/Oslo" });
  const link = (name: string | RegExp) => page.getByRole("link", { name, exact: true });
  test.expectErrors(/status of 401/);
  await type(page.getByLabel("Invitation or token"), invitation);
  await link("visitors").click();
  await page.getByText("Hours and days are in Europe/Oslo").waitFor();

  await page.getByLabel("Go to a day").fill("2026-04-02");
  await link(/^12:00: 1 visitor at entrance, 0 visitors at garden/).waitFor();
  await link("Month").click();
  await page.getByRole("heading", { name: "April 2026" }).waitFor();
  await link("Earlier").click();
  await page.getByRole("button", { name: "2 visitors at entrance" }).waitFor();
  await link(/30 March: 0 visitors at entrance/).waitFor();
  await page.getByRole("img", { name: /31 March: not logged$/ }).waitFor();
  const command = ["sessions", "visitors", "2026-03", "--time-zone", "Europe/Oslo", "--csv"];
  assert.equal(
    (await download(page, link("Counts, CSV"))).toString(),
    rig.run(...command, "--db", "log.db"),
  );

  // Summer time began on that day.
  await link(/29 March: 2 visitors at entrance, 1 visitor at garden/).click();
  await link(/^00:00: 2 visitors at entrance/).waitFor();
  assert.equal(await page.locator(".visitor-chart li").count(), 23);
  const busiest = page.getByRole("region", { name: "The busiest minutes" });
  await busiest.getByText("2 at entrance, 1 at garden").waitFor();
  await page.getByRole("button", { name: "1 visitor at garden" }).click();
  await busiest.getByText(/^1 visitor in/).waitFor();
  await page.getByRole("region", { name: "The loudest minutes" }).getByText(/ dB/).waitFor();

  await page.setViewportSize(PHONE.viewport);
  await page.getByText("As a table").click();
  await page.getByRole("row", { name: "03:00 not logged – –" }).waitFor();
  const width = await page.evaluate(() => document.documentElement.scrollWidth);
  assert.equal(width, PHONE.viewport.width);

  const flac = await download(
    page,
    busiest.getByRole("link", { name: /^FLAC of .*29 Mar, 00:10/ }),
  );
  assert.deepEqual(
    [flac.toString("ascii", 0, 4), flac.readUInt32BE(22)],
    ["fLaC", 48 * (last - 100)],
  );
  await busiest.getByRole("link", { name: /^Replay/ }).click();
  await page.getByRole("button", { name: "Loop" }).click();
  await page.getByRole("button", { name: "Play" }).click();
  await hearPitch(page, 440);
  assert.equal(await page.getByRole("textbox", { name: "From" }).inputValue(), "00:10:00");
  const events = (await download(page, link("Events, CSV"))).toString();
  assert.match(events, /T00:10:\S+\+01:00,distance,tone/);

  const busy = { status: 429, json: { code: 8, message: "too many downloads" } };
  await page.route(/download/, (route) => route.fulfill(busy), { times: 1 });
  test.expectErrors(/429/);
  await link("Sound, FLAC").click();
  await page.getByRole("alert").getByText("too many downloads").waitFor();

  await link("See the whole day").click();
  await page.getByRole("heading", { name: /29 March 2026/ }).waitFor();
  await page.goto(`${server.url}#/visitors/2026-03-28?zone=UTC`);
  await link(/^23:00: 2 visitors at entrance/).waitFor();
  await page.goto(`${server.url}#/visitors/2025`);
  await page.getByText("Nothing of this time is in the log, so the count is unknown").waitFor();
});
