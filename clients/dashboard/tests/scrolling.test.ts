// Scrolling never changes the sound, and a deliberate gesture does.
import assert from "node:assert/strict";

import type { Locator, Page } from "playwright-core";

import { browserTest, pointIn } from "./rig/browser";
import { PHONE } from "./rig/chromium";
import { type Rig, until } from "./rig/processes";
import { Server } from "./rig/server";
import { Touchscreen } from "./rig/touch";

const EVERY_MODEL = `
format = 2
instrument = [
  { name = "web", model = "lattice", nx = 3, damping = 5 },
  { name = "nail", model = "scratch" },
  { name = "tone", model = "standard-map" },
  { name = "data", model = "table", file = "data.csv" },
  { name = "flow", model = "equations", equations = "x' = y\\ny' = -x", start = { x = 1 } },
]
room = [{ name = "hall", ring = 2, volume_db = -20 }]
`;

/** Each view's pictures that steer, and one of its sliders. */
const STEERING: Record<string, string[]> = {
  monitor: ["[type=range][aria-label=Volume]"],
  "play/web": [".viewport canvas", "[aria-label^=Stiffness]", "[type=range][aria-label=damping]"],
  "play/nail": ["[aria-label^=Bifurcation]", "[aria-label^=Pad]", "[type=text][aria-label=dx]"],
  "play/tone": ["canvas[aria-label^=Poincaré]"],
  "play/data": [".table-plot"],
  "play/flow": ["canvas[aria-label^='Phase portrait']"],
};

/** Short, so that every view has somewhere to scroll to. */
const SMALL_PHONE = { ...PHONE, viewport: { width: 390, height: 420 } };

function serve(rig: Rig): Promise<Server> {
  rig.write("data.csv", "a\n1\n3\n2\n");
  return Server.start(rig, rig.write("all.toml", EVERY_MODEL));
}

/** Gives the bodies of the requests that steer, once every earlier gesture has made its own. */
function watchSteering(page: Page): () => Promise<string[]> {
  const sent: string[] = [];
  page.on("request", (request) => {
    if (/\/(Set|Act)$/.test(request.url())) sent.push(request.postData() ?? "");
  });
  return async () => {
    await page.getByRole("link", { name: "monitor" }).press("Enter");
    await page.getByRole("button", { name: "Identify" }).press("Enter");
    await until("the last request", () => sent.some((body) => body.includes("identify")));
    return sent.splice(0).filter((body) => !body.includes("identify"));
  };
}

async function show(page: Page, view: string, selector: string): Promise<Locator> {
  await page.evaluate((hash) => (location.hash = hash), `#/${view}`);
  const target = page.locator(selector);
  await target.waitFor();
  if (selector.includes("viewport")) await page.getByText(/\d fps/).waitFor();
  await target.evaluate((element) => element.scrollIntoView({ block: "center" }));
  return target;
}

/** The point is where the volume is +11 dB, or on the lattice's middle particle. */
async function spotOn(target: Locator, selector: string): Promise<[number, number]> {
  const box = await until("the element", () => target.boundingBox());
  return [box.x + box.width * (selector.includes("range") ? 0.98 : 0.5), box.y + box.height / 2];
}

function topOf(target: Locator): Promise<number> {
  return target.evaluate((element) => element.getBoundingClientRect().top);
}

/** Once the page has stood still for some frames. */
function restingTopOf(target: Locator): Promise<number> {
  return target.evaluate(async (element) => {
    let top = NaN;
    for (let still = 0; still < 6;) {
      await new Promise(requestAnimationFrame);
      const now = element.getBoundingClientRect().top;
      [top, still] = [now, now === top ? still + 1 : 0];
    }
    return top;
  });
}

browserTest("a finger or a wheel scrolls over every control, and steers none", async (visit) => {
  const page = await visit.open((await serve(visit.rig)).url, SMALL_PHONE);
  const [screen, steered] = [await Touchscreen.of(page), watchSteering(page)];
  for (const [view, selectors] of Object.entries(STEERING)) {
    for (const selector of selectors) {
      const target = await show(page, view, selector);
      const top = await topOf(target);
      // A thumb wobbles as it lands, and then goes in an arc.
      await screen.stroke(await spotOn(target, selector), [-8, 1], [-9, 20], [-50, 70]);
      await until(`${selector} to scroll`, async () => (await topOf(target)) > top + 20);
      if (selector.startsWith("[type")) await target.focus();
      const stopped = await restingTopOf(target);
      await page.mouse.move(...(await spotOn(target, selector)));
      await page.mouse.wheel(0, 60);
      // Over the lattice it zooms the camera instead.
      if (!selector.includes("viewport"))
        await until(`${selector} to scroll back`, async () => (await topOf(target)) < stopped);
      await restingTopOf(target);
    }
  }
  assert.deepEqual(await steered(), []);

  const pad = await show(page, "play/nail", "[aria-label^=Pad]");
  const [x, y] = await spotOn(pad, "");
  const apart = (by: number): [number, number][] => [-by, by].map((side) => [x + side, y]);
  await screen.touch("Start", apart(20));
  for (const by of [40, 45]) await screen.touch("Move", apart(by));
  await screen.touch("End");
  await screen.magnify(2);
  await page.waitForFunction(() => document.documentElement.matches(".magnified"));
  const left = () => page.evaluate(() => visualViewport?.offsetLeft ?? 0);
  const before = await left();
  await screen.stroke([100, 100], [-20, 0], [-40, 0], [-60, 0]);
  await until("the magnified page to pan", async () => (await left()) > before);
  assert.deepEqual(await steered(), [], "nor does a pinch, or a pan after it");
});

browserTest("a finger that stops a coasting page does not steer", async ({ rig, open }) => {
  const page = await open(`${(await serve(rig)).url}#/play/nail`, SMALL_PHONE);
  const [screen, steered] = [await Touchscreen.of(page), watchSteering(page)];
  const pad = await show(page, "play/nail", "[aria-label^=Pad]");
  await screen.stroke(await spotOn(pad, ""), [0, 20], [0, 40]);
  // A real page would coast for too short a time to be sure of catching it.
  await page.evaluate(() => {
    let down = 1;
    const coast = setInterval(() => scrollBy(0, (down = -down)), 10);
    addEventListener("pointerup", () => clearInterval(coast));
  });
  const spot = await spotOn(pad, "");
  await screen.touch("Start", [spot]);
  await page.evaluate(() => new Promise((moved) => addEventListener("scroll", moved)));
  await screen.touch("End");
  assert.deepEqual(await steered(), []);
});

browserTest("a finger that sets out sideways steers, and so does a tap", async (visit) => {
  const server = await serve(visit.rig);
  const page = await visit.open(server.url, SMALL_PHONE);
  const screen = await Touchscreen.of(page);
  const last = (name: string) => server.inputs(name).at(-1)?.numbers[0] ?? NaN;

  const volume = await show(page, "monitor", "[type=range][aria-label=Volume]");
  const end = await pointIn(volume, 0.98, 0.5);
  await page.touchscreen.tap(...end);
  const tenth = ((await volume.boundingBox())?.width ?? 0) / 10;
  await screen.stroke(end, [-20, 0], [-tenth, 30]);
  await until("a tenth of the slider less", () => Math.abs(last("volume_db") + 29.2) < 0.5);
  assert.ok(
    server.inputs("volume_db").every(({ numbers: [db = 0] }) => db < -20),
    "it moves from where it stood",
  );

  const pad = await show(page, "play/nail", "[aria-label^=Pad]");
  const top = await topOf(pad);
  await screen.stroke(await spotOn(pad, ""), [20, 0], [20, -50], [20, -100]);
  await until("a fast bow", () => last("dx") > 0.3);
  assert.ok((await topOf(pad)) > top - 5, "the page stands still under a finger that steers");

  const bars = await show(page, "play/web", "[aria-label^=Stiffness]");
  await page.touchscreen.tap(...(await pointIn(bars, 0.9, 0.1)));
  await server.logged("stiffness", ({ item, numbers: [value = 0] }) => item === 4 && value > 20);

  const plot = await show(page, "play/data", ".table-plot");
  await screen.stroke(await spotOn(plot, ""), [20, 0], [90, 10]);
  await until("a seek", () => last("seek") > 0.7);
});

browserTest("a finger that sets out at a slant scrolls, and does not steer", async (visit) => {
  const page = await visit.open((await serve(visit.rig)).url, SMALL_PHONE);
  const [screen, steered] = [await Touchscreen.of(page), watchSteering(page)];
  for (const [view, selector] of [
    ["monitor", "[type=range][aria-label=Volume]"],
    ["play/nail", "[aria-label^=Pad]"],
  ] as const) {
    const target = await show(page, view, selector);
    const top = await topOf(target);
    // 40° from the horizontal.
    await screen.stroke(await spotOn(target, selector), [-18, 15], [-36, 30], [-72, 60]);
    await until(`${selector} to scroll`, async () => (await topOf(target)) > top + 20);
  }
  assert.deepEqual(await steered(), []);
});
