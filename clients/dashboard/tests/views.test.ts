import assert from "node:assert/strict";

import type { Page } from "playwright-core";

import type { SceneDescription } from "../src/api/types";
import { browserTest } from "./rig/browser";
import { DESKTOP, PHONE } from "./rig/chromium";
import { until } from "./rig/processes";
import { Server } from "./rig/server";

/** The labels of the flat pictures that have nothing in them. */
function blankPictures(page: Page): Promise<(string | null)[]> {
  return page
    .locator("canvas:not(.viewport *)")
    .evaluateAll((canvases: HTMLCanvasElement[]) =>
      canvases
        .filter(
          (one) =>
            !one.getContext("2d")?.getImageData(0, 0, one.width, one.height).data.some(Boolean),
        )
        .map((one) => one.ariaLabel),
    );
}

async function checkLayout(page: Page, view: string): Promise<void> {
  const width = await page.evaluate(() => document.documentElement.scrollWidth);
  assert.equal(width, page.viewportSize()?.width, `${view} should not scroll sideways`);
  const nameless = /- (button|slider|textbox|combobox|switch|link|img|application)(?! ")/;
  assert.doesNotMatch(await page.locator("body").ariaSnapshot(), nameless, view);
}

for (const [size, device] of Object.entries({ desktop: DESKTOP, phone: PHONE })) {
  browserTest(`every view of the gallery draws, and fits a ${size}`, async ({ rig, open }) => {
    const server = await Server.start(rig, "gallery");
    const scene = await server.call<SceneDescription>("Control/Describe");
    const page = await open(server.url, device);
    await page.getByRole("group", { name: "Plan of grotto" }).waitFor();
    await checkLayout(page, "the monitor");

    const follow = (name: string) => page.getByRole("link", { name, exact: true }).press("Enter");
    const drawn = async () => {
      await page.locator(".instrument-view[aria-busy=false] canvas").first().waitFor();
      await until("every picture", async () => (await blankPictures(page)).length === 0).catch(
        async (cause: unknown) => {
          throw new Error(`still blank: ${(await blankPictures(page)).join("; ")}`, { cause });
        },
      );
    };
    await follow("play");
    await page.getByRole("navigation", { name: "Instruments" }).waitFor();
    for (const { name, model } of scene.instruments) {
      await follow(name);
      await page.getByText(model?.summary ?? "").waitFor();
      await drawn();
      await checkLayout(page, name);
      const live = model?.parameters.filter((row) => row.live);
      assert.equal(await page.locator(".parameter").count(), live?.length);
    }

    await follow("replay");
    await page.getByRole("region", { name: "Timeline" }).waitFor();
    await drawn();
    await checkLayout(page, "the replay");
  });
}
