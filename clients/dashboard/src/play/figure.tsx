import type { ComponentChildren } from "preact";

interface Props {
  title: string;
  /** How to read it. */
  says: string;
  wide?: boolean;
  children: ComponentChildren;
}

export function Figure({ title, says, wide = false, children }: Props) {
  return (
    <figure class={wide ? "wide" : ""}>
      <figcaption>
        <h2>{title}</h2>
        <span class="dim">{says}</span>
      </figcaption>
      <div>{children}</div>
    </figure>
  );
}
