import assert from "node:assert/strict";

import { browserTest, type } from "./rig/browser";
import { PHONE } from "./rig/chromium";
import { kill, until } from "./rig/processes";
import { TONE } from "./rig/scenes";
import { Server } from "./rig/server";
import { heard, hearPitch } from "./rig/sound";

browserTest("a killed node raises an alarm, on a phone's first screen", async ({ rig, open }) => {
  const server = await Server.start(rig, rig.write("tone.toml", TONE));
  const node = server.startNode("cellar");
  const page = await open(server.url, PHONE);
  await page.getByRole("heading", { name: "All is well" }).waitFor();

  await type(page.getByLabel("Latency trim of cellar"), "12,5");
  await until("the trim", async () => (await server.status()).nodes[0]?.trimMs === 12.5);

  await kill(node);
  const alarm = page.getByRole("list", { name: "Alarms" }).getByText("cellar").first();
  await alarm.waitFor();
  await page.getByRole("heading", { name: /attention/ }).waitFor();
  await page.evaluate(() => scrollTo(0, 0));
  const box = await alarm.boundingBox();
  assert.ok(box && box.y + box.height < PHONE.viewport.height);
});

browserTest("a closed room says so, and can be opened", async ({ rig, open }) => {
  const scene = `room = { name = "hall", fade_s = 0 }
    instrument = { model = "scratch" }
    hours.open = { dates = ["2001-01-01"], from = "10:00", to = "11:00" }`;
  const server = await Server.start(rig, rig.write("closed.toml", scene));
  server.startNode("cellar");
  const page = await open(server.url, PHONE);
  const hall = page.getByRole("region", { name: "hall" });
  await page.getByRole("heading", { name: "No alarms, but hall is closed" }).waitFor();
  await hall.getByText("closed", { exact: true }).waitFor();

  await hall.getByRole("button", { name: "Open hall" }).click();
  await page.getByRole("heading", { name: "All is well" }).waitFor();
  await until("sound", async () => ((await server.status()).roomLevels["hall"] ?? 0) > 0.001);
  await server.call("Control/Set", { assignments: [{ parameter: "scratch.solo", number: 1 }] });
  await page.getByRole("heading", { name: "No alarms, but scratch is soloed" }).waitFor();
  await hall.getByRole("button", { name: "Close hall" }).click();
  await hall.getByText("closed", { exact: true }).waitFor();
});

browserTest("each node shows its device and its speakers' outputs", async ({ rig, open }) => {
  const scene = `room = { name = "hall", ring = 5, groups = { rear = [2, 5], rest = [1, 3, 4] } }
    instrument = { model = "scratch" }`;
  const server = await Server.start(rig, rig.write("wired.toml", scene));
  server.startNode("a", "--group", "rear");
  server.startNode("b", "--group", "rest", "--fold", "2");
  const nodes = (await open(server.url, PHONE)).getByRole("region", { name: "Nodes" });
  await nodes.getByText("3 speakers, mixed down to outputs 1 and 2").waitFor();
  const outputs = nodes.getByRole("list", { name: "Outputs of hall" }).getByRole("listitem");
  await outputs.first().waitFor();
  assert.deepEqual(await outputs.allTextContents(), ["2 → 1", "5 → 2"]);
  assert.equal(await nodes.getByText("device file").count(), 2);
});

browserTest("each sensor shows in its own unit", async ({ rig, open }) => {
  const sensors = [
    '{ name = "outside", kind = "value", unit = "<b>°C", range = [-10, 35] }',
    '{ name = "hall", kind = "switch" }',
    '{ name = "door" }',
  ];
  const scene = `sensor = [${sensors.join()}]\ninstrument = { model = "scratch" }`;
  const server = await Server.start(rig, rig.write("sensors.toml", scene));
  const page = await open(server.url, PHONE);
  await page.getByRole("heading", { name: "hall no reading" }).waitFor();
  const readings = Object.entries({ outside: -5.25, hall: 1, door: 87 });
  await server.call("Sensors/PublishReadings", {
    readings: readings.map(([sensor, value]) => ({ sensor, value })),
  });
  for (const name of ["door 87 cm", "outside -5.25 <b>°C", "hall on"]) {
    await page.getByRole("heading", { name }).waitFor();
  }
});

browserTest(
  "Listen plays the piece, and the monitor's controls change it",
  async ({ rig, open }) => {
    const server = await Server.start(rig, rig.write("tone.toml", TONE));
    const page = await open(server.url);
    await page.getByText("<b>a tone</b> & <img src=nowhere>").waitFor();
    await page.getByRole("button", { name: "Listen" }).click();
    await hearPitch(page, 440);

    await page.getByRole("button", { name: "Next combination of tone" }).click();
    await hearPitch(page, 1000);
    await page.getByRole("region", { name: "Recent events" }).getByText("Operator").waitFor();

    await type(page.getByRole("textbox", { name: "Volume" }), "-6");
    assert.deepEqual((await server.logged("volume_db")).numbers, [-6]);
    await page.getByRole("button", { name: "Mute" }).click();
    await until("silence", async () => !(await heard(page)));
    await page.getByRole("button", { name: "Identify" }).click();
    await server.logged("identify");

    await page.getByText("Speaker trims").click();
    await page.getByRole("button", { name: "Next speaker" }).click();
    await type(page.getByRole("textbox", { name: "Delay" }), "2.9");
    const { item, numbers } = await server.logged("speaker_delay_ms");
    assert.deepEqual([item, numbers], [2, [2.9]]);
  },
);

browserTest("old data is not shown as live, and the page reconnects", async (visit) => {
  const server = await Server.start(visit.rig, visit.rig.write("tone.toml", TONE));
  server.startNode("cellar");
  const page = await visit.open(server.url);
  const loudest = async () => {
    const meters = await page.getByRole("meter").all();
    const levels = meters.map(async (meter) => Number(await meter.getAttribute("aria-valuenow")));
    return Math.max(...(await Promise.all(levels)));
  };
  await until("the meters to rise", async () => (await loudest()) > -40);

  visit.expectErrors(/net::ERR_/);
  await server.stop("SIGKILL");
  await page.getByRole("heading", { name: "No contact with the server" }).waitFor();
  assert.equal(await loudest(), -60);
  assert.equal(await page.getByRole("button", { name: "Mute" }).count(), 0);

  await server.start();
  await page.getByRole("heading", { name: "All is well" }).waitFor();
  await until("the meters to rise again", async () => (await loudest()) > -40);
});
