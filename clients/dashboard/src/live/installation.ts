// What the server last said of itself, and whether that is still true.
import { control, auth, ApiError } from "../api/client";
import type { SceneDescription, Status } from "../api/types";
import { access, forgetAccess, mayWatch } from "./access";
import { feed, type StreamedScene } from "./feed";
import { Observable } from "./observable";
import { reuseUnchanged } from "./same_scene";

const POLL_MS = 400;
const STALE_MS = 3000;
const DESCRIBE_MS = 2000;

export interface Installation {
  scene: SceneDescription;
  status: Status;
  /** When the status was asked for, by this browser's calendar, which runs on during sleep. */
  asOf: number;
}

export const installation = new Observable<Installation | undefined>(undefined);
export const inContact = new Observable(false);

function updateContact(): void {
  const known = installation.value;
  inContact.set(known !== undefined && Math.abs(Date.now() - known.asOf) < STALE_MS);
}

let describedAt = 0;
/** Whether a stream has begun with another scene than the one that is known. */
let inDoubt = false;

/**
 * An edit is taken as it is heard. A stream's first scene is not, since it may be from just before
 * an edit that the server has already described, and the page would go back.
 */
function takeStreamed(streamed: StreamedScene | undefined): void {
  const known = installation.value;
  if (!known || !streamed || streamed.range) return;
  const scene = reuseUnchanged(known.scene, streamed.description);
  if (streamed.edited) installation.set({ ...known, scene });
  else inDoubt ||= scene !== known.scene;
}

/** Only the live stream tells of an edit. Without one, the scene is asked for now and then. */
async function sceneOf(status: Status): Promise<SceneDescription> {
  const known = installation.value;
  const streaming = feed.state.value === "flowing" && !feed.scene.value?.range;
  const recent = document.hidden || performance.now() - describedAt < DESCRIBE_MS;
  const sameTimeline = known && known.status.session?.timeline === status.session?.timeline;
  if (sameTimeline && !inDoubt && (streaming || recent)) return known.scene;
  const described = await control.Describe();
  describedAt = performance.now();
  // An edit that was heard meanwhile may be later than this answer.
  const heard = installation.value?.scene;
  inDoubt = heard !== known?.scene;
  return heard && inDoubt ? heard : reuseUnchanged(heard, described);
}

async function ask(): Promise<Installation | undefined> {
  const user = access.value ?? (await auth.ask());
  access.set(user);
  if (!mayWatch(user)) return undefined;
  const asOf = Date.now();
  const status = await control.GetStatus();
  return { scene: await sceneOf(status), status, asOf };
}

export async function followInstallation(): Promise<never> {
  // A hidden tab's timers may run only once a minute; there, each poll is judged when it ends.
  setInterval(() => document.hidden || updateContact(), POLL_MS);
  document.addEventListener("visibilitychange", updateContact);
  feed.scene.subscribe(takeStreamed);
  for (;;) {
    try {
      installation.set(await ask());
    } catch (error) {
      // Any other failure needs no report of its own: the status grows old, and the page says so.
      if (error instanceof ApiError && error.wantsSignIn) forgetAccess();
    }
    updateContact();
    await new Promise((resume) => setTimeout(resume, POLL_MS));
  }
}
