import { useState } from "preact/hooks";

import type { Access } from "./api/client";
import { signIn, signOut } from "./live/access";
import { attempt, explain } from "./widgets/notices";

/** `role` is that of a token which is good, but not for the dashboard. */
export function SignIn({ role }: Access) {
  const [token, setToken] = useState("");
  const [refusal, setRefusal] = useState("");
  const submit = (event: SubmitEvent) => {
    event.preventDefault();
    setRefusal("");
    signIn(token.trim()).catch((error: unknown) => setRefusal(explain(error)));
  };
  return (
    <main class="splash">
      <img src="icon.svg" alt="" width={48} height={48} />
      <h1>Sign in to Temblor</h1>
      <p class="dim">
        On the server, <code>temblor invite viewer</code> makes an invitation to watch and listen,
        and <code>temblor invite operator</code> one to steer as well.
      </p>
      <form onSubmit={submit}>
        <input
          type="password"
          aria-label="Invitation or token"
          placeholder="Invitation or token"
          autocomplete="current-password"
          autofocus
          value={token}
          onInput={(event) => setToken(event.currentTarget.value)}
        />
        <button class="primary" disabled={token.trim() === ""}>
          Sign in
        </button>
      </form>
      <p role="alert">
        {refusal || (role && `That invitation is for a ${role}, not for a viewer or an operator.`)}
      </p>
    </main>
  );
}

export function Account({ name = "", role }: Access) {
  const rights = role === "operator" ? "may steer" : "may watch and listen, but not steer";
  return (
    <footer class="account dim">
      {`Signed in as ${name}, who ${rights}. `}
      <button class="link" onClick={() => void attempt(signOut())}>
        Sign out
      </button>
    </footer>
  );
}
