import { useEffect, useState } from "preact/hooks";

import { control } from "../api/client";
import type { PresetList } from "../api/types";
import { Card } from "../widgets/card";
import { attempt } from "../widgets/notices";

async function exportScene(name: string): Promise<void> {
  const scene = await attempt(control.ExportScene());
  if (!scene) return;
  const href = URL.createObjectURL(new Blob([scene.toml], { type: "application/toml" }));
  const download = `${name.replace(/^.*\/|\.toml$/g, "")}.toml`;
  Object.assign(document.createElement("a"), { href, download }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export function Presets({ sceneName }: { sceneName: string }) {
  const [list, setList] = useState<PresetList>();
  const [newName, setNewName] = useState("");
  const update = (request: Promise<PresetList>) =>
    void attempt(request).then((reply) => reply && setList(reply));
  useEffect(() => update(control.ListPresets()), [sceneName]);
  const save = (event: SubmitEvent) => {
    event.preventDefault();
    update(control.SavePreset({ name: newName.trim() }).then((reply) => (setNewName(""), reply)));
  };
  const remove = (name: string) => {
    if (confirm(`Delete the preset “${name}”?`)) update(control.DeletePreset({ name }));
  };
  const exporter = (
    <button class="link" onClick={() => void exportScene(sceneName)}>
      Export scene
    </button>
  );
  return (
    <Card title="Presets" aside={exporter}>
      <ul class="presets">
        {list?.presets.map(({ name, fromScene }) => (
          <li key={name}>
            <button onClick={() => void attempt(control.RecallPreset({ name }))}>{name}</button>
            {!fromScene && (
              <button aria-label={`Delete ${name}`} onClick={() => remove(name)}>
                ×
              </button>
            )}
          </li>
        ))}
      </ul>
      <form class="row" onSubmit={save}>
        <input
          type="text"
          aria-label="Name of a new preset"
          placeholder="Name this sound"
          value={newName}
          onInput={(event) => setNewName(event.currentTarget.value)}
        />
        <button disabled={newName.trim() === ""}>Save</button>
      </form>
    </Card>
  );
}
