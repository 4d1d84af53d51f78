// Fingers on a phone's screen, which Chromium treats as it does real ones.
import type { CDPSession, Page } from "playwright-core";

type Point = [x: number, y: number];

export class Touchscreen {
  private constructor(private readonly device: CDPSession) {}

  static async of(page: Page): Promise<Touchscreen> {
    return new Touchscreen(await page.context().newCDPSession(page));
  }

  /** With no points, every finger is lifted. `seconds` is the clock's time of the touch. */
  async touch(type: "Start" | "Move" | "End", points: Point[] = [], seconds?: number) {
    const touchPoints = points.map(([x, y], id) => ({ x, y, id }));
    await this.device.send("Input.dispatchTouchEvent", {
      type: `touch${type}`,
      touchPoints,
      timestamp: seconds,
    });
  }

  /** Through each of the offsets from `start`, and then to a standstill, so that nothing coasts. */
  async stroke([x, y]: Point, ...offsets: Point[]): Promise<void> {
    await this.touch("Start", [[x, y]]);
    for (const [right, down] of offsets) await this.touch("Move", [[x + right, y + down]]);
    await this.touch("End", [], Date.now() / 1000 + 0.3);
  }

  async magnify(pageScaleFactor: number): Promise<void> {
    await this.device.send("Emulation.setPageScaleFactor", { pageScaleFactor });
  }
}
