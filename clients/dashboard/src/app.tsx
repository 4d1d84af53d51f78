import { useEffect, useState } from "preact/hooks";

import { control } from "./api/client";
import type { SceneDescription } from "./api/types";
import { Edit } from "./edit/edit";
import { unapplied } from "./edit/unapplied";
import { timeOfDay } from "./format";
import { Listen } from "./listen";
import { access, mayWatch, useMaySteer } from "./live/access";
import { inContact, type Installation, installation } from "./live/installation";
import { useObserved } from "./live/observable";
import { Monitor } from "./monitor/monitor";
import { Play } from "./play/play";
import { Replay } from "./replay/replay";
import { href, route, type View, VIEWS } from "./route";
import { Account, SignIn } from "./sign_in";
import { Visitors } from "./visitors/visitors";
import { UndoBar } from "./undo/undo_bar";
import { attempt, Notices } from "./widgets/notices";

function Navigation({
  view,
  troubled,
  editable,
}: {
  view: View;
  troubled: boolean;
  editable: boolean;
}) {
  const mayEdit = useMaySteer() && editable;
  const unfinished = useObserved(unapplied) !== undefined;
  return (
    <nav aria-label="Views">
      {VIEWS.filter((name) => name !== "edit" || mayEdit).map((name) => (
        <a key={name} href={href(name)} aria-current={name === view && "page"}>
          {name}
          {name === "monitor" && troubled && <i role="img" aria-label="needs attention" />}
          {name === "edit" && unfinished && (
            <i class="warning" role="img" aria-label="not applied" />
          )}
        </a>
      ))}
    </nav>
  );
}

function ReplayBanner({ session }: { session: string }) {
  return (
    <p class="banner warning" role="status">
      {`The rooms are hearing a replay of session ${session}.`}
      {useMaySteer() && (
        <button onClick={() => void attempt(control.ReturnToLive())}>Return to live</button>
      )}
    </p>
  );
}

function Page({ known }: { known: Installation }) {
  const { view, subject } = useObserved(route);
  const contact = useObserved(inContact);
  // A logged session may have other rooms than the live one.
  const [loggedScene, setLoggedScene] = useState<SceneDescription>();
  const { scene, status } = known;
  const title = scene.title || scene.name;
  const troubled = !contact || status.alarms.length > 0;
  useEffect(() => {
    document.title = `${troubled ? "⚠ " : ""}${title} · Temblor`;
  }, [title, troubled]);
  return (
    <>
      <header class="masthead">
        <p class="title">
          <img src="icon.svg" alt="Temblor" width={28} height={28} />
          <span>{title}</span>
        </p>
        <Navigation view={view} troubled={troubled} editable={status.editable} />
        <Listen rooms={(loggedScene ?? scene).rooms.map((room) => room.name)} />
      </header>
      <main>
        {!contact && view !== "monitor" && (
          <p class="banner bad" role="status">
            {`No contact with the server since ${timeOfDay(known.asOf)}. Trying again.`}
          </p>
        )}
        {contact && status.session?.replay && <ReplayBanner session={status.session.id} />}
        {view === "monitor" && <Monitor known={known} inContact={contact} />}
        {view === "play" && <Play known={known} inContact={contact} name={subject} />}
        {view === "edit" && <Edit known={known} inContact={contact} name={subject} />}
        {view === "replay" && <Replay id={subject} onScene={setLoggedScene} />}
        {view === "visitors" && <Visitors />}
        {(view === "monitor" || view === "play") && <UndoBar />}
      </main>
    </>
  );
}

function Screen() {
  const [user, known] = [useObserved(access), useObserved(installation)];
  if (user && !mayWatch(user)) return <SignIn {...user} />;
  if (!user || !known) return <main class="splash dim">Looking for the server…</main>;
  return (
    <>
      <Page known={known} />
      {user.required && <Account {...user} />}
    </>
  );
}

export function App() {
  return (
    <>
      <Screen />
      <Notices />
    </>
  );
}
