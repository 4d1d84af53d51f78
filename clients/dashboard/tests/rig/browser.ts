import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { after, test } from "node:test";

import type { Browser, BrowserContextOptions, Locator, Page } from "playwright-core";

import { DESKTOP, launch } from "./chromium";
import { TIMEOUT_MS, Rig, until } from "./processes";
import { tapSound } from "./sound";

let browser: Promise<Browser> | undefined;
after(async () => (await browser)?.close());

/** The point at these shares of an element's width and height, from its top left. */
export async function pointIn(element: Locator, x: number, y: number): Promise<[number, number]> {
  await element.scrollIntoViewIfNeeded();
  const box = await until("the element", () => element.boundingBox());
  return [box.x + x * box.width, box.y + y * box.height];
}

export async function type(field: Locator, text: string): Promise<void> {
  await field.fill(text);
  await field.press("Enter");
}

export async function download(page: Page, link: Locator): Promise<Buffer> {
  const started = page.waitForEvent("download");
  await link.click();
  return readFileSync(await (await started).path());
}

interface Visit {
  rig: Rig;
  open: (url: string, device?: BrowserContextOptions) => Promise<Page>;
  /** Lets these console errors pass: Chromium reports every request that fails. */
  expectErrors: (pattern: RegExp) => void;
}

/** A test that also fails on a console error, or on a request to another origin. */
export function browserTest(name: string, body: (visit: Visit) => Promise<void>): void {
  test(name, async () => {
    const rig = new Rig();
    const pages: Page[] = [];
    const errors: string[] = [];
    const expected: RegExp[] = [];
    const open = async (url: string, device: BrowserContextOptions = DESKTOP) => {
      const options = { ...device, ignoreHTTPSErrors: true, locale: "en-GB" };
      const page = await (await (browser ??= launch())).newPage(options);
      pages.push(page);
      page.setDefaultTimeout(TIMEOUT_MS);
      page.on("console", (line) => line.type() === "error" && errors.push(line.text()));
      page.on("pageerror", (error) => errors.push(String(error.stack)));
      page.on("dialog", (dialog) => void dialog.accept());
      page.on("request", (request) => {
        if (new URL(request.url()).origin !== new URL(url).origin) errors.push(request.url());
      });
      await page.addInitScript(tapSound);
      await page.goto(url);
      return page;
    };
    try {
      await body({ rig, open, expectErrors: (pattern) => expected.push(pattern) });
      assert.deepEqual(
        errors.filter((error) => !expected.some((one) => one.test(error))),
        [],
      );
    } catch (error) {
      console.error(rig.output, errors);
      throw error;
    } finally {
      await Promise.all(pages.map((page) => page.close()));
      await rig.close();
    }
  });
}
