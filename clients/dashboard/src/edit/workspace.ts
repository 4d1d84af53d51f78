// All that editing holds. There is one for the page, made when the Edit view is first opened.
import { editor } from "../api/client";
import type { Reference } from "../api/types";
import { installation } from "../live/installation";
import { Checker } from "./checker";
import { TextBox } from "./code/text_box";
import { SceneFile } from "./scene_file";

export interface Workspace {
  box: TextBox;
  file: SceneFile;
  checker: Checker;
  reference: Reference;
}

let workspace: Promise<Workspace> | undefined;

async function create(): Promise<Workspace> {
  const [opened, reference] = await Promise.all([editor.OpenScene(), editor.GetReference()]);
  const box: TextBox = new TextBox(opened.text, () => ({
    reference,
    scene: checker.scene ?? installation.value?.scene,
    files: file.opened.value.files,
  }));
  const checker = new Checker(box);
  const file = new SceneFile(box, opened);
  let held = opened.files.join();
  file.opened.subscribe(({ files }) => {
    if (files.join() !== held) checker.checkSoon();
    held = files.join();
  });
  return { box, file, checker, reference };
}

export function openWorkspace(): Promise<Workspace> {
  return (workspace ??= create().catch((error: unknown) => {
    workspace = undefined;
    throw error;
  }));
}
