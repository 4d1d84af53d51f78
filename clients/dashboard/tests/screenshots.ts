// Pictures of every view, at desktop and phone size, in dist/screenshots:
// `npm run screenshots -- [SCENE [VIEW...]]`, where a view is such as monitor or play/sand.
import { createSocket } from "node:dgram";
import { setTimeout as sleep } from "node:timers/promises";

import type { SceneDescription } from "../src/api/types";
import { DESKTOP, launch, PHONE } from "./rig/chromium";
import { freePort, Rig } from "./rig/processes";
import { Server } from "./rig/server";

/** For the graphs to fill. */
const EXPOSURE_MS = Number(process.env.EXPOSURE_MS ?? 8000);

const [name = "gallery", ...wanted] = process.argv.slice(2);
const rig = new Rig();
const browser = await launch();
try {
  const server = await Server.start(rig, name, "--edit");
  const scene = await server.call<SceneDescription>("Control/Describe");
  for (const room of scene.rooms) server.startNode(`${room.name}-1`, "--group", room.name);
  const port = await freePort();
  rig.start("gateway", "--server", server.address, "--udp", `127.0.0.1:${port}`);
  // Someone paces to and fro before each distance sensor.
  const board = createSocket("udp4").unref();
  const pace = () => {
    const cm = Math.round(240 + 120 * Math.sin(Date.now() / 4000));
    for (const sensor of scene.sensors.filter(({ kind }) => kind === "distance")) {
      board.send(`${sensor.name} ${cm}`, port, "127.0.0.1");
    }
  };
  setInterval(pace, 100).unref();

  const all = [
    ...scene.instruments.map((one) => `play/${one.name}`),
    "monitor",
    "edit",
    "replay",
    "visitors",
  ];
  for (const view of wanted.length > 0 ? wanted : all) {
    const page = await browser.newPage({ ...DESKTOP, locale: "en-GB" });
    await page.goto(`${server.url}#/${view}`);
    if (view === "replay") await page.getByRole("button", { name: "Play" }).click();
    await sleep(EXPOSURE_MS);
    const stem = `dist/screenshots/${view.replace("/", "-")}`;
    await page.screenshot({ path: `${stem}-desktop.png`, fullPage: true });
    await page.setViewportSize(PHONE.viewport);
    await sleep(1000);
    await page.screenshot({ path: `${stem}-phone.png`, fullPage: true });
    await page.close();
  }
} finally {
  await browser.close();
  await rig.close();
}
