// Places and changes in a scene's text. Positions count UTF-16 units, as JavaScript does.
import type { CheckedScene_Problem } from "../api/types";
import { scan, tokenIfTyped } from "./language/scan";

export interface Change {
  from: number;
  to: number;
  insert: string;
}

/** It leaves alone what both texts begin and end with, so that the cursor mostly stays. */
export function changeBetween(before: string, after: string): Change {
  const shorter = Math.min(before.length, after.length);
  let [head, tail] = [0, 0];
  while (head < shorter && before[head] === after[head]) head++;
  while (head + tail < shorter && before.at(-1 - tail) === after.at(-1 - tail)) tail++;
  return { from: head, to: before.length - tail, insert: after.slice(head, after.length - tail) };
}

/** The word at a problem's column, or without a column its line. None, if it has no line. */
export function rangeOf(
  text: string,
  { line, column }: Pick<CheckedScene_Problem, "line" | "column">,
): { from: number; to: number } | undefined {
  if (line < 1) return undefined;
  const lines = text.split("\n").slice(0, line);
  const content = lines.pop() ?? "";
  const start = lines.reduce((sum, earlier) => sum + earlier.length + 1, 0);
  const [indent, end] = [content.search(/\S|$/), content.trimEnd().length];
  if (column < 1) return { from: start + indent, to: start + Math.max(indent, end) };
  // The server counts whole characters, and may point just past the last.
  const from = Array.from(content.trimEnd())
    .slice(0, -1)
    .slice(0, column - 1)
    .join("").length;
  const word = /^(?:[\p{L}\d_]+|.)/u.exec(content.slice(from))?.[0] ?? "";
  return { from: start + from, to: start + from + word.length };
}

/** Gives an uploaded file the server's name, wherever it or an earlier upload of it is quoted, or else at the selection. */
export function changesForUpload(
  text: string,
  selection: { from: number; to: number },
  original: string,
  name: string,
): Change[] {
  const withoutHash = (path: string) => path.replace(/-[\da-f]{8}(?=(\.\w+)?$)/, "");
  const isSameFile = (path: string) =>
    path.split("/").at(-1) === original || withoutHash(path) === withoutHash(name);
  const quoted = scan(text).filter(({ kind, inner }) => kind === "text" && isSameFile(inner.text));
  if (quoted.length > 0)
    return quoted.map(({ inner: { from, to } }) => ({ from, to, insert: name }));
  const inQuotes = tokenIfTyped(text, selection.from)?.kind === "text";
  const to = text.slice(selection.from, selection.to).includes("\n")
    ? selection.from
    : selection.to;
  return [{ from: selection.from, to, insert: inQuotes ? name : `"${name}"` }];
}
