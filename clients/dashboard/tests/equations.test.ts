import assert from "node:assert/strict";

import type { Locator } from "playwright-core";

import { browserTest, pointIn, type } from "./rig/browser";
import { PHONE } from "./rig/chromium";
import { until } from "./rig/processes";
import { HENON, STAR } from "./rig/scenes";
import { Server } from "./rig/server";

/** The axes are grey, so these pixels are the data's. */
function colouredPixels(picture: Locator): Promise<number> {
  return picture.evaluate((canvas: HTMLCanvasElement) => {
    const data = canvas.getContext("2d")?.getImageData(0, 0, canvas.width, canvas.height).data;
    const coloured = (red: number, i: number) =>
      i % 4 === 0 && Number(data?.[i + 3]) > 100 && Math.abs(red - Number(data?.[i + 2])) > 50;
    return data?.filter(coloured).length ?? 0;
  });
}

function drawn(picture: Locator, pixels = 10): Promise<boolean> {
  return until("the picture", async () => (await colouredPixels(picture)) > pixels);
}

function reads(box: Locator, wanted: (value: number) => boolean): Promise<boolean> {
  return until("the value", async () => wanted(Number(await box.inputValue())));
}

browserTest("a map is drawn as dots, with its variables against time", async ({ rig, open }) => {
  const server = await Server.start(rig, rig.write("henon.toml", HENON));
  const page = await open(`${server.url}#/play`);
  await drawn(page.getByLabel("Phase portrait of x, y"), 1000);
  await drawn(page.getByLabel("x against time"), 300);
  await page
    .getByLabel("As", { exact: true })
    .locator(":checked", { hasText: "dots" })
    .waitFor({ state: "attached" });
  await page.getByLabel("Up", { exact: true }).selectOption("none");
  await drawn(page.getByLabel("Phase portrait of x, next x"), 1000);

  const box = (name: string) => page.getByRole("textbox", { name: `Value of ${name}` });
  await type(box("x"), "100");
  await page.getByText(/Blew up and restarted \d+ time/).waitFor();

  // What is typed replaces the whole number, however long after the click.
  await box("x").click();
  for (let change = 0; change < 2; change++) {
    const before = Number(await box("y").inputValue());
    await reads(box("y"), (y) => y !== before);
  }
  await page.keyboard.type("7\n");
  await server.logged("set_x", ({ numbers }) => numbers[0] === 7);
});

browserTest("clicks choose a copy and set its states, and a slider steers", async (visit) => {
  const server = await Server.start(visit.rig, visit.rig.write("star.toml", STAR));
  const page = await visit.open(`${server.url}#/play`);
  const box = (name: string) => page.getByRole("textbox", { name, exact: true });
  const network = page.getByLabel("The copies as a network");
  await drawn(network);
  await page.mouse.click(...(await pointIn(network, 0.5, 0.5)));
  await reads(box("Value of x[3]"), (x) => x === 3);

  await page.getByLabel("Depth").selectOption("none");
  await page.getByLabel("Up", { exact: true }).selectOption("y");
  const portrait = page.getByLabel("Phase portrait of x, y", { exact: true });
  await drawn(portrait);
  await page.mouse.click(...(await pointIn(portrait, 0.9, 0.8)));
  await reads(box("Value of x[3]"), (x) => x > 4);
  await reads(box("Value of y[3]"), (y) => y < 20);
  assert.deepEqual(server.inputs("set_θ"), []);
  await type(box("x[3]"), "-7");
  await reads(box("Value of x[3]"), (x) => x === -7);

  const sliders = page.getByRole("region", { name: "Parameters" }).getByRole("slider");
  assert.match(String(await sliders.first().getAttribute("aria-label")), /^k$/i);
  await page.getByRole("slider", { name: "K", exact: true }).press("End");
  assert.deepEqual((await server.logged("K")).numbers, [2e-6]);
  assert.equal(await box("K").inputValue(), "2e-6");
  await page.getByRole("slider", { name: "k", exact: true }).press("End");
  await reads(box("Value of x[3]"), (x) => x > -7);
});

browserTest("a tap on the portrait sets states, and a drag or a swipe does not", async (visit) => {
  const server = await Server.start(visit.rig, visit.rig.write("star.toml", STAR));
  const page = await visit.open(`${server.url}#/play`, PHONE);
  const portrait = page.getByRole("application", { name: "Phase portrait of x, θ, y" });
  await drawn(portrait);
  const screen = await page.context().newCDPSession(page);
  const swipe = async (right: number, down: number) => {
    const [x, y] = await pointIn(portrait, 0.5, 0.5);
    for (const share of [0, 0.25, 0.5, 0.75, 1]) {
      await screen.send("Input.dispatchTouchEvent", {
        type: share === 0 ? "touchStart" : "touchMove",
        touchPoints: [{ x: x + share * right, y: y + share * down }],
      });
    }
    await screen.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
  };
  const look = () => portrait.evaluate((canvas: HTMLCanvasElement) => canvas.toDataURL());
  const before = await look();
  await swipe(80, 0);
  await until("the view to turn", async () => (await look()) !== before);
  const [x, y] = await pointIn(portrait, 0.5, 0.5);
  await page.mouse.move(x, y);
  await page.mouse.down();
  for (const to of [x + 40, x]) await page.mouse.move(to, y);
  await page.mouse.up();

  await page.touchscreen.tap(...(await pointIn(portrait, 0.5, 0.5)));
  await Promise.all(["set_x", "set_y", "set_θ"].map((name) => server.logged(name)));
  await swipe(0, -80);
  await page.waitForFunction(() => scrollY > 0);
  // Once this is in the log, so is whatever came before it.
  await type(page.getByRole("textbox", { name: "k", exact: true }), "1");
  await server.logged("k");
  const [set, ...more] = server.inputs("set_x");
  assert.deepEqual([set?.item, more], [1, []]);
  assert.ok(Math.abs(Number(set?.numbers[0]) - 3) < 0.3, "the middle of the box is near x = 3");
});
