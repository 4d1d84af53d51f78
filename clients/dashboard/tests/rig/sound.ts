// What a page is sounding.
import type { Page } from "playwright-core";

import { until } from "./processes";

/** Runs in the page: everything on its way to the loudspeakers also passes an analyser. */
export function tapSound(): void {
  const taps = new Map<BaseAudioContext, AnalyserNode>();
  const ears: AnalyserNode[] = [];
  const connect = Reflect.get(AudioNode.prototype, "connect") as (
    to: AudioNode,
    output?: number,
  ) => AudioNode;
  Reflect.set(AudioNode.prototype, "connect", function (this: AudioNode, to: AudioNode) {
    if (to instanceof AudioDestinationNode) {
      const tap =
        taps.get(to.context) ??
        new AnalyserNode(to.context, { fftSize: 8192, smoothingTimeConstant: 0 });
      taps.set(to.context, tap);
      connect.call(this, tap);
      const splitter = connect.call(this, new ChannelSplitterNode(to.context));
      for (const side of [0, 1]) {
        if (ears[side]?.context !== to.context) ears[side] = new AnalyserNode(to.context);
        connect.call(splitter, ears[side], side);
      }
    }
    return connect.call(this, to);
  });
  Reflect.set(window, "taps", taps);
  Reflect.set(window, "ears", ears);
}

/** By how many dB the right ear hears more than the left; 0 in silence. */
export function balance(page: Page): Promise<number> {
  return page.evaluate(() => {
    const [left = 0, right = 0] = (Reflect.get(window, "ears") as AnalyserNode[]).map((ear) => {
      const samples = new Float32Array(ear.fftSize);
      ear.getFloatTimeDomainData(samples);
      return 10 * Math.log10(samples.reduce((sum, sample) => sum + sample ** 2, 1e-6));
    });
    return right - left;
  });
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

/** Counts the watches with sound that the page opens from now on. Each one breaks the sound. */
export function countSoundStreams(page: Page): () => number {
  let streams = 0;
  page.on("request", (request) => {
    if (request.url().endsWith("/Watch") && request.postData()?.includes('"listen"')) streams++;
  });
  return () => streams;
}
