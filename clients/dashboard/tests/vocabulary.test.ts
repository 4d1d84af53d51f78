// The editor's words, held to those of a real server.
import assert from "node:assert/strict";
import { after, test } from "node:test";

import type { CheckedScene, Reference } from "../src/api/types";
import { FUNCTIONS } from "../src/edit/language/functions";
import { HEADERS, KEYS } from "../src/edit/language/keys";
import { helpAt, type Knowledge, suggestAt } from "../src/edit/language/vocabulary";
import { Rig } from "./rig/processes";
import { CUED, HUM } from "./rig/scenes";
import { Server } from "./rig/server";

const rig = new Rig();
after(() => rig.close());
rig.write("data.csv", "time,height\n1,2\n2,3\n");
const TABLE = '[[instrument]]\nmodel = "table"\nfile = "data.csv"\n';
rig.write("ring.csv", "angle,elevation\n0,0\n120,0\n240,0\n");
const ROOM = '[[room]]\nlayout = "ring.csv"\n';
const server = await Server.start(rig, rig.write("cued.toml", CUED + TABLE + ROOM), "--edit");
const reference = await server.call<Reference>("Editor/GetReference");
const check = (text: string) => server.call<CheckedScene>("Editor/CheckScene", { text });
const knowledge: Knowledge = { reference, scene: (await check(CUED)).scene, files: ["data.csv"] };

/** A bar stands for the cursor. */
function suggested(text: string) {
  return suggestAt(text.replace("|", ""), text.indexOf("|"), knowledge)?.words ?? [];
}

const kindsOf = (path: string) => KEYS[path]?.find(({ name }) => name === "kind")?.choices ?? [];
const VOICE_NEEDS: Partial<Record<string, string[]>> = {
  bell: ['strike = "x"'],
  sample: ['file = "built-in:wood"', 'file = "built-in:wood"\nstrike = "x"'],
  wave: ['signal = "x"'],
};
const SCORE = `[[instrument]]\nmodel = "fracwave"\n[[instrument.cell]]\nname = "c"\n[[instrument.palette]]\nname = "p"\nstream = "c"\n[[instrument.layer]]\nsequence = ["p"]\n`;

/** For each table, and each model or kind: scenes that are right, with a place for another key. */
const PLACES: [path: string, ...scenes: string[]][] = [
  ["", `|\n${HUM}`],
  ["room", `${HUM}${ROOM}|`],
  ["room.ring", `${HUM}[[room]]\nring = [{ angle = 9 }, { angle = 0, | }]`],
  ["room.layout", `${HUM}[[room]]\nlayout = [{ angle = 9 }, { angle = 0, | }]`],
  ...reference.models.map(({ name }): [string, string] => [
    "instrument",
    { table: `${TABLE}|`, equations: HUM.replace("parameters", "|\n$&") }[name] ??
      `[[instrument]]\nmodel = "${name}"\n|`,
  ]),
  [
    "instrument.combinations",
    `${TABLE}combinations = [{ parameter = "speed", values = [1, 2], | }]`,
  ],
  ["instrument.parameters.*", HUM.replace("220", "{ value = 1, | }")],
  ...kindsOf("instrument.voice").map((kind): [string, ...string[]] => [
    "instrument.voice",
    ...(VOICE_NEEDS[kind] ?? [""]).map(
      (needs) => `${HUM}[[instrument.voice]]\nkind = "${kind}"\n${needs}\n|`,
    ),
  ]),
  [
    "instrument.stream",
    `${SCORE}[[instrument.stream]]\nname = "s"\nsequence = ["c"]\n|`,
    `${SCORE}[[instrument.stream]]\nname = "s"\nmutate = "c"\npercent = { a = 1 }\n|`,
  ],
  ["instrument.palette", SCORE.replace("stream =", "|\n$&")],
  ["instrument.layer", `${SCORE}|`],
  ...kindsOf("sensor").map((kind): [string, string] => [
    "sensor",
    `${HUM}[[sensor]]\nname = "s"\nkind = "${kind}"\n${kind === "midi-control" ? "control = 1" : ""}\n|`,
  ]),
  ["route", `${HUM}[[route]]\nfrom = "hum.x"\nto = "hum.base"\n|`],
  ["preset", `${HUM}[[preset]]\nname = "p"\nset = { hum.base = 1 }\n|`],
  ["cue", `${CUED}|`],
  ["hours", `${HUM}[hours]\n|`],
  ["hours.open", `${HUM}[[hours.open]]\nfrom = "10:00"\nto = "11:00"\n|`],
];

async function refusal(scene: string, entry: string): Promise<string> {
  return (await check(scene.replace("|", entry))).problems[0]?.message ?? "";
}

test("the keys that are offered in each table are those that the server takes there", async () => {
  assert.deepEqual(new Set(PLACES.map(([path]) => path)), new Set(Object.keys(KEYS)));
  const headers = HEADERS.map(({ name }) => name.replace(/[[\]]/g, ""));
  const differences: string[] = [];
  for (const [path, ...scenes] of PLACES) {
    const known = new Set<string>();
    for (const scene of scenes) {
      const message = await refusal(scene, "zzzzzz = 1");
      const listed = /Choose from: (.*)/.exec(message)?.[1];
      if (!listed) differences.push(`${scene}: ${message}`);
      for (const name of listed?.split(", ") ?? []) known.add(name);
    }
    const offered = scenes.flatMap(suggested).map(({ name }) => name);
    const elsewhere = (name: string) =>
      headers.includes(path ? `${path}.${name}` : name) || scenes[0]?.includes(`${name} = `);
    // The server cuts a long list short, and is then asked about the rest one by one.
    const cut = known.delete("...");
    const unknown: string[] = [];
    for (const name of offered.filter((one) => !known.has(one))) {
      if (!cut || (await refusal(scenes[0] ?? "", `${name} = 1`)).includes("unknown key"))
        unknown.push(name);
    }
    // A speaker has this key only to be told to write "angle".
    if (path === "room.layout") known.delete("azimuth");
    const missing = [...known].filter((name) => !offered.includes(name) && !elsewhere(name));
    if (unknown.length + missing.length > 0)
      differences.push(`${scenes.join()}: unknown ${unknown.join()}; missing ${missing.join()}`);
  }
  assert.deepEqual(differences, []);
});

test("the server knows each choice, and each function has help", async () => {
  const unknown: string[] = [];
  for (const [path, scene = ""] of PLACES) {
    const own = suggested(scene).filter(({ choices }) =>
      KEYS[path]?.some((key) => choices && key.choices === choices),
    );
    for (const { name, choices = [] } of own) {
      const wrong = await refusal(scene, `${name} = "zzzzzz"`);
      assert.match(wrong, /zzzzzz/, name);
      const complaint = wrong.slice(0, wrong.indexOf("zzzzzz"));
      for (const choice of choices) {
        const message = await refusal(scene, `${name} = "${choice}"`);
        // A known choice may still not fit this scene, but is then refused in other words.
        if (message.startsWith(`${complaint}${choice}`)) unknown.push(message);
      }
    }
  }
  assert.deepEqual(unknown, []);
  assert.deepEqual(Object.keys(FUNCTIONS).sort(), [...reference.functions].sort());
});

test("values, addresses and names in equations are offered where they fit", () => {
  const offers = (text: string, wanted: string[], unwanted: string[] = []) => {
    const inserts = suggested(text).map(({ insert }) => insert);
    assert.deepEqual(
      [...wanted, ...unwanted].filter((one) => inserts.includes(one)),
      wanted,
      text,
    );
  };
  offers("[[instrument]]\nmodel = |", ['"lattice"']);
  offers('[[instrument]]\nsca|\nmodel = "Lattice"', ["scale = "], ["model = ", "copies = "]);
  offers('[[instrument]]\nmodel = "lattice"\nscale = "ma|"', ["major"]);
  offers('[[instrument]]\nmodel = "lattice"\nbells = |', ["true"]);
  offers('[[route]]\nfrom = "|', ["hum.x", "door", "door.event"], ["hum.base"]);
  offers('[[route]]\nto = "hum.|"', ["hum.base", "hum.kick", "main.mute"], ["hum.x", "hum.copies"]);
  offers("[[cue]]\nset = { hum.b| }", ["hum.base = "]);
  offers('[[cue]]\non = "|"', ["door.event"], ["door"]);
  offers('[[cue]]\nafter = "|"\npreset = "low"', ["lift"], ["low"]);
  offers("[[ins|]]", ["[[instrument.voice]]"]);
  offers(HUM.replace('"pitch"', '"2*p|"'), ["pitch", "x", "base", "pi", "sin", "door"], ["hum.x"]);
  const lines = "next a = 1; f(q) = q\nwhen hit: a == 1 then a = 0\ndz/dt = 1\ndrag = |";
  offers(HUM.replace("x' = 1 - x", lines), ["a", "f", "hit", "z", "drag"], ["q", "dz", "rag"]);
  offers(HUM.replace("1 - x", "1 # si|"), [], ["sin"]);
  offers(HUM.replace("1 - x", "1e|"), [], ["exp"]);
});

test("help is for the key, address or name under the pointer", () => {
  const help = (text: string) => helpAt(text.replace("|", ""), text.indexOf("|"), knowledge)?.word;
  assert.equal(help(HUM.replace('"pitch"', '"pi|tch"'))?.help, "pitch = 2*base");
  assert.equal(help(HUM.replace("1 - x", "cl|amp(x)"))?.detail, "(x, low, high)");
  assert.match(
    help('[[instrument]]\nmodel = "lattice"\n"ma|ss[2]" = 1')?.help ?? "",
    /Takes a list/,
  );
  assert.equal(help('[[route]]\nto = "main.vol|ume_db"')?.name, "main.volume_db");
  assert.equal(help("# le|vel"), undefined);
});
