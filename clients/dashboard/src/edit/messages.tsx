// What the editor has to say: mistakes, outcomes, and a change made elsewhere.
import { useObserved } from "../live/observable";
import { saveScene } from "../save_file";
import type { Workspace } from "./workspace";

export function Conflict({ box, file }: Workspace) {
  const { name, text } = useObserved(file.opened);
  if (!useObserved(file.conflict)) return null;
  const load = () => {
    file.load();
    file.outcome.set({
      tone: "quiet",
      says: "This is the other version. Ctrl+Z brings yours back.",
    });
    box.focus();
  };
  const replace = () => {
    if (confirm(`Replace the other version of ${name} with your text?`))
      void file.apply({ replace: true });
  };
  return (
    <div class="banner warning" role="alert">
      <p>{`${name} has been changed elsewhere since you began. Your text is still here.`}</p>
      <div class="buttons">
        <button onClick={load}>Load the other version</button>
        <button onClick={() => saveScene(name, text)}>Download the other version</button>
        <button onClick={replace}>Replace it with mine</button>
      </div>
    </div>
  );
}

export function Messages({ box, file, checker }: Workspace) {
  const [problems, outcome] = [useObserved(checker.problems), useObserved(file.outcome)];
  return (
    <div class="messages">
      <div role="status" class={outcome?.tone}>
        {outcome && <p>{outcome.says}</p>}
        {outcome?.notes?.map((note, index) => (
          <p key={index} class="warning">
            {note}
          </p>
        ))}
      </div>
      <ul aria-label="Problems" aria-live="polite">
        {problems?.map((problem, index) => (
          <li key={index} class={problem.warning ? "warning" : "bad"}>
            {problem.line > 0 && (
              <button class="link" onClick={() => box.goTo(problem)}>
                {`Line ${problem.line}${problem.column > 0 ? `, column ${problem.column}` : ""}`}
              </button>
            )}
            {`${problem.warning ? " Warning:" : ""} ${problem.message}`}
          </li>
        ))}
        {problems?.length === 0 && <li class="dim">No mistakes.</li>}
      </ul>
    </div>
  );
}
