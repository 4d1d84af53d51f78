// How smoothly the page shows a lattice of 10,000 particles: `npm run bench`.
import { setTimeout as sleep } from "node:timers/promises";

import type { Page } from "playwright-core";

import { DESKTOP, launch } from "../rig/chromium";
import { Rig } from "../rig/processes";
import { Server } from "../rig/server";

const SECONDS = 8;
const SHAPES = {
  "100 × 100, moving along z": 'nx = 100\nny = 100\naxes = "z"',
  "25 × 20 × 20, moving along x, y and z": 'nx = 25\nny = 20\nnz = 20\naxes = "xyz"',
};

/** The milliseconds between the frames that the screen gets. */
function frameGaps(page: Page): Promise<number[]> {
  return page.evaluate(async (ms) => {
    const times = [await new Promise(requestAnimationFrame)];
    while ((times.at(-1) ?? 0) - (times[0] ?? 0) < ms)
      times.push(await new Promise(requestAnimationFrame));
    return times.slice(1).map((time, i) => time - (times[i] ?? 0));
  }, 1000 * SECONDS);
}

async function measure(page: Page): Promise<Record<string, string>> {
  const tools = await page.context().newCDPSession(page);
  await tools.send("Performance.enable", { timeDomain: "threadTicks" });
  const busySeconds = async () => {
    const { metrics } = await tools.send("Performance.getMetrics");
    return metrics.find(({ name }) => name === "TaskDuration")?.value ?? NaN;
  };
  const before = await busySeconds();
  const gaps = (await frameGaps(page)).sort((a, b) => a - b);
  return {
    "frames/s": (gaps.length / SECONDS).toFixed(0),
    "95th percentile gap, ms": gaps[Math.floor(0.95 * gaps.length)]?.toFixed(0) ?? "",
    "page's CPU a frame, ms": ((1000 * ((await busySeconds()) - before)) / gaps.length).toFixed(1),
  };
}

const browser = await launch();
const results: Record<string, object> = {};
for (const [name, shape] of Object.entries(SHAPES)) {
  const rig = new Rig();
  try {
    const scene = `format = 1\n[[instrument]]\nmodel = "lattice"\n${shape}`;
    const server = await Server.start(rig, rig.write("large.toml", scene));
    await server.call("Control/Act", { action: "lattice.kick" });
    const page = await browser.newPage(DESKTOP);
    await page.goto(`${server.url}#/play`);
    await page.getByText(/\d fps/).waitFor();
    await sleep(2000);
    results[name] = await measure(page);
    await page.close();
  } finally {
    await rig.close();
  }
}
await browser.close();
console.table(results);
