// The scene's text, with its buttons. This and CodeMirror are loaded only when they are needed.
import { useEffect, useLayoutEffect, useRef } from "preact/hooks";

import { useObserved } from "../live/observable";
import { saveScene } from "../save_file";
import { Badge } from "../widgets/card";
import { Conflict, Messages } from "./messages";
import { Tools } from "./tools";
import { unapplied } from "./unapplied";
import type { Workspace } from "./workspace";

export { openWorkspace } from "./workspace";

const REFRESH_MS = 1500;

function State({ playing, missing }: { playing: boolean; missing: boolean }) {
  if (useObserved(unapplied)) return <Badge tone="warning">not applied</Badge>;
  if (missing) return <Badge tone="warning">the file has gone; Apply saves it again</Badge>;
  return playing ? (
    <Badge tone="good">playing</Badge>
  ) : (
    <Badge tone="warning">saved, but not playing</Badge>
  );
}

export function Editor(workspace: Workspace) {
  const { box, file, checker } = workspace;
  const { name, hasFile, playing, missing, overrides } = useObserved(file.opened);
  const applying = useObserved(file.applying);
  const frame = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => (frame.current ? box.showIn(frame.current) : undefined), [box]);
  useEffect(() => {
    checker.checkSoon(0);
    void file.refresh();
    const timer = setInterval(() => document.hidden || void file.refresh(), REFRESH_MS);
    return () => clearInterval(timer);
  }, [file, checker]);
  const applyOnKey = (event: KeyboardEvent) => {
    if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey)) return;
    event.preventDefault();
    event.stopPropagation();
    void file.apply();
  };
  const download = () => saveScene(name, box.text.value);
  return (
    <section class="card editor" aria-label="Editor" onKeyDownCapture={applyOnKey}>
      <header>
        <h2>{name}</h2>
        <State playing={playing} missing={missing} />
        <div class="buttons">
          {hasFile && <button onClick={download}>Download</button>}
          <button
            title="Applies the text, and plays it from its start as a new session"
            disabled={applying}
            onClick={() => void file.apply({ restart: true })}
          >
            Apply and restart
          </button>
          <button
            class="primary"
            title="Ctrl+Enter"
            aria-keyshortcuts="Control+Enter Meta+Enter"
            disabled={applying}
            onClick={() => void file.apply()}
          >
            Apply
          </button>
        </div>
      </header>
      <Tools {...workspace} />
      {!hasFile && (
        <p class="banner quiet">
          <span>This scene is built in, so edits are played but not saved.</span>
          <button class="primary" onClick={download}>
            Download
          </button>
        </p>
      )}
      <Conflict {...workspace} />
      <div ref={frame} class="text-frame" />
      <Messages {...workspace} />
      {overrides.length > 0 && (
        <p class="note">{`On top of this text, the server sets ${overrides.join(", ")}.`}</p>
      )}
    </section>
  );
}
