// Cuts a scene's TOML into tokens that know their table and key. It takes any text, since what is
// being typed is mostly unfinished; finding mistakes is the server's work.

export interface Table {
  /** Such as "instrument.voice", folded. Empty at the top level. */
  path: string;
  parent?: Table;
  children: Table[];
  /** By the key as it is written. Texts are without their quotes; a list has a line for each item. */
  values: Map<string, string>;
}

export interface Token {
  /** A word is a value without quotes, such as a number. */
  kind: "header" | "key" | "text" | "word" | "comment";
  from: number;
  to: number;
  /** Without its quotes or brackets. */
  inner: { from: number; to: number; text: string };
  table: Table;
  /** The key that it is, or whose value it is in. */
  key: string;
}

const DEEPEST = 32;
const SPACE = /[ \t]*/y;
const BLANK = /\s*/y;
const COMMENT = /()(#.*)/y;
const HEADER = /(\[\[?[ \t]*)([^\]\n#]*)\]{0,2}/y;
const KEY = /()((?:"[^"\n]*"|'[^'\n]*'|\[\d*\]|[^\s=#,{}[\]"'])+)/y;
const WORD = /()([^\s#,{}[\]"']+)/y;
const TEXTS = [
  /(""")((?:\\[^]?|[^\\])*?)(?:"""(?!")|$)/y,
  /(''')([^]*?)(?:'''(?!')|$)/y,
  /(")((?:\\.|[^"\n])*)"?/y,
  /(')([^'\n]*)'?/y,
];

/** Keys and names may be in any letter case, with - for _. */
export function fold(name: string): string {
  return name.toLowerCase().replaceAll("-", "_");
}

export function valueIn(table: Table | undefined, key: string): string | undefined {
  return [...(table?.values ?? [])].find(([written]) => fold(written) === key)?.[1];
}

function addTable(parent: Table, path: string): Table {
  const table = { path, parent, children: [], values: new Map<string, string>() };
  parent.children.push(table);
  return table;
}

class Scanner {
  readonly tokens: Token[] = [];
  private at = 0;

  constructor(private readonly text: string) {
    const top: Table = { path: "", children: [], values: new Map() };
    const latest = new Map<string, Table>();
    let table = top;
    while (this.skipBlank(table)) {
      const header = this.take("header", HEADER, table);
      if (header) {
        const path = fold(header.inner.text.replace(/[\s"']/g, ""));
        table = addTable(latest.get(path.replace(/\.?[^.]*$/, "")) ?? top, path);
        latest.set(path, (header.table = table));
      } else if (!this.readEntry(table, 0)) {
        this.at++;
      }
    }
  }

  private match(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.at;
    const found = pattern.exec(this.text);
    if (found) this.at = pattern.lastIndex;
    return found;
  }

  /** The pattern's groups are what opens the token, and what is in it. */
  private take(kind: Token["kind"], pattern: RegExp, table: Table, key = ""): Token | undefined {
    const found = this.match(pattern);
    if (!found) return undefined;
    const [, opening = "", text = ""] = found;
    const from = found.index + opening.length;
    const inner = { from, to: from + text.length, text };
    const token = { kind, from: found.index, to: this.at, inner, table, key };
    this.tokens.push(token);
    return token;
  }

  /** Says whether any text is left. */
  private skipBlank(table: Table): boolean {
    do this.match(BLANK);
    while (this.take("comment", COMMENT, table));
    return this.at < this.text.length;
  }

  private readEntry(table: Table, depth: number): boolean {
    const token = this.take("key", KEY, table);
    if (!token) return false;
    token.key = token.inner.text.replace(/"([^"]*)"|'([^']*)'/g, "$1$2");
    if (this.match(/[ \t]*=/y)) {
      this.match(SPACE);
      table.values.set(token.key, this.readValue(table, token.key, depth) ?? "");
    }
    return true;
  }

  private readValue(table: Table, key: string, depth: number): string | undefined {
    if (depth < DEEPEST && this.match(/\[/y)) return this.readList(table, key, depth + 1);
    if (depth < DEEPEST && this.match(/\{/y)) {
      const inline = addTable(table, [table.path, fold(key)].filter(Boolean).join("."));
      do this.match(/[ \t,]*/y);
      while (this.readEntry(inline, depth + 1));
      this.match(/\}/y);
      return "";
    }
    for (const pattern of TEXTS) {
      const token = this.take("text", pattern, table, key);
      if (token) return token.inner.text;
    }
    return this.take("word", WORD, table, key)?.inner.text;
  }

  private readList(table: Table, key: string, depth: number): string {
    const items: string[] = [];
    while (this.skipBlank(table) && !this.match(/\]/y)) {
      // A list that was left open ends at the next header or key.
      const start = this.at;
      const unclosed = this.text[start - 1] === "\n" && this.match(/\[\[?[a-z]|[\w.-]+ *=/iy);
      this.at = start;
      if (unclosed) break;
      const item = this.readValue(table, key, depth);
      if (item === undefined) this.at++;
      else items.push(item);
    }
    return items.join("\n");
  }
}

export function scan(text: string): Token[] {
  return new Scanner(text).tokens;
}

/** The token that has the character at `position`. */
export function tokenAt(tokens: Token[], position: number): Token | undefined {
  return tokens.find(({ from, to }) => from <= position && position < to);
}

/** The token that a letter would be in if it were typed at `position`, with that letter in it. */
export function tokenIfTyped(text: string, position: number): Token | undefined {
  return tokenAt(scan(`${text.slice(0, position)}x${text.slice(position)}`), position);
}
