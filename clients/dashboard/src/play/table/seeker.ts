// Sends a person's moves of the playhead, and says where to show it until they have taken effect.
import { Observable } from "../../live/observable";

/** Every seek is logged, and a dozen a second are enough to scrub by ear. */
const PAUSE_MS = 80;

export class Seeker {
  /** Where the playhead was put, for as long as the frames cannot be trusted to show that. */
  readonly target = new Observable<number | undefined>(undefined);

  private unsent: number | undefined;
  private sending = false;
  private held = false;
  private effectiveTick = -Infinity;

  /** `send` gives the tick at which the seek takes effect, or nothing if it was refused. */
  constructor(
    private readonly send: (progress: number) => Promise<number | undefined>,
    private readonly pause = () => new Promise<void>((resume) => setTimeout(resume, PAUSE_MS)),
  ) {}

  /** Keeps the playhead there, under a pointer, until `seek` or `release`. */
  drag(progress: number): void {
    if (!this.held || progress !== this.target.value) this.seek(progress);
    this.held = true;
  }

  seek(progress: number): void {
    this.held = false;
    this.unsent = progress;
    this.target.set(progress);
    if (!this.sending) void this.sendAll();
  }

  release(): void {
    this.held = false;
  }

  /** Is told the tick of each frame. */
  follow(tick: number): void {
    if (!this.held && !this.sending && tick > this.effectiveTick) this.target.set(undefined);
  }

  /** One request is under way at a time, and the next carries only the latest position. */
  private async sendAll(): Promise<void> {
    this.sending = true;
    while (this.unsent !== undefined) {
      const progress = this.unsent;
      this.unsent = undefined;
      this.effectiveTick = (await this.send(progress)) ?? -Infinity;
      await this.pause();
    }
    this.sending = false;
  }
}
