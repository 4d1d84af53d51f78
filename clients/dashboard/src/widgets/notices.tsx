// Short messages about what a person just did.
import { ApiError } from "../api/client";
import { Observable, useObserved } from "../live/observable";

const SHOWN_MS = 8000;

const notice = new Observable("");
let expiry: number | undefined;

export function notify(message: string): void {
  notice.set(message);
  clearTimeout(expiry);
  expiry = window.setTimeout(() => notice.set(""), SHOWN_MS);
}

export function explain(error: unknown): string {
  return error instanceof ApiError ? error.message : "The server did not answer.";
}

/** Gives the request's reply, or shows why there is none. */
export async function attempt<T>(request: Promise<T>): Promise<T | undefined> {
  try {
    return await request;
  } catch (error) {
    notify(explain(error));
    return undefined;
  }
}

export function Notices() {
  const message = useObserved(notice);
  return (
    <div class="notices" role="alert">
      {message && <p>{message}</p>}
    </div>
  );
}
