import type { ComponentChildren } from "preact";

import { checkDownload, downloadUrl } from "../api/client";
import { attempt } from "../widgets/notices";
import { browserZone } from "./calendar";
import { query, type Span } from "./span";

interface Props {
  session: string;
  span: Span;
  /** The format, and what else `/download` takes. */
  options: Record<string, string>;
  label?: string;
  children: ComponentChildren;
}

export function DownloadLink({ session, span, options, label, children }: Props) {
  const href = downloadUrl({ session, ...query(span), timeZone: browserZone(), ...options });
  const start = async () => {
    if ((await attempt(checkDownload(session, query(span).fromTick))) === undefined) return;
    Object.assign(document.createElement("a"), { href, download: "" }).click();
  };
  const onClick = (event: MouseEvent) => {
    event.preventDefault();
    void start();
  };
  return (
    <a class="button" href={href} aria-label={label} onClick={onClick}>
      {children}
    </a>
  );
}
