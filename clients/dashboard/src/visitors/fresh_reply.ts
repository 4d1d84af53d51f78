import { useCallback } from "preact/hooks";

import { useReply } from "../live/reply";

const RENEWAL_MS = 60_000;

/** The latest reply, kept up to date. It is not `fresh` while it answers an earlier request. */
export function useFreshReply<T>(request: () => Promise<T>): { reply?: T; fresh: boolean } {
  const answered = useReply(
    useCallback(async () => ({ request, reply: await request() }), [request]),
    () => RENEWAL_MS,
  );
  return { reply: answered?.reply, fresh: answered?.request === request };
}
