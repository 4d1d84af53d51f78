// The equations and expressions within a scene's texts.
import { fold, type Table, type Token, valueIn } from "./scan";
import type { Word } from "./word";

export const KEYWORDS = ["when", "then", "and", "or", "not"];

const NAME = String.raw`[\p{L}_][\p{L}\p{M}\d_₀-₉]*`;
const PIECE = new RegExp(
  String.raw`(#.*)|\\.|((?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)|(${NAME}(?:\.${NAME})?)([ \t]*\()?`,
  "gu",
);
const DEFINITION = new RegExp(
  String.raw`(?:^|;)[ \t]*(?:when[ \t]+(${NAME})[ \t]*:|(?:next[ \t]+)?(?:d²?(?=\S+/dt))?(${NAME})(?:['’]*|/dt²?|\([^()\n]*\))[ \t]*=(?!=))[^;\n]*`,
  "gmu",
);
const EXPRESSION_KEY =
  /^instrument\.(equations$|start\.|parameters\.(?!.*\.(help|unit)$)|voice\.(?!(kind|file|scale|scale_file)$))/;

export function isExpression({ kind, table, key }: Token): boolean {
  return kind === "text" && EXPRESSION_KEY.test(`${table.path}.${fold(key)}`);
}

export interface Piece {
  kind: "comment" | "number" | "keyword" | "function" | "name";
  from: number;
  to: number;
}

/** The pieces of an expression that have a colour or a meaning. */
export function piecesOf({ inner }: Token): Piece[] {
  return [...inner.text.matchAll(PIECE)].flatMap((found): Piece | [] => {
    const [, comment, number, name, call] = found;
    const from = inner.from + found.index;
    if (comment) return { kind: "comment", from, to: from + comment.length };
    if (number) return { kind: "number", from, to: from + number.length };
    if (!name) return [];
    const keyword = KEYWORDS.includes(name) || name === "next";
    return { kind: keyword ? "keyword" : call ? "function" : "name", from, to: from + name.length };
  });
}

function keysUnder(instrument: Table, path: string): [name: string, value: string, of: Table][] {
  return instrument.children
    .filter((table) => table.path === path)
    .flatMap((table) =>
      [...table.values].map(([name, value]): [string, string, Table] => [name, value, table]),
    );
}

export function ownParameters(instrument: Table): Word[] {
  return keysUnder(instrument, "instrument.parameters").map(([name, value, table]) => {
    const details = table.children.find(({ path }) => path.endsWith(`.${fold(name)}`));
    const now = value.replaceAll("\n", ", ") || valueIn(details, "value");
    return {
      name,
      detail: now ? `parameter, ${now}` : "parameter",
      help: valueIn(details, "help") ?? "",
    };
  });
}

/** The states, helpers, functions and events, each with the line that defines it as its help. */
export function definedNames(instrument: Table): Word[] {
  const lines = [...(valueIn(instrument, "equations") ?? "").matchAll(DEFINITION)];
  return [
    ...lines.map(([line, event, name]) => ({
      name: event ?? name ?? "",
      detail: event ? "event" : "",
      help: line.replace(/^;/, "").replace(/\s+/g, " ").trim(),
    })),
    ...keysUnder(instrument, "instrument.start").map(([name, value]) => ({
      name,
      help: `Starts at ${value}`,
    })),
  ];
}
