// Where the person on headphones stands. The pose belongs to the page, and so outlives any watch.
import { viewer } from "../api/client";
import type { ListenerPose } from "../api/types";
import { Observable } from "./observable";

const PAUSE_MS = 20;
const PAUSE_AFTER_FAILURE_MS = 500;

export const CENTRE: ListenerPose = { x: 0, y: 0, z: 0, angle: 0 };
export const ALL_ROOMS = "*";

export const pose = new Observable(CENTRE);
/** The room that is being heard on headphones, or ALL_ROOMS. */
export const binauralRoom = new Observable<string | undefined>(undefined);
/** Why the server cannot render for headphones, once it has said so. */
export const binauralFault = new Observable("");

/** Keeps one watch's listener at the pose, with one request under way at a time. */
export class ListenerLink {
  /** What the watch should be opened with. */
  readonly start = pose.value;
  private sent = this.start;
  private watchId = "";
  private sending = false;

  constructor(private readonly ended: AbortSignal) {
    ended.addEventListener(
      "abort",
      pose.subscribe(() => void this.send()),
    );
  }

  attach(watchId: string): void {
    this.watchId = watchId;
    void this.send();
  }

  private async send(): Promise<void> {
    if (this.sending || this.watchId === "") return;
    this.sending = true;
    while (this.sent !== pose.value && !this.ended.aborted) {
      const listener = pose.value;
      // A failure needs no report: either the next try succeeds, or the next watch starts there.
      const moved = await viewer
        .MoveListener({ watchId: this.watchId, listener })
        .catch(() => null);
      if (moved) this.sent = listener;
      await new Promise((resume) => setTimeout(resume, moved ? PAUSE_MS : PAUSE_AFTER_FAILURE_MS));
    }
    this.sending = false;
  }
}
