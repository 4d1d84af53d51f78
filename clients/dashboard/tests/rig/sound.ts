// What a page is sounding.
import type { Page } from "playwright-core";

import { until } from "./processes";

/** Runs in the page: everything on its way to the loudspeakers also passes an analyser. */
export function tapSound(): void {
  const taps = new Map<BaseAudioContext, AnalyserNode>();
  const connect = Reflect.get(AudioNode.prototype, "connect") as (to: AudioNode) => AudioNode;
  Reflect.set(AudioNode.prototype, "connect", function (this: AudioNode, to: AudioNode) {
    if (to instanceof AudioDestinationNode) {
      const tap =
        taps.get(to.context) ??
        new AnalyserNode(to.context, { fftSize: 8192, smoothingTimeConstant: 0 });
      taps.set(to.context, tap);
      connect.call(this, tap);
    }
    return connect.call(this, to);
  });
  Reflect.set(window, "taps", taps);
}

/** The strongest partial that the page is sounding; none in silence. */
export function heard(page: Page): Promise<{ hz: number; db: number } | undefined> {
  return page.evaluate(() => {
    const taps = [...(Reflect.get(window, "taps") as Map<unknown, AnalyserNode>).values()];
    const tap = taps.find(({ context }) => context.state === "running");
    if (!tap) return undefined;
    const spectrum = new Float32Array(tap.frequencyBinCount);
    tap.getFloatFrequencyData(spectrum);
    const db = Math.max(...spectrum);
    return db > -90
      ? { hz: (spectrum.indexOf(db) * tap.context.sampleRate) / tap.fftSize, db }
      : undefined;
  });
}

export async function hearPitch(page: Page, hz: number): Promise<void> {
  await until(`a tone of ${hz} Hz`, async () => {
    const tone = await heard(page);
    return tone && Math.abs(tone.hz - hz) < 10 && tone.db > -60;
  });
}
