// The page's one stream of pictures, levels and sound. It is the sum of what the components on
// show wish for, reconnects by itself, and holds each picture back until its sound is heard.
import { type JsonFrame, Refusal, watch } from "../api/client";
import type { PartState, WatchRequest } from "../api/types";
import { notify } from "../widgets/notices";
import type { Earpiece } from "./earpiece";
import { Observable } from "./observable";

const RETRY_MS = 1000;
const SILENCE_MS = 3000;
const SOUND_PIECES_PER_SECOND = 20;

/** How often to look at the parts: a route changes them in every frame, too fast to be read. */
export const PARTS_MS = 80;

/** A stretch of a logged session. Each new object is a seek. */
export interface Cue {
  session: string;
  fromTick: number;
  /** Default: as far as the log goes. */
  toTick?: number;
  /** False for a still picture. */
  playing: boolean;
}

export interface Wish {
  outputs?: string[];
  framesPerSecond?: number;
  levels?: boolean;
  listen?: { room: string; earpiece: Earpiece };
  /** In place of what the rooms hear. */
  cue?: Cue;
}

export interface Frame {
  /** The cue that it answers; none for a live frame. */
  cue: Cue | undefined;
  tick: number;
  /** By address, such as "sand.loudness". */
  outputs: Map<string, number[]>;
  levels: number[];
}

export type Link = "waiting" | "flowing" | "ended";

function merge(wishes: Wish[]): Wish {
  const outputs = wishes.flatMap((wish) => wish.outputs ?? []);
  const rates = wishes.flatMap((wish) => wish.framesPerSecond ?? []);
  return {
    outputs: document.hidden ? [] : outputs,
    levels: !document.hidden && wishes.some((wish) => wish.levels),
    framesPerSecond:
      rates.length > 0 && !document.hidden ? Math.max(...rates) : SOUND_PIECES_PER_SECOND,
    listen: wishes.find((wish) => wish.listen)?.listen,
    cue: wishes.find((wish) => wish.cue)?.cue,
  };
}

class Feed {
  readonly frame = new Observable<Frame | undefined>(undefined);
  readonly parts = new Observable(new Map<string, PartState>());
  readonly link = new Observable<Link>("waiting");

  private readonly wishes = new Set<Wish>();
  private wanted: Wish = {};
  private stream = new AbortController();
  private retuning: number | undefined;

  constructor() {
    document.addEventListener("visibilitychange", () => this.retuneSoon());
  }

  /** Returns the function that withdraws it. */
  wish(wish: Wish): () => void {
    this.wishes.add(wish);
    this.retuneSoon();
    return () => {
      this.wishes.delete(wish);
      this.retuneSoon();
    };
  }

  /** One change of view withdraws and makes several wishes, and should open one stream. */
  private retuneSoon(): void {
    clearTimeout(this.retuning);
    this.retuning = window.setTimeout(() => this.retune(), 30);
  }

  private retune(): void {
    const before = this.wanted;
    const wanted = (this.wanted = merge([...this.wishes]));
    if (wanted.cue === before.cue && JSON.stringify(wanted) === JSON.stringify(before)) return;
    this.stream.abort();
    before.listen?.earpiece.interrupt();
    if (wanted.cue?.session !== before.cue?.session) {
      this.parts.set(new Map());
      this.frame.set(undefined);
    }
    this.link.set("waiting");
    if (wanted.outputs?.length || wanted.levels || wanted.listen) void this.follow();
  }

  private request(): Partial<WatchRequest> {
    const { cue, listen, ...pictures } = this.wanted;
    if (!cue) return { ...pictures, listen: listen?.room };
    // After a broken link or a change of picture, it goes on from where it was.
    const shown = this.frame.value;
    const resumed = cue.playing && shown?.cue === cue;
    const from = resumed ? Math.min(shown.tick, (cue.toTick ?? Infinity) - 1) : cue.fromTick;
    return {
      ...pictures,
      listen: cue.playing ? listen?.room : undefined,
      session: cue.session,
      fromTick: String(from),
      toTick: cue.toTick?.toString(),
    };
  }

  private async follow(): Promise<void> {
    const { signal } = (this.stream = new AbortController());
    const current = () => !signal.aborted;
    while (current()) {
      const finished = await this.read(signal).catch((error: unknown) => {
        if (!(error instanceof Refusal)) return false;
        // Other refusals of a live stream mean that the scene has changed, as the page soon will.
        if (error.busy || this.wanted.cue) notify(error.message);
        return !error.busy;
      });
      if (!current()) return;
      if (finished && this.wanted.cue) return this.link.set("ended");
      this.link.set("waiting");
      await new Promise((resume) => setTimeout(resume, RETRY_MS));
    }
  }

  /** Resolves once the stream has ended and its last frame is on show. */
  private async read(retuned: AbortSignal): Promise<true> {
    const attempt = new AbortController();
    const abort = () => attempt.abort();
    retuned.addEventListener("abort", abort);
    // A dead link gives no error; it only goes quiet.
    let watchdog = setTimeout(abort, 3 * SILENCE_MS);
    let shown = Promise.resolve();
    try {
      for await (const frame of watch(this.request(), attempt.signal)) {
        if (retuned.aborted) break;
        clearTimeout(watchdog);
        watchdog = setTimeout(abort, SILENCE_MS);
        const delay = this.wanted.listen?.earpiece.play(frame.audio) ?? 0;
        const heard = delay > 0 && new Promise((resume) => setTimeout(resume, delay));
        shown = Promise.all([shown, heard]).then(() => {
          if (!attempt.signal.aborted) this.show(frame);
        });
      }
      await shown;
      return true;
    } finally {
      clearTimeout(watchdog);
      retuned.removeEventListener("abort", abort);
      abort();
    }
  }

  private show({ tick, scene, parts, outputs, levels }: JsonFrame): void {
    if (parts.length > 0) {
      const kept = scene ? [] : this.parts.value;
      this.parts.set(new Map([...kept, ...parts.map((part) => [part.name, part] as const)]));
    }
    const byAddress = outputs.map((out) => [`${out.instrument}.${out.name}`, out.values] as const);
    this.frame.set({
      cue: this.wanted.cue,
      tick: Number(tick),
      outputs: new Map(byAddress),
      levels,
    });
    this.link.set("flowing");
  }
}

export const feed = new Feed();
