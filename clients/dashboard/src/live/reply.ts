import { useEffect, useState } from "preact/hooks";

import { useLatest } from "./hooks";
import { inContact } from "./installation";
import { useObserved } from "./observable";
import { attempt } from "../widgets/notices";

/**
 * The latest reply to a memoised request. It is made again when the server comes back, and after
 * the milliseconds that `keeps` gives for the reply, if any.
 */
export function useReply<T>(
  request: () => Promise<T>,
  keeps?: (reply: T) => number | undefined,
): T | undefined {
  const [reply, setReply] = useState<T>();
  const contact = useObserved(inContact);
  const latestKeeps = useLatest(keeps);
  useEffect(() => {
    let wanted = true;
    let renewal: number | undefined;
    const ask = async () => {
      const answer = await attempt(request());
      if (!wanted || !answer) return;
      setReply(answer);
      const ms = latestKeeps.current?.(answer);
      if (ms !== undefined) renewal = window.setTimeout(() => void ask(), ms);
    };
    if (contact) void ask();
    return () => {
      wanted = false;
      clearTimeout(renewal);
    };
  }, [request, contact, latestKeeps]);
  return reply;
}
