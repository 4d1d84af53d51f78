// The words that fit at a place in a scene: for completion, and for help on what is there.
import type { Reference, SceneDescription } from "../../api/types";
import { actions, events, settings, sources } from "./addresses";
import { definedNames, isExpression, KEYWORDS, ownParameters, piecesOf } from "./expressions";
import { BUILT_IN_NAMES, functionWord } from "./functions";
import { HEADERS, KEYS } from "./keys";
import { fold, scan, type Table, type Token, tokenAt, tokenIfTyped, valueIn } from "./scan";
import { type Named, type Word, wordOf } from "./word";

/** What the server has said. */
export interface Knowledge {
  reference: Reference;
  /** Of the last text that had no mistake. */
  scene?: SceneDescription;
  files: string[];
}

function instrumentOf(table: Table): Table {
  return table.path === "instrument" || !table.parent ? table : instrumentOf(table.parent);
}

function findWord(words: Word[], name: string): Word | undefined {
  return (
    words.find((word) => word.name === name) ?? words.find((word) => fold(word.name) === fold(name))
  );
}

function withoutRepeats(words: Word[]): Word[] {
  const first = new Map([...words].reverse().map((word) => [word.name, word]));
  return words.filter((word) => first.get(word.name) === word);
}

function parametersOf(instrument: Table, { reference }: Knowledge): Word[] {
  const model = fold(valueIn(instrument, "model") ?? "");
  return reference.models.find(({ name }) => fold(name) === model)?.parameters.map(wordOf) ?? [];
}

function keysOf(table: Table, knowledge: Knowledge): Word[] {
  const { path } = table;
  if (path === "preset.set" || path === "cue.set")
    return knowledge.scene ? settings(knowledge.scene) : [];
  if (path === "instrument.start") return definedNames(instrumentOf(table));
  if (path === "instrument.parameters") return ownParameters(instrumentOf(table));
  const written = valueIn(table, path === "instrument" ? "model" : "kind");
  const kind = fold(written ?? (path === "sensor" ? "distance" : ""));
  const listed = KEYS[path.replace(/^(instrument\.parameters\.).*/, "$1*")] ?? [];
  const keys = listed.filter(({ only }) => !only || only.some((one) => fold(one) === kind));
  if (path === "instrument") return [...keys, ...parametersOf(table, knowledge)];
  const controls = path === "room" ? (knowledge.reference.room?.parameters ?? []) : [];
  return [...keys, ...controls.filter(({ live }) => live).map(wordOf)];
}

function namesOf(named: Named, table: Table, knowledge: Knowledge): Word[] {
  const { reference, scene, files } = knowledge;
  if (named === "models")
    return reference.models.map(({ name, summary }) => ({ name, help: summary }));
  if (named === "files") return files.map((name) => ({ name }));
  if (named === "parameters") {
    const instrument = instrumentOf(table);
    return [...ownParameters(instrument), ...parametersOf(instrument, knowledge)];
  }
  if (!scene) return [];
  switch (named) {
    case "rooms":
    case "instruments":
      return scene[named].map(({ name }) => ({ name }));
    case "presets":
      return scene.presets.map((name) => ({ name }));
    case "cues":
      return scene.cues.map(({ name, when, what }) => ({ name, help: `${when}: ${what}` }));
    case "sources":
      return sources(scene);
    case "events":
      return events(scene);
    case "actions":
      return actions(scene);
    case "targets":
      return [...settings(scene), ...actions(scene)];
  }
}

function namesInExpressions(table: Table, { reference, scene }: Knowledge): Word[] {
  const instrument = instrumentOf(table);
  const own = `${valueIn(instrument, "name") ?? "equations"}.`;
  const others = (scene ? sources(scene) : []).filter(({ name }) => !name.startsWith(own));
  return [
    ...definedNames(instrument),
    ...ownParameters(instrument),
    ...BUILT_IN_NAMES,
    ...reference.functions.map(functionWord),
    ...[...KEYWORDS, "next"].map((name) => ({ name })),
    ...others.map((word) => ({ ...word, name: word.name.replaceAll("-", "_") })),
  ];
}

function keyOf({ table, key }: Token, knowledge: Knowledge): Word | undefined {
  return findWord(keysOf(table, knowledge), key.replace(/\[\d*\]$/, ""));
}

function textsFor(token: Token, knowledge: Knowledge): Word[] {
  const { choices = [], names } = keyOf(token, knowledge) ?? {};
  return [
    ...choices.map((name) => ({ name })),
    ...(names ? namesOf(names, token.table, knowledge) : []),
  ];
}

export interface Suggestions {
  /** Where the word that is being typed begins. */
  from: number;
  /** What a suggestion replaces ends here, if that is past the cursor. */
  to?: number;
  words: (Word & { insert: string })[];
}

export function suggestAt(
  text: string,
  position: number,
  knowledge: Knowledge,
): Suggestions | undefined {
  const token = tokenIfTyped(text, position);
  if (!token) return undefined;
  // The token has one letter more than the text.
  const to = token.to - 1;
  const offer = (from: number, words: Word[], insert = (name: string) => name) => ({
    from,
    words: withoutRepeats(words).map((word) => ({ ...word, insert: insert(word.name) })),
  });
  if (isExpression(token)) {
    const piece = piecesOf(token).find(({ from, to }) => from <= position && position < to);
    if (!piece || piece.kind === "comment" || /[\d.]/.test(text[piece.from - 1] ?? ""))
      return undefined;
    return offer(piece.from, namesInExpressions(token.table, knowledge));
  }
  switch (token.kind) {
    case "comment":
      return undefined;
    case "header":
      return { ...offer(token.from, HEADERS), to };
    case "key": {
      const assigned = /^[ \t]*=/.test(text.slice(to));
      const written = [...token.table.values.keys()];
      const free = keysOf(token.table, knowledge).filter(({ name }) => !written.includes(name));
      const spelt = (name: string) => (/^[\w.-]+$/.test(name) ? name : `"${name}"`);
      return { ...offer(token.from, free, (name) => spelt(name) + (assigned ? "" : " = ")), to };
    }
    case "text":
      return offer(token.inner.from, textsFor(token, knowledge));
    case "word":
      return keyOf(token, knowledge)?.isSwitch
        ? offer(token.from, [{ name: "true" }, { name: "false" }])
        : offer(token.from, textsFor(token, knowledge), (name) => `"${name}"`);
  }
}

export interface Help {
  from: number;
  to: number;
  word: Word;
}

export function helpAt(text: string, position: number, knowledge: Knowledge): Help | undefined {
  const token = tokenAt(scan(text), position);
  if (!token) return undefined;
  const help = ({ from, to }: Omit<Help, "word">, word: Word | undefined) =>
    word && (word.help || word.detail) ? { from, to, word } : undefined;
  if (isExpression(token)) {
    const piece = piecesOf(token).find(({ from, to }) => from <= position && position < to);
    const name = piece && text.slice(piece.from, piece.to);
    const words = namesInExpressions(token.table, knowledge);
    return (
      piece &&
      help(
        piece,
        words.find((word) => word.name === name),
      )
    );
  }
  if (token.kind === "key") return help(token, keyOf(token, knowledge));
  if (token.kind === "header")
    return help(token, findWord(HEADERS, text.slice(token.from, token.to)));
  if (token.kind !== "text") return undefined;
  return help(token, findWord(textsFor(token, knowledge), token.inner.text.replace(/[[ ].*/, "")));
}
