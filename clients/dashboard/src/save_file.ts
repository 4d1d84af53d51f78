/** Has the browser save a scene's text, under the scene's name. */
export function saveScene(name: string, text: string): void {
  const href = URL.createObjectURL(new Blob([text], { type: "application/toml" }));
  const download = `${name.replace(/^.*\/|\.toml$/g, "")}.toml`;
  Object.assign(document.createElement("a"), { href, download }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
