// What the server last said of itself, and whether that is still true.
import { control, auth, ApiError } from "../api/client";
import type { SceneDescription, Status } from "../api/types";
import { access, forgetAccess, mayWatch } from "./access";
import { Observable } from "./observable";

const POLL_MS = 400;
const STALE_MS = 3000;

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

async function ask(): Promise<Installation | undefined> {
  const user = access.value ?? (await auth.ask());
  access.set(user);
  if (!mayWatch(user)) return undefined;
  const known = installation.value;
  const asOf = Date.now();
  const status = await control.GetStatus();
  const unchanged = known && known.status.session?.timeline === status.session?.timeline;
  const scene = unchanged ? known.scene : await control.Describe();
  return { scene, status, asOf };
}

export async function followInstallation(): Promise<never> {
  // A hidden tab's timers may run only once a minute; there, each poll is judged when it ends.
  setInterval(() => document.hidden || updateContact(), POLL_MS);
  document.addEventListener("visibilitychange", updateContact);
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
