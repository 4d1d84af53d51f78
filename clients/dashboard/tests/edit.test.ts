import assert from "node:assert/strict";

import type { Locator, Page } from "playwright-core";

import { browserTest, download, type } from "./rig/browser";
import { until } from "./rig/processes";
import { HUM } from "./rig/scenes";
import { Server } from "./rig/server";
import { countSoundStreams, hearPitch } from "./rig/sound";

function partsOf(page: Page) {
  const text = page.getByRole("textbox", { name: "The scene's text" });
  const line = (has: string) => text.locator(".cm-line", { hasText: has });
  return {
    text,
    line,
    button: (name: string) => page.getByRole("button", { name, exact: true }),
    says: (what: string | RegExp) =>
      page.getByRole("region", { name: "Editor" }).getByText(what).waitFor(),
    /** Types over the line that has this in it. */
    retype: async (has: string, typed: string) => {
      await line(has).click();
      for (const key of ["End", "Shift+Home"]) await page.keyboard.press(key);
      await page.keyboard.type(typed);
    },
  };
}

function colourOf(element: Locator): Promise<string> {
  return element.first().evaluate((node) => getComputedStyle(node).color);
}

browserTest("a mistake is marked, mended, applied and heard", async ({ rig, open }) => {
  const server = await Server.start(rig, rig.write("hum.toml", HUM), "--edit");
  const { session } = await server.status();
  const page = await open(`${server.url}#/edit`);
  const { text, line, button, says, retype } = partsOf(page);
  await says("No mistakes.");
  assert.notEqual(await colourOf(line("2*base").getByText("2")), await colourOf(text));
  await button("Listen").click();
  await hearPitch(page, 440);
  const soundStreams = countSoundStreams(page);

  await retype("pitch = ", "pitch = 3base");
  await says(/Line 9, column 10.*an operator is missing/);
  assert.equal(await text.locator(".cm-lintRange-error").textContent(), "base");

  // The new state is something that the picture must ask for, and the sound must not notice.
  await retype("pitch = ", "y' = -y; pitch = 3*ba");
  await page.getByRole("option", { name: /^base/ }).click();
  await says("No mistakes.");
  assert.equal(await text.locator(".cm-lintRange-error").count(), 0);
  await page.keyboard.press("Control+Enter");
  await says("Applied, and saved to hum.toml. The sound goes on.");
  await hearPitch(page, 660);
  assert.equal(rig.read("hum.toml"), HUM.replace("pitch = 2*base", "y' = -y; pitch = 3*base"));
  await page.locator(".instrument-view[aria-busy=false]").getByLabel("Value of y").waitFor();
  assert.deepEqual((await server.status()).session, session);
  assert.equal(soundStreams(), 0);

  await line('hz = "').getByText("hz").hover();
  await says("The pitch. Default: 440");

  await server.call("Control/Set", { assignments: [{ parameter: "hum.base", number: 300 }] });
  await hearPitch(page, 900);
  await button("Write values").click();
  await line("{ base = 300 }  # In hertz.").waitFor();
  await page.keyboard.press("Control+z");
  await line("{ base = 220 }").waitFor();

  const versions = page.getByLabel("Earlier versions");
  await versions.selectOption({ label: await versions.getByText("version 1").innerText() });
  await line("pitch = 2*base").waitFor();
  assert.match(rig.read("hum.toml"), /3\*base/);
  await button("Apply and restart").click();
  await says("It plays from the start.");
  await hearPitch(page, 440);
  assert.notEqual((await server.status()).session?.id, session?.id);
});

browserTest("a change made elsewhere is followed, and never lost", async (visit) => {
  const { rig } = visit;
  const withBase = (base: number) => HUM.replace("220", String(base));
  const server = await Server.start(rig, rig.write("hum.toml", HUM), "--edit");
  const page = await visit.open(`${server.url}#/edit`);
  const { line, button, says, retype } = partsOf(page);
  await line("base = 220").waitFor();
  rig.write("hum.toml", withBase(230));
  await line("base = 230").waitFor();
  await says("saved, but not playing");
  await line("base = 230").click();
  await page.keyboard.press("Control+z");
  for (let polls = 0; polls < 2; polls++) await page.waitForResponse(/OpenScene/);
  await line("base = 220").waitFor();
  await button("Load the other version").click();

  await retype("pitch = ", "pitch = 5*base");
  await page.getByRole("link", { name: "monitor" }).click();
  await page.getByRole("link", { name: "edit not applied" }).click();
  await line("5*base").waitFor();
  rig.write("hum.toml", withBase(240));
  const warning = page.waitForEvent("dialog");
  await page.reload();
  assert.equal((await warning).type(), "beforeunload");
  await line("5*base").waitFor();

  visit.expectErrors(/status of 409/);
  await button("Apply").click();
  await says("Not applied: the scene has been changed elsewhere.");
  assert.equal(rig.read("hum.toml"), withBase(240));
  assert.equal(String(await download(page, button("Download the other version"))), withBase(240));
  await button("Load the other version").click();
  await line("base = 240").waitFor();
  await page.keyboard.press("Control+z");
  await line("5*base").waitFor();

  await button("Replace it with mine").click();
  await says("Applied, and saved");
  assert.equal(rig.read("hum.toml"), withBase(230).replace("2*base", "5*base"));

  await retype("pitch = ", "pitch = 5*ba");
  await page.getByRole("option", { name: /base/ }).waitFor();
  await page.waitForTimeout(150); // A list that has just opened takes no keys.
  await page.keyboard.press("Enter");
  await page.keyboard.type("ba = 3");
  await line("pitch = 5*ba").filter({ hasNotText: "3" }).waitFor();
  await says("No mistakes.");
});

browserTest("a built-in scene is played unsaved, with an upload, and downloaded", async (visit) => {
  const server = await Server.start(visit.rig, "quicksand", "--edit");
  const page = await visit.open(`${server.url}#/edit`);
  const { text, line, button, says } = partsOf(page);
  await says("This scene is built in");
  await page.getByLabel("Start from").selectOption("lorenz");
  await line('name = "storm"').waitFor();

  await text.press("Control+a");
  await page.keyboard.insertText(
    'format = 2\n[[instrument]]\nmodel = "table"\nfile = "tide.csv"\n',
  );
  await says(/Line 4.*tide\.csv/);
  // It takes three pieces.
  const rows = Array.from({ length: 100_000 }, (_, row) => `${row},${100_000 + (row % 7)}\n`);
  const chooser = page.waitForEvent("filechooser");
  await button("Upload a file").click();
  const buffer = Buffer.from(`time,height\n${rows.join("")}`);
  await (await chooser).setFiles({ name: "tide.csv", mimeType: "text/csv", buffer });
  await line('file = "uploads/tide-').waitFor();
  await button("Apply").click();
  await says("Applied, but not saved.");
  await page.getByText("100,000 rows").waitFor();
  assert.equal(String(await download(page, button("Download"))), await server.text());

  // In the editor, the table's key for a pause is a letter.
  await text.press("Control+End");
  await page.keyboard.type("# pp");
  await line("# pp").waitFor();
  assert.deepEqual(server.inputs("paused"), []);
});

browserTest("a viewer cannot edit or fire a cue", async ({ rig, open, expectErrors }) => {
  const scene = `${HUM}[[cue]]\nname = "lift"\nset = { hum.base = 500 }\n`;
  const server = await Server.start(rig, rig.write("hum.toml", scene), "--edit", "--secure");
  const page = await open(`${server.url}#/edit`);
  expectErrors(/status of 40[13]/);
  const invitation = rig.run("invite", "viewer", "--address", server.address).trim();
  await type(page.getByLabel("Invitation or token"), invitation);
  await page.getByText("A viewer cannot edit the scene.").waitFor();
  assert.equal(
    await page
      .getByRole("textbox")
      .or(page.getByRole("link", { name: "edit" }))
      .count(),
    0,
  );

  for (const method of [
    "Editor/OpenScene",
    "Editor/ApplyScene",
    "Editor/UploadFile",
    "Control/Cue",
  ]) {
    const status = await page.evaluate(async (path) => {
      const headers = { "Content-Type": "application/json" };
      return (await fetch(path, { method: "POST", headers, body: "{}" })).status;
    }, `api/temblor.v1.${method}`);
    assert.equal(status, 403, method);
  }

  await page.getByRole("link", { name: "play", exact: true }).click();
  const cues = page.getByRole("region", { name: "Cues" });
  await cues.getByText("standby").waitFor();
  assert.equal(await cues.getByRole("button").count(), 0);
});

const WIDER = `${HUM.replace("[[instrument]]", '[[instrument]]\nmodel = "scratch"\ngain_db = -100\n\n$&').replace("base = 220", "base = 330, extra = 1")}
[[room]]
ring = 5

[[preset]]
name = "low"
set = { hum.base = 110 }
`;
const RENAMED = HUM.replace('"hum"', '"drone"').replace("220", "500");

browserTest("Play, Monitor and Replay carry on through edits", async ({ rig, open }) => {
  const server = await Server.start(rig, rig.write("hum.toml", HUM), "--edit");
  const page = await open(`${server.url}#/play`);
  const { button } = partsOf(page);
  const shown = (name: string) => page.locator("[aria-current=page]", { hasText: name }).waitFor();
  const playUntil = (tick: number) =>
    until(`tick ${tick}`, async () => Number((await server.status()).tick) > tick);
  await page.locator(".instrument-view[aria-busy=false]").waitFor();
  await button("Listen").click();
  await hearPitch(page, 440);
  let soundStreams = countSoundStreams(page);

  const lane = await page.getByLabel("x against time").elementHandle();
  await server.edit(WIDER);
  await page.getByRole("slider", { name: "extra" }).waitFor();
  await button("low").waitFor();
  await shown("hum");
  assert.ok(await lane?.isVisible(), "the picture is the one that has the trail");
  await hearPitch(page, 660);
  await page.getByRole("link", { name: "monitor" }).click();
  await page.getByRole("meter", { name: /5/ }).waitFor({ state: "attached" });
  const watching = page.waitForResponse((reply) => /hum\.x/.test(reply.request().postData() ?? ""));
  await page.getByRole("link", { name: "hum" }).click();
  await watching;

  const { reload } = await server.edit(RENAMED);
  await shown("drone");
  await hearPitch(page, 1000);
  await page.locator(".instrument-view[aria-busy=false]").waitFor();
  assert.equal(soundStreams(), 0);
  await playUntil(Number(reload?.tick) + 2000);

  await page.getByRole("link", { name: "replay" }).click();
  await page.getByText("Scene edited").waitFor();
  assert.equal(await page.locator(".reel .edit-mark").count(), 2);
  const moment = page.getByRole("region", { name: "This moment" });
  const drawn = async (name: string) => {
    await moment.getByRole("button", { name, pressed: true }).waitFor();
    await moment.locator(".instrument-view[aria-busy=false]").waitFor();
  };
  await drawn("hum");
  await page.getByRole("slider", { name: "Position" }).press("End");
  await drawn("drone");
  const edit = await until("the mark", () => page.locator(".reel .edit-mark").last().boundingBox());
  const before = await until("the mark", () =>
    page.locator(".reel .edit-mark").first().boundingBox(),
  );
  await page.mouse.click((before.x + edit.x) / 2, edit.y + 20);
  await moment.getByRole("button", { name: "scratch" }).waitFor();
  await drawn("hum");
  soundStreams = countSoundStreams(page);
  await button("Play").click();
  await hearPitch(page, 1000);
  await drawn("drone");
  assert.equal(soundStreams(), 1);
  assert.equal(await page.getByRole("alert").textContent(), "");
});
