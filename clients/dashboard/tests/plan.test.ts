import assert from "node:assert/strict";

import type { Locator, Page } from "playwright-core";

import { browserTest, pointIn, type } from "./rig/browser";
import { PHONE } from "./rig/chromium";
import { unfold } from "./rig/controls";
import { until } from "./rig/processes";
import { DOME } from "./rig/scenes";
import { Server } from "./rig/server";
import { balance, hearPitch } from "./rig/sound";

/** The middle of what is drawn in a lone voice's blue, in shares of the picture from its top left. */
function voiceIn(canvas: Locator): Promise<[number, number]> {
  return canvas.evaluate((element: HTMLCanvasElement): [number, number] => {
    const { width, height } = element;
    const data = element.getContext("2d")?.getImageData(0, 0, width, height).data ?? [];
    let [x, y, count] = [0, 0, 0];
    for (let i = 0; i < data.length; i += 4) {
      const [red = 0, , blue = 0, alpha = 0] = data.slice(i, i + 4);
      if (alpha < 200 || blue < red + 40) continue;
      [x, y, count] = [x + ((i / 4) % width), y + i / 4 / width, count + 1];
    }
    return [x / count / width, y / count / height];
  });
}

async function seeVoice(canvas: Locator, where: string, is: (x: number, y: number) => boolean) {
  await until(`the voice ${where}`, async () => is(...(await voiceIn(canvas))));
}

async function hearAt(page: Page, side: "left" | "right"): Promise<void> {
  const sign = side === "right" ? 1 : -1;
  await until(`the tone at the ${side}`, async () => sign * (await balance(page)) > 4);
}

browserTest("a voice is drawn where it is, without WebGL too", async ({ rig, open }) => {
  const server = await Server.start(rig, rig.write("dome.toml", DOME));
  const page = await open(`${server.url}#/play`);
  await page.evaluate(() => {
    const { prototype } = HTMLCanvasElement;
    const real = Reflect.get(prototype, "getContext") as (kind: string) => unknown;
    Reflect.set(prototype, "getContext", function (this: HTMLCanvasElement, kind: string) {
      return kind === "2d" ? real.call(this, kind) : null;
    });
  });
  await page.getByRole("button", { name: "Show room" }).click();
  const canvas = page.getByRole("group", { name: "Plan of dome" }).locator("canvas");
  await seeVoice(canvas, "at the right", (x, y) => x > 0.6 && Math.abs(y - 0.5) < 0.05);

  await page.getByRole("button", { name: "3-D" }).click();
  const [x, y] = await pointIn(canvas, 0.3, 0.5);
  await page.mouse.move(x, y);
  await page.mouse.down();
  await page.mouse.move(x + 350, y, { steps: 3 });
  await page.mouse.up();
  await seeVoice(canvas, "at the left, from the front", (x) => x < 0.4);
  await unfold(page, "Space");
  await type(page.getByRole("textbox", { name: "elevation", exact: true }), "90");
  await seeVoice(canvas, "overhead", (x, y) => Math.abs(x - 0.5) < 0.05 && y < 0.3);

  await page.getByRole("link", { name: "replay" }).click();
  await page.getByRole("button", { name: "Rooms", exact: true }).click();
  await page.getByRole("button", { name: "Play", exact: true }).click();
  await seeVoice(canvas, "at the right, as it was", (x) => x > 0.6);
});

browserTest("with gaps among the outputs, the right speaker is trimmed", async ({ rig, open }) => {
  const server = await Server.start(rig, rig.write("dome.toml", DOME));
  const page = await open(server.url);
  const level = async (name: string) =>
    Number(await page.getByRole("meter", { name }).getAttribute("aria-valuenow"));
  await until("speaker 5 to sound", async () => (await level("Speaker 5")) > -35);
  assert.equal(await level("Speaker 9"), -60);

  await page.getByText("Speaker trims").click();
  await page.getByRole("button", { name: "Next speaker" }).click();
  await type(page.getByRole("textbox", { name: "Gain" }), "-30");
  assert.equal((await server.logged("speaker_gain_db")).item, 5);
  await until("speaker 5 to fall", async () => (await level("Speaker 5")) < -36);
  const trimmed = page.getByRole("option", { name: "-30 dB" });
  assert.equal(await trimmed.textContent(), "5 · 90° right, 3 m · -30 dB");

  // The speaker overhead is in the middle of the plan.
  await page.mouse.click(
    ...(await pointIn(page.getByRole("img", { name: "dome from" }), 0.5, 0.48)),
  );
  await page.getByRole("button", { name: "Sound speaker 10" }).click();
  await until("speaker 10 to sound", async () => (await level("Speaker 10")) > -50);
});

browserTest("the listener turns and walks, and stays there after a break", async (visit) => {
  const server = await Server.start(visit.rig, visit.rig.write("dome.toml", DOME));
  const page = await visit.open(server.url);
  await page.getByRole("button", { name: "Listen" }).click();
  await hearAt(page, "right");
  const watches: string[] = [];
  page.on("request", (sent) => sent.url().endsWith("/Watch") && watches.push(sent.url()));

  const [x, y] = await pointIn(page.getByRole("slider", { name: "Facing" }), 0.5, 0.5);
  await page.mouse.move(x, y);
  await page.mouse.down();
  await page.mouse.move(x, y + 150, { steps: 2 });
  await page.mouse.up();
  await page.getByText("At the centre, facing back").waitFor();
  await hearAt(page, "left");
  await page.getByRole("button", { name: "Back to the centre" }).click();
  await hearAt(page, "right");

  const head = page.getByRole("application", { name: "Listener" });
  for (const key of ["ArrowUp", "ArrowUp", "Shift+ArrowLeft", "Shift+ArrowLeft"])
    await head.press(key);
  for (let turns = 0; turns < 12; turns++) await head.press("ArrowRight");
  await page.getByText("0.5 m left, 0.5 m forward, facing back").waitFor();
  await hearAt(page, "left");
  assert.deepEqual(watches, [], "the sound should not have been broken off");

  visit.expectErrors(/net::ERR_/);
  await server.stop("SIGKILL");
  await until("silence", async () => (await balance(page)) === 0);
  await server.start();
  await hearAt(page, "left");

  await page.getByLabel("Listen on").selectOption("plain stereo");
  await hearAt(page, "right");
  assert.equal(await head.count(), 0);
});

browserTest("a finger walks the listener, and does not scroll the page", async ({ rig, open }) => {
  const server = await Server.start(rig, rig.write("dome.toml", DOME));
  const page = await open(server.url, PHONE);
  await page.getByRole("button", { name: "Listen" }).tap();
  const [x, y] = await pointIn(page.getByRole("application", { name: "Listener" }), 0.5, 0.5);
  const device = await page.context().newCDPSession(page);
  const touch = (type: "touchStart" | "touchMove" | "touchEnd", ...ups: number[]) =>
    device.send("Input.dispatchTouchEvent", {
      type,
      touchPoints: ups.map((up) => ({ x, y: y - up })),
    });
  await touch("touchStart", 0);
  for (const up of [40, 100, 200]) await touch("touchMove", up);
  await touch("touchEnd");
  await page.getByText("3.0 m forward, facing front").waitFor();
  const scroll = await page.evaluate(() => [scrollY, document.documentElement.scrollWidth]);
  assert.deepEqual(scroll, [0, PHONE.viewport.width]);
});

browserTest("without an HRTF, the page says so and plays stereo", async (visit) => {
  const server = await Server.start(visit.rig, visit.rig.write("dome.toml", DOME));
  const page = await visit.open(server.url);
  visit.expectErrors(/status of 501/);
  // The HRTF is a file of the system's, which a test cannot take away. This is the refusal.
  const json = { code: 12, message: "the server has no HRTF for headphones" };
  await page.route("**/Watch", (route) =>
    route.request().postData()?.includes("binaural")
      ? route.fulfill({ status: 501, json })
      : route.continue(),
  );
  await page.getByRole("button", { name: "Listen" }).click();
  await page.getByText(`Playing plain stereo, since ${json.message}`).waitFor();
  await hearPitch(page, 3000);
  assert.equal(await page.getByLabel("Listen on").inputValue(), "stereo");
});
