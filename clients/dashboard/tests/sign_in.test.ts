import assert from "node:assert/strict";

import { browserTest, pointIn, type } from "./rig/browser";
import { TONE } from "./rig/scenes";
import { Server } from "./rig/server";
import { hearPitch } from "./rig/sound";

browserTest("a viewer only watches and listens, and an operator steers", async (visit) => {
  const { rig } = visit;
  const server = await Server.start(rig, rig.write("tone.toml", TONE), "--secure");
  const invite = (role: string, name: string) =>
    rig.run("invite", role, "--name", name, "--address", server.address).trim();
  const page = await visit.open(server.url);
  const field = page.getByLabel("Invitation or token");
  const button = (name: string) => page.getByRole("button", { name });

  visit.expectErrors(/status of 40[13]/);
  await type(field, "nobody.knows");
  await page.getByRole("alert").getByText(/token/).waitFor();
  await type(field, invite("node", "cellar"));
  await page.getByRole("alert").getByText(/node/).waitFor();

  await type(field, invite("viewer", "curator"));
  await button("Listen").click();
  await hearPitch(page, 440);
  assert.equal(await page.getByRole("button", { name: /Mute|Identify|Next/ }).count(), 0);
  assert.ok(await page.getByRole("slider", { name: "Volume" }).isDisabled());
  await page.getByRole("link", { name: "tone" }).click();
  await page.mouse.click(...(await pointIn(page.getByLabel("Poincaré section"), 0.5, 0.25)));
  assert.ok(await page.getByRole("slider", { name: "k", exact: true }).isDisabled());
  await page.getByRole("link", { name: "replay" }).click();
  await button("Loop").waitFor();
  assert.equal(await page.getByText("Send to the rooms").count(), 0);

  await page.reload();
  await page.getByText("Signed in as curator").waitFor();
  const readable = await page.evaluate(() => document.cookie + JSON.stringify(localStorage));
  assert.equal(readable, "{}", "scripts cannot read the token");
  await button("Sign out").click();
  await field.waitFor();
  await page.goto(`${server.url}?again`);

  await type(field, invite("operator", "composer"));
  await button("Mute").click();
  assert.match((await server.logged("mute")).sender, /^composer/);
  assert.deepEqual(server.inputs("orbit"), []);

  rig.run("tokens", "revoke", "composer");
  await field.waitFor();
});
