// Plays the stream's pieces of sound end to end. It schedules buffers, because browsers keep audio
// worklets from pages that a gallery's server offers over plain HTTP.

const RATE = 48_000;
const FADE_S = 0.02;
const LEAST_LATENCY_S = 0.15;
const MOST_LATENCY_S = 1.5;
/** More than this beyond the latency is backlog, from a stall or from a slower sound card. */
const BACKLOG_S = 0.5;
/** Longer than from one look at a meter to the next. */
const METERED_SAMPLES = 4096;

function decode(context: AudioContext, base64: string): AudioBuffer {
  const bytes = Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
  const samples = new DataView(bytes.buffer);
  const buffer = context.createBuffer(2, bytes.length / 4, RATE);
  for (const channel of [0, 1]) {
    const data = buffer.getChannelData(channel);
    for (let i = 0; i < data.length; i++) {
      data[i] = samples.getInt16(4 * i + 2 * channel, true) / 32768;
    }
  }
  return buffer;
}

/** Pieces that follow one another without a gap. */
interface Run {
  fader: GainNode;
  /** In whole samples, so that the joins are exact. */
  end: number;
}

export class AudioPlayer {
  private readonly context = new AudioContext({ sampleRate: RATE });
  private readonly volume = new GainNode(this.context);
  private readonly meters = [0, 1].map(
    () => new AnalyserNode(this.context, { fftSize: METERED_SAMPLES }),
  );
  private latency = LEAST_LATENCY_S;
  private run: Run | undefined;

  constructor() {
    this.volume.connect(this.context.destination);
    const channels = new ChannelSplitterNode(this.context, { numberOfOutputs: 2 });
    this.volume.connect(channels);
    this.meters.forEach((meter, channel) => channels.connect(meter, channel));
  }

  setVolume(db: number): void {
    this.volume.gain.setTargetAtTime(10 ** (db / 20), this.context.currentTime, FADE_S);
  }

  /** Of either channel, as it has just left for the loudspeakers. */
  peak(): number {
    const samples = new Float32Array(METERED_SAMPLES);
    return this.meters.reduce((louder, meter) => {
      meter.getFloatTimeDomainData(samples);
      return samples.reduce((most, sample) => Math.max(most, Math.abs(sample)), louder);
    }, 0);
  }

  /** Queues a piece, and says in how many milliseconds its end will be heard. */
  play(base64: string): number {
    const { context } = this;
    if (base64 === "" || context.state !== "running") return 0;
    const buffer = decode(context, base64);
    const run = this.runToJoin();
    const source = new AudioBufferSourceNode(context, { buffer });
    source.connect(run.fader);
    source.start(run.end / RATE);
    run.end += buffer.length;
    return 1000 * (run.end / RATE - context.currentTime + (context.outputLatency || 0));
  }

  /** Fades out what is queued. */
  interrupt(): void {
    const fader = this.run?.fader;
    this.run = undefined;
    fader?.gain.setTargetAtTime(0, this.context.currentTime, FADE_S / 4);
    setTimeout(() => fader?.disconnect(), 1000 * MOST_LATENCY_S);
  }

  close(): void {
    this.interrupt();
    setTimeout(() => void this.context.close(), 4000 * FADE_S);
  }

  private runToJoin(): Run {
    if (this.run) {
      const queued = this.run.end / RATE - this.context.currentTime;
      if (queued >= 0 && queued < this.latency + BACKLOG_S) return this.run;
      // Each gap earns a longer latency, until the link's hiccups fit in it.
      if (queued < 0) this.latency = Math.min(1.5 * this.latency, MOST_LATENCY_S);
      this.interrupt();
    }
    const start = this.context.currentTime + this.latency;
    const fader = new GainNode(this.context, { gain: 0 });
    fader.gain.setTargetAtTime(1, start, FADE_S / 4);
    fader.connect(this.volume);
    this.run = { fader, end: Math.round(start * RATE) };
    return this.run;
  }
}
