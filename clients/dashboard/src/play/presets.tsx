import { useEffect, useRef, useState } from "preact/hooks";

import { control } from "../api/client";
import { recallPreset } from "../api/steering";
import type { PresetList, SceneDescription } from "../api/types";
import { Choice } from "../controls/inputs";
import { duration } from "../format";
import { inContact } from "../live/installation";
import { saveScene } from "../save_file";
import { Card } from "../widgets/card";
import { attempt } from "../widgets/notices";

const FADES_S = [0, 1, 2, 5, 10, 30, 60, 300];
/** The server does not announce a preset that is saved or deleted elsewhere. */
const REFRESH_MS = 2000;

async function exportScene(name: string): Promise<void> {
  const scene = await attempt(control.ExportScene());
  if (scene) saveScene(name, scene.toml);
}

export function Presets({ scene }: { scene: SceneDescription }) {
  const [list, setList] = useState<PresetList>();
  const [newName, setNewName] = useState("");
  const [fade, setFade] = useState(0);
  const fadeS = FADES_S[fade] ?? 0;
  const updates = useRef(0);
  const update = (request: Promise<PresetList>) =>
    void attempt(request).then((reply) => {
      updates.current++;
      if (reply) setList(reply);
    });
  useEffect(() => update(control.ListPresets()), [scene]);
  useEffect(() => {
    const refresh = async () => {
      const asked = updates.current;
      // The page reports a server that is away by itself.
      const reply = await control.ListPresets().catch(() => undefined);
      if (reply && asked === updates.current) setList(reply);
    };
    const timer = setInterval(
      () => !document.hidden && inContact.value && void refresh(),
      REFRESH_MS,
    );
    return () => clearInterval(timer);
  }, []);
  const save = (event: SubmitEvent) => {
    event.preventDefault();
    update(control.SavePreset({ name: newName.trim() }).then((reply) => (setNewName(""), reply)));
  };
  const remove = (name: string) => {
    if (confirm(`Delete the preset “${name}”?`)) update(control.DeletePreset({ name }));
  };
  const exporter = (
    <button class="link" onClick={() => void exportScene(scene.name)}>
      Export scene
    </button>
  );
  return (
    <Card title="Presets" aside={exporter}>
      <ul class="presets">
        {list?.presets.map(({ name, fromScene }) => (
          <li key={name}>
            <button onClick={() => recallPreset(name, fadeS)}>{name}</button>
            {!fromScene && (
              <button aria-label={`Delete ${name}`} onClick={() => remove(name)}>
                ×
              </button>
            )}
          </li>
        ))}
      </ul>
      {!!list?.presets.length && (
        <Choice
          label="Fade to a preset"
          choices={FADES_S.map((seconds) =>
            seconds ? `in ${duration(1000 * seconds).replace(" 0 s", "")}` : "at once",
          )}
          value={fade}
          onChange={setFade}
        />
      )}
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
