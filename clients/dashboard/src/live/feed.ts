// The page's one stream of pictures, levels and sound. It is the sum of what the components on
// show subscribe to, reconnects by itself, and holds each picture back until its sound is heard.
//
// A watch cannot be asked for other outputs, and a new one would break the sound. So when an edit
// changes what the pictures need, the stream stays for its sound, and a second brings the pictures.
import { type JsonFrame, ApiError, watch } from "../api/client";
import type {
  CueState,
  SceneDescription,
  ListenerPose,
  PartState,
  WatchFrame_Voices,
  WatchRequest,
} from "../api/types";
import { notify } from "../widgets/notices";
import type { AudioPlayer } from "./audio_player";
import { binauralFault, ListenerLink } from "./listener";
import { Observable } from "./observable";
import { reuseUnchanged } from "./same_scene";

const RETRY_MS = 1000;
const SILENCE_MS = 3000;
const SOUND_PIECES_PER_SECOND = 20;

/** How often to look at the parts: a route changes them in every frame, too fast to be read. */
export const PARTS_MS = 80;

/** A range of a logged session. Each new object is a seek. */
export interface ReplayRange {
  session: string;
  fromTick: number;
  /** Default: as far as the log goes. */
  toTick?: number;
  /** False for a still picture. */
  playing: boolean;
}

export interface Subscription {
  outputs?: string[];
  /** Items of outputs, such as "storm.x[3]", whose values between the frames are wanted. */
  trails?: string[];
  framesPerSecond?: number;
  levels?: boolean;
  voices?: boolean;
  /** The levels of the instruments and the routes. */
  mixer?: boolean;
  listen?: { room: string; binaural: boolean; player: AudioPlayer };
  /** In place of what the rooms hear. */
  range?: ReplayRange;
}

export interface Frame {
  /** The range that it answers; none for a live frame. */
  range: ReplayRange | undefined;
  tick: number;
  /** By address, such as "sand.loudness". */
  outputs: Map<string, number[]>;
  /** By the address that was asked for; oldest first. */
  trails: Map<string, number[]>;
  /** In the order of the rooms and their speakers, whatever gaps their numbers have. */
  levels: number[];
  voices: WatchFrame_Voices[];
  /** Both in the scene's order. */
  instrumentLevels: number[];
  routeLevels: number[];
}

/** The scene of the frames on show. */
export interface StreamedScene {
  description: SceneDescription;
  /** False for the scene that a stream or a timeline begins with. */
  edited: boolean;
  range: ReplayRange | undefined;
}

export type StreamState = "waiting" | "flowing" | "ended";

function merge(subscriptions: Subscription[]): Subscription {
  const outputs = subscriptions.flatMap((subscription) => subscription.outputs ?? []);
  const trails = subscriptions.flatMap((subscription) => subscription.trails ?? []);
  const rates = subscriptions.flatMap((subscription) => subscription.framesPerSecond ?? []);
  return {
    outputs: document.hidden ? [] : outputs,
    trails: document.hidden ? [] : trails,
    levels: !document.hidden && subscriptions.some((subscription) => subscription.levels),
    voices: !document.hidden && subscriptions.some((subscription) => subscription.voices),
    mixer: !document.hidden && subscriptions.some((subscription) => subscription.mixer),
    framesPerSecond:
      rates.length > 0 && !document.hidden ? Math.max(...rates) : SOUND_PIECES_PER_SECOND,
    listen: subscriptions.find((subscription) => subscription.listen)?.listen,
    range: subscriptions.find((subscription) => subscription.range)?.range,
  };
}

function sameSound({ listen: a, range }: Subscription, other: Subscription): boolean {
  const b = other.listen;
  if (!a || !b || range !== other.range) return false;
  return a.player === b.player && a.room === b.room && a.binaural === b.binaural;
}

class Feed {
  readonly frame = new Observable<Frame | undefined>(undefined);
  readonly parts = new Observable(new Map<string, PartState>());
  readonly scene = new Observable<StreamedScene | undefined>(undefined);
  readonly cues = new Observable<CueState | undefined>(undefined);
  readonly state = new Observable<StreamState>("waiting");

  private readonly subscriptions = new Set<Subscription>();
  private wanted: Subscription = {};
  private stream = new AbortController();
  /** Whether the stream has brought an edit since it connected. */
  private edited = false;
  private pictureStream: AbortController | undefined;
  /** How long the stream's last piece of sound had to wait. */
  private soundDelayMs = 0;
  private reopening: number | undefined;

  constructor() {
    document.addEventListener("visibilitychange", () => this.reopenSoon());
  }

  /** The one that `state` is about. It follows a new subscription only after a moment. */
  get range(): ReplayRange | undefined {
    return this.wanted.range;
  }

  /** Returns the function that withdraws it. */
  subscribe(subscription: Subscription): () => void {
    this.subscriptions.add(subscription);
    this.reopenSoon();
    return () => {
      this.subscriptions.delete(subscription);
      this.reopenSoon();
    };
  }

  /** One change of view withdraws and makes several subscriptions, and should open one stream. */
  private reopenSoon(): void {
    clearTimeout(this.reopening);
    this.reopening = window.setTimeout(() => this.reopen(), 30);
  }

  private reopen(): void {
    const before = this.wanted;
    const wanted = (this.wanted = merge([...this.subscriptions]));
    if (wanted.range === before.range && JSON.stringify(wanted) === JSON.stringify(before)) return;
    this.closePictureStream();
    if (this.edited && sameSound(before, wanted) && !document.hidden) {
      this.pictureStream = new AbortController();
      this.state.set("waiting");
      return void this.follow(this.pictureStream.signal, false);
    }
    this.stream.abort();
    this.edited = false;
    before.listen?.player.interrupt();
    if (wanted.range?.session !== before.range?.session) {
      this.parts.set(new Map());
      this.frame.set(undefined);
      this.cues.set(undefined);
    }
    this.state.set("waiting");
    if (!wanted.outputs?.length && !wanted.levels && !wanted.mixer && !wanted.listen) return;
    this.stream = new AbortController();
    void this.follow(this.stream.signal, true);
  }

  private closePictureStream(): void {
    this.pictureStream?.abort();
    this.pictureStream = undefined;
  }

  private request(listener: ListenerPose, withSound: boolean): Partial<WatchRequest> {
    const { range, listen, ...pictures } = this.wanted;
    const sound = withSound &&
      listen && {
        listen: listen.room,
        ...(listen.binaural && { binaural: true, listener }),
      };
    if (!range) return { ...pictures, ...sound };
    // After a broken link or a change of picture, it goes on from where it was.
    const shown = this.frame.value;
    const resumed = range.playing && shown?.range === range;
    const from = resumed ? Math.min(shown.tick, (range.toTick ?? Infinity) - 1) : range.fromTick;
    return {
      ...pictures,
      ...(range.playing && sound),
      session: range.session,
      fromTick: String(from),
      toTick: range.toTick?.toString(),
    };
  }

  private async follow(signal: AbortSignal, withSound: boolean): Promise<void> {
    const current = () => !signal.aborted;
    while (current()) {
      const finished = await this.read(signal, withSound).catch((error: unknown) => {
        if (!(error instanceof ApiError)) return false;
        if (error.unsupported && this.wanted.listen?.binaural) {
          binauralFault.set(error.message);
          return false;
        }
        // Other refusals of a live stream mean that the scene has changed, as the page soon will.
        if (error.busy || this.wanted.range) notify(error.message);
        return !error.busy;
      });
      if (!current()) return;
      if (withSound) {
        // The sound is over or broken anyway, so one stream will do again.
        this.edited = false;
        this.closePictureStream();
      }
      if (finished && this.wanted.range) return this.state.set("ended");
      this.state.set("waiting");
      await new Promise((resume) => setTimeout(resume, RETRY_MS));
    }
  }

  /** Resolves once the stream has ended and its last frame is on show. */
  private async read(superseded: AbortSignal, withSound: boolean): Promise<true> {
    const attempt = new AbortController();
    const abort = () => attempt.abort();
    superseded.addEventListener("abort", abort);
    // A dead link gives no error; it only goes quiet.
    let watchdog = setTimeout(abort, 3 * SILENCE_MS);
    let shown = Promise.resolve();
    const link = new ListenerLink(attempt.signal);
    try {
      for await (const frame of watch(this.request(link.start, withSound), attempt.signal)) {
        if (superseded.aborted) break;
        if (frame.watchId) link.attach(frame.watchId);
        clearTimeout(watchdog);
        watchdog = setTimeout(abort, SILENCE_MS);
        if (withSound) {
          this.edited ||= frame.edited;
          this.soundDelayMs = this.wanted.listen?.player.play(frame.audio) ?? 0;
        }
        // A logged session's second stream began at the moment on show, and is late enough.
        const delay = withSound || !this.wanted.range ? this.soundDelayMs : 0;
        const heard = delay > 0 && new Promise((resume) => setTimeout(resume, delay));
        shown = Promise.all([shown, heard]).then(() => {
          if (!attempt.signal.aborted && !(withSound && this.pictureStream)) this.show(frame);
        });
      }
      await shown;
      return true;
    } finally {
      clearTimeout(watchdog);
      superseded.removeEventListener("abort", abort);
      abort();
    }
  }

  private show(frame: JsonFrame): void {
    const { tick, scene, edited, cues, parts, outputs, trails, levels, voices } = frame;
    if (scene) {
      this.scene.set({
        description: reuseUnchanged(this.scene.value?.description, scene),
        edited,
        range: this.wanted.range,
      });
    }
    this.cues.set(cues);
    if (parts.length > 0) {
      const kept = scene ? [] : this.parts.value;
      this.parts.set(new Map([...kept, ...parts.map((part) => [part.name, part] as const)]));
    }
    const byAddress = outputs.map((out) => [`${out.instrument}.${out.name}`, out.values] as const);
    this.frame.set({
      range: this.wanted.range,
      tick: Number(tick),
      outputs: new Map(byAddress),
      trails: new Map(trails.map(({ address, values }) => [address, values])),
      levels,
      voices,
      instrumentLevels: frame.instrumentLevels,
      routeLevels: frame.routeLevels,
    });
    this.state.set("flowing");
  }
}

export const feed = new Feed();
