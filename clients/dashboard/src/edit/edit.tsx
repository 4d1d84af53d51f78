// The Edit view: the scene's text, beside the picture of what plays.
import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";

import { Cues } from "../cues/cues";
import { useMaySteer } from "../live/access";
import type { Installation } from "../live/installation";
import { InstrumentTabs, useChosenInstrument } from "../play/chosen_instrument";
import { InstrumentView } from "../play/models";
import { explain } from "../widgets/notices";

interface Props {
  known: Installation;
  inContact: boolean;
  /** The instrument on show. */
  name: string;
}

async function loadEditor(): Promise<JSX.Element> {
  const { Editor, openWorkspace } = await import("./editor");
  return <Editor {...await openWorkspace()} />;
}

/** A failure is tried again when the server comes back. */
function LazyEditor({ inContact }: { inContact: boolean }) {
  const [shown, show] = useState(<p class="card editor dim">Opening the scene…</p>);
  useEffect(() => {
    if (!inContact) return;
    loadEditor().then(show, (error: unknown) =>
      show(
        <p class="banner bad" role="alert">{`The scene cannot be opened. ${explain(error)}`}</p>,
      ),
    );
  }, [inContact]);
  return shown;
}

function Playing({ known, inContact, name }: Props) {
  const { scene, status } = known;
  const { instrument, part } = useChosenInstrument(known, name);
  const playable = inContact && !status.session?.replay;
  if (!instrument) return null;
  return (
    <div class="viewer">
      <Cues scene={scene} polled={status.cues} playable={playable} folded />
      <header>
        <InstrumentTabs view="edit" scene={scene} chosen={instrument} />
      </header>
      <InstrumentView {...{ scene, instrument, part, playable }} />
    </div>
  );
}

export function Edit(props: Props) {
  const maySteer = useMaySteer();
  const { editable } = props.known.status;
  if (maySteer && editable) {
    return (
      <div class="edit">
        <LazyEditor inContact={props.inContact} />
        <Playing {...props} />
      </div>
    );
  }
  return (
    <p class="empty">
      {maySteer ? "This server does not allow editing. " : "A viewer cannot edit the scene. "}
      That takes an operator, and a server that was started with <code>--edit</code>.
    </p>
  );
}
