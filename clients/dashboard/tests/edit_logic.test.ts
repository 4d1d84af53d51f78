import assert from "node:assert/strict";
import { test } from "node:test";

import { isExpression, piecesOf } from "../src/edit/language/expressions";
import { scan } from "../src/edit/language/scan";
import { changeBetween, changesForUpload, rangeOf } from "../src/edit/text_changes";
import { CUED, DOME, STAR } from "./rig/scenes";

test("each value knows its table and key, also after a list that was left open", () => {
  const text = `[[Room]] # "no"\nring = [{ angle = 1 },\n[[instrument]]\nstart = { "x'" = 'a#b' }\n[[instrument.voice]]\nhz = """\n"2"\n"""`;
  const values = scan(text).filter(({ kind }) => kind === "text" || kind === "word");
  assert.deepEqual(
    values.map(({ table, key, inner }) => [table.parent?.path, table.path, key, inner.text]),
    [
      ["room", "room.ring", "angle", "1"],
      ["instrument", "instrument.start", "x'", "a#b"],
      ["instrument", "instrument.voice", "hz", '\n"2"\n'],
    ],
  );
});

test("a scene that is cut off anywhere gives tokens in order", () => {
  const scene = CUED + STAR + DOME;
  for (let length = 0; length < scene.length; length++) {
    const ends = scan(scene.slice(0, length)).flatMap(({ from, inner, to }) => [
      from,
      inner.from,
      inner.to,
      to,
    ]);
    assert.ok(
      [...ends, length].every((end, index) => end >= (ends[index - 1] ?? 0)),
      `at ${length}`,
    );
  }
});

test("only expressions are cut into pieces", () => {
  const text = `[[instrument]]\nname = "a"\nequations = "when θ2 > 1e-3*sin(web.x) # why"\n[[instrument.voice]]\nfile = "b"`;
  const pieces = scan(text).filter(isExpression).flatMap(piecesOf);
  assert.deepEqual(
    pieces.map(({ kind, from, to }) => `${kind} ${text.slice(from, to)}`),
    ["keyword when", "name θ2", "number 1e-3", "function sin", "name web.x", "comment # why"],
  );
});

test("a problem marks its word, its line, or nothing", () => {
  const text = "a = 1\n  𝑥 = 2base +  \n";
  const marked = (line: number, column: number) => {
    const range = rangeOf(text, { line, column });
    return range && text.slice(range.from, range.to);
  };
  assert.equal(marked(2, 8), "base");
  assert.equal(marked(2, 40), "+");
  assert.equal(marked(2, 0), "𝑥 = 2base +");
  assert.equal(marked(9, 3), "");
  assert.equal(marked(0, 0), undefined);
});

test("a new text changes only what differs", () => {
  assert.deepEqual(changeBetween("a = 10 # b", "a = 250 # b"), { from: 4, to: 5, insert: "25" });
  assert.deepEqual(changeBetween("aa", "aaa"), { from: 2, to: 2, insert: "a" });
});

test("an upload's name replaces the quoted one, or else goes to the cursor", () => {
  const changes = (text: string, at = 0) =>
    changesForUpload(text, { from: at, to: at }, "a.wav", "up");
  assert.deepEqual(changes(`f = 'in/a.wav' # "a.wav"\ng = "aa.wav"`), [
    { from: 5, to: 13, insert: "up" },
  ]);
  assert.deepEqual(
    changesForUpload('f = "up/a-0123abcd.wav"', { from: 0, to: 0 }, "A.wav", "up/a-ffff0000.wav"),
    [{ from: 5, to: 22, insert: "up/a-ffff0000.wav" }],
  );
  assert.deepEqual(changes("f = ", 4), [{ from: 4, to: 4, insert: '"up"' }]);
  assert.deepEqual(changes('f = ""', 5), [{ from: 5, to: 5, insert: "up" }]);
});
