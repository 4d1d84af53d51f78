// A page's controls, and the values behind them.
import type { Locator, Page } from "playwright-core";

import { parseAddress } from "../../src/api/address";
import type { PartState_Parameter } from "../../src/api/types";
import { stateAt } from "../../src/live/parts";
import { pointIn } from "./browser";
import { until } from "./processes";
import type { Server } from "./server";

/** A control's parts, by its label. */
export function controlOf(page: Page, name: string) {
  const input = page.getByLabel(name, { exact: true });
  const whole = page.locator(".driven").filter({ has: input });
  const box = page.getByRole("textbox", { name, exact: true });
  return {
    whole,
    box,
    slider: page.getByRole("slider", { name, exact: true }),
    reset: page.getByRole("button", { name: `Reset ${name}`, exact: true }),
    drivenBy: (tag: string) => whole.locator(".driver").getByText(tag, { exact: true }).waitFor(),
    shows: (text: string) =>
      until(`${name} to show ${text}`, async () => (await box.inputValue()) === text),
  };
}

export function unfold(page: Page, group: string): Promise<void> {
  return page.locator(".group > summary").getByText(group, { exact: true }).click();
}

/** Through each of these shares of its width, in one press. */
export async function drag(slider: Locator, ...shares: number[]): Promise<void> {
  const { mouse } = slider.page();
  for (const [i, share] of shares.entries()) {
    await mouse.move(...(await pointIn(slider, share, 0.5)));
    if (i === 0) await mouse.down();
  }
  await mouse.up();
}

/** Waits until the server has the parameter so. */
export function reaches(
  server: Server,
  address: string,
  wanted: Partial<PartState_Parameter> | ((state: PartState_Parameter) => boolean),
): Promise<PartState_Parameter> {
  const matches = (state: PartState_Parameter) =>
    typeof wanted === "function"
      ? wanted(state)
      : JSON.stringify({ ...state, ...wanted }) === JSON.stringify(state);
  return until(`${address} to be ${JSON.stringify(wanted) || "as wanted"}`, async () => {
    const state = stateAt(await server.status(), parseAddress(address));
    return state && matches(state) ? state : undefined;
  });
}
