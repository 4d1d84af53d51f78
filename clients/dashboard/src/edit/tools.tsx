// The ways to change the text other than by typing. None of them touches what plays.
import { useCallback, useRef, useState } from "preact/hooks";

import { editor } from "../api/client";
import type { VersionList_Version } from "../api/types";
import { count, date, list, timeOfDay } from "../format";
import { useObserved } from "../live/observable";
import { useReply } from "../live/reply";
import { explain } from "../widgets/notices";
import type { Outcome } from "./scene_file";
import { changesForUpload } from "./text_changes";
import { upload } from "./upload";
import type { Workspace } from "./workspace";

const UNDO_HINT = "Apply plays it, and Ctrl+Z takes it back.";
const VALUES_NAMED = 6;

/** Does something to the text, and says how it went. */
async function report(
  { box, file }: Workspace,
  work: () => Outcome | Promise<Outcome>,
): Promise<void> {
  try {
    file.outcome.set(await work());
    box.focus();
  } catch (error) {
    file.outcome.set({ tone: "bad", says: explain(error) });
  }
}

function Menu(props: { label: string; items: string[]; onChoose: (index: number) => void }) {
  return (
    <select
      aria-label={props.label}
      disabled={props.items.length === 0}
      onChange={({ currentTarget: menu }) => {
        props.onChoose(menu.selectedIndex - 1);
        menu.selectedIndex = 0;
      }}
    >
      <option hidden>{props.label}</option>
      {props.items.map((item) => (
        <option key={item}>{item}</option>
      ))}
    </select>
  );
}

function StartingPoints(workspace: Workspace) {
  const points = workspace.reference.startingPoints;
  const choose = (index: number) => {
    const point = points[index];
    if (!point) return;
    void report(workspace, () => {
      workspace.box.replace(point.text);
      return { tone: "quiet", says: `This is ${point.name}. ${UNDO_HINT}` };
    });
  };
  return <Menu label="Start from" items={points.map(({ name }) => name)} onChoose={choose} />;
}

function describeVersion({ session, version, unixMs, sender }: VersionList_Version): string {
  const when = `${date(Number(unixMs), { dateStyle: "medium" })} ${timeOfDay(Number(unixMs))}`;
  return [when, `session ${session}, version ${version}`, sender].filter(Boolean).join(" · ");
}

function Versions(workspace: Workspace) {
  const { tag, playing } = useObserved(workspace.file.opened);
  const applying = useObserved(workspace.file.applying);
  // Each of these may mean that the log has a new version.
  const changes = [tag, playing, applying].join();
  const ask = useCallback(async () => (changes ? editor.ListVersions() : undefined), [changes]);
  const versions = useReply(ask)?.versions ?? [];
  const choose = (index: number) => {
    const chosen = versions[index];
    if (!chosen) return;
    const { session, version } = chosen;
    void report(workspace, async () => {
      workspace.box.replace((await editor.GetVersion({ session, version })).text);
      return {
        tone: "quiet",
        says: `This is version ${version} of session ${session}. ${UNDO_HINT}`,
      };
    });
  };
  return <Menu label="Earlier versions" items={versions.map(describeVersion)} onChoose={choose} />;
}

async function writeValues({ box }: Workspace): Promise<Outcome> {
  const sent = box.text.value;
  const { text, written, notes } = await editor.WriteValues({ text: sent });
  if (box.text.value !== sent)
    return { tone: "warning", says: "The text changed meanwhile, so nothing was written." };
  box.replace(text);
  const which = written.length > VALUES_NAMED ? count(written.length, "value") : list(written);
  return { tone: "quiet", says: which ? `Wrote ${which}.` : "There is no value to write.", notes };
}

function Upload(workspace: Workspace) {
  const { box, file, checker } = workspace;
  const input = useRef<HTMLInputElement>(null);
  const [share, setShare] = useState<number>();
  const send = async (chosen: File): Promise<Outcome> => {
    const name = await upload(chosen, setShare).finally(() => setShare(undefined));
    box.change(changesForUpload(box.text.value, box.selection, chosen.name, name));
    checker.checkSoon();
    void file.refresh();
    return { tone: "quiet", says: `Uploaded ${chosen.name}. The scene calls it ${name}.` };
  };
  return (
    <>
      <button disabled={share !== undefined} onClick={() => input.current?.click()}>
        {share === undefined ? "Upload a file" : `Uploading, ${Math.round(100 * share)}%`}
      </button>
      <input
        ref={input}
        type="file"
        hidden
        onChange={({ currentTarget: field }) => {
          const chosen = field.files?.[0];
          if (chosen) void report(workspace, () => send(chosen));
          field.value = "";
        }}
      />
    </>
  );
}

export function Tools(workspace: Workspace) {
  return (
    <div class="buttons">
      <StartingPoints {...workspace} />
      <Versions {...workspace} />
      <button
        title="Writes the values that hands and cues have set into the text"
        onClick={() => void report(workspace, () => writeValues(workspace))}
      >
        Write values
      </button>
      <Upload {...workspace} />
    </div>
  );
}
