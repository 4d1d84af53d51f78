// Every request that the page makes goes through this module. Its URLs are relative, so the page
// also works under a prefix behind a proxy.
import type {
  Archive,
  Control,
  Editor,
  UploadReply,
  UploadRequest,
  Viewer,
  WatchFrame,
  WatchRequest,
} from "./types";

const TIMEOUT_MS = 15_000;

/** The server's refusal, in its own words. */
export class ApiError extends Error {
  constructor(
    message: string,
    /** HTTP's; none for a refusal in the middle of a stream. */
    private readonly status?: number,
  ) {
    super(message);
  }

  get wantsSignIn(): boolean {
    return this.status === 401;
  }

  get changedElsewhere(): boolean {
    return this.status === 409;
  }

  get busy(): boolean {
    return this.status === 429;
  }

  get unsupported(): boolean {
    return this.status === 501;
  }
}

interface Failure {
  message: string;
}

/** A GET, or with a body a POST. */
async function send(
  url: string,
  body?: object,
  signal = AbortSignal.timeout(TIMEOUT_MS),
): Promise<Response> {
  const posting = body && {
    method: "POST",
    headers: { "Content-Type": "application/json" },
    body: JSON.stringify(body),
  };
  const response = await fetch(url, { ...posting, signal });
  if (response.ok) return response;
  const { status } = response;
  const failure = (await response.json().catch(() => undefined)) as Failure | undefined;
  throw new ApiError(failure?.message ?? `The server answered with status ${status}.`, status);
}

export interface Access {
  /** False on a server that asks for no token. */
  required: boolean;
  /** The token's, if this browser has a good one. */
  name?: string;
  role?: string;
}

export const auth = {
  ask: async () => (await send("sign-in")).json() as Promise<Access>,
  signIn: async (token: string) => (await send("sign-in", { token })).json() as Promise<Access>,
  signOut: () => send("sign-out", {}),
};

type Calls<Service> = {
  [Method in keyof Service]: Service[Method] extends (
    request: infer Request,
  ) => Promise<infer Reply>
    ? (request?: Partial<Request>) => Promise<Reply>
    : never;
};

function calls<Service>(service: string): Calls<Service> {
  const method =
    (name: string) =>
    async (request = {}): Promise<unknown> =>
      (await send(`api/temblor.v1.${service}/${name}`, request)).json();
  return new Proxy({}, { get: (_, name: string) => method(name) }) as Calls<Service>;
}

/** In JSON, bytes are base64. */
interface JsonEditor extends Omit<Editor, "UploadFile"> {
  UploadFile(request: Omit<UploadRequest, "data"> & { data: string }): Promise<UploadReply>;
}

export const control = calls<Control>("Control");
export const archive = calls<Archive>("Archive");
export const editor = calls<JsonEditor>("Editor");
export const viewer = calls<Pick<Viewer, "MoveListener">>("Viewer");

async function* lines(body: ReadableStream<Uint8Array<ArrayBuffer>>): AsyncGenerator<string> {
  const reader = body.pipeThrough(new TextDecoderStream()).getReader();
  let unfinished = "";
  for (let read = await reader.read(); !read.done; read = await reader.read()) {
    const pieces = read.value.split("\n");
    pieces[0] = unfinished + (pieces[0] ?? "");
    unfinished = pieces.pop() ?? "";
    yield* pieces.filter((line) => line !== "");
  }
}

/** In JSON, bytes are base64. */
export type JsonFrame = Omit<WatchFrame, "audio"> & { audio: string };

export async function* watch(
  request: Partial<WatchRequest>,
  signal: AbortSignal,
): AsyncGenerator<JsonFrame> {
  const { body } = await send("api/temblor.v1.Viewer/Watch", request, signal);
  if (!body) return;
  for await (const line of lines(body)) {
    const message = JSON.parse(line) as JsonFrame | { error: Failure };
    if ("error" in message) throw new ApiError(message.error.message);
    yield message;
  }
}

/** A browser says nothing useful of a download that is refused, so a tiny one goes first. */
export async function checkDownload(session: string, fromTick: string): Promise<string> {
  const toTick = String(Number(fromTick) + 1);
  return (await send(downloadUrl({ session, fromTick, toTick, format: "json" }))).text();
}

export function downloadUrl(query: Record<string, string>): string {
  return `download?${new URLSearchParams(query).toString()}`;
}
