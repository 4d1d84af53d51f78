// CodeMirror, set up for scenes. It outlives the view, and with it the text and what can be undone.
import { closeBrackets, closeBracketsKeymap, insertBracket } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap, isolateHistory } from "@codemirror/commands";
import { bracketMatching } from "@codemirror/language";
import { lintGutter, setDiagnostics } from "@codemirror/lint";
import { searchKeymap } from "@codemirror/search";
import { EditorState } from "@codemirror/state";
import {
  EditorView,
  highlightActiveLine,
  highlightActiveLineGutter,
  highlightSpecialChars,
  keymap,
  lineNumbers,
} from "@codemirror/view";

import type { CheckedScene_Problem } from "../../api/types";
import { Observable } from "../../live/observable";
import type { Knowledge } from "../language/vocabulary";
import { type Change, changeBetween, rangeOf } from "../text_changes";
import { assistance } from "./assistance";
import { highlighting } from "./highlight";
import { theme } from "./theme";

/** A quote is not closed, since a prime is one too. */
const LANGUAGE = { commentTokens: { line: "#" }, closeBrackets: { brackets: ["(", "[", "{"] } };

/** Left to type over a selection, Chromium keeps its colour in a style that the policy forbids. */
const typingOverSelection = EditorView.domEventHandlers({
  beforeinput({ inputType, data }, view) {
    const { state } = view;
    if (inputType !== "insertText" || !data || state.selection.main.empty) return false;
    const typing = { userEvent: "input.type", scrollIntoView: true };
    view.dispatch(insertBracket(state, data) ?? state.update(state.replaceSelection(data), typing));
    return true;
  },
});

export class TextBox {
  readonly text: Observable<string>;
  private readonly host = Object.assign(document.createElement("div"), { className: "text-box" });
  private readonly view: EditorView;

  constructor(text: string, knowledge: () => Knowledge) {
    // The page's security policy forbids style elements. In a shadow root, CodeMirror needs none.
    const root = this.host.attachShadow({ mode: "open" });
    this.view = new EditorView({
      root,
      parent: root,
      doc: text,
      extensions: [
        lineNumbers(),
        lintGutter(),
        highlightActiveLine(),
        highlightActiveLineGutter(),
        highlightSpecialChars(),
        history(),
        bracketMatching(),
        closeBrackets(),
        typingOverSelection,
        highlighting,
        assistance(knowledge),
        theme,
        keymap.of([...closeBracketsKeymap, ...defaultKeymap, ...historyKeymap, ...searchKeymap]),
        EditorState.languageData.of(() => [LANGUAGE]),
        EditorView.lineWrapping,
        // Room for the completions, which would else hide the messages.
        EditorView.cursorScrollMargin.of({ x: 5, y: 110 }),
        EditorView.contentAttributes.of({ "aria-label": "The scene's text" }),
        EditorView.updateListener.of(({ docChanged, state }) => {
          if (docChanged) this.text.set(state.doc.toString());
        }),
      ],
    });
    this.text = new Observable(this.view.state.doc.toString());
  }

  get selection(): { from: number; to: number } {
    return this.view.state.selection.main;
  }

  /** Returns the function that takes it out again. */
  showIn(parent: HTMLElement): () => void {
    parent.append(this.host);
    this.view.dispatch({
      effects: EditorView.scrollIntoView(this.selection.from, { y: "nearest" }),
    });
    return () => this.host.remove();
  }

  focus(): void {
    this.view.focus();
  }

  /** As one step that can be undone. */
  change(changes: Change[]): void {
    this.view.dispatch({ changes, annotations: isolateHistory.of("full") });
  }

  replace(text: string): void {
    if (text !== this.text.value) this.change([changeBetween(this.text.value, text)]);
  }

  mark(problems: CheckedScene_Problem[]): void {
    const diagnostics = problems.flatMap((problem) => {
      const range = rangeOf(this.text.value, problem);
      const severity = problem.warning ? ("warning" as const) : ("error" as const);
      return range ? { ...range, severity, message: problem.message } : [];
    });
    this.view.dispatch(setDiagnostics(this.view.state, diagnostics));
  }

  goTo(problem: CheckedScene_Problem): void {
    const anchor = rangeOf(this.text.value, problem)?.from;
    if (anchor !== undefined) this.view.dispatch({ selection: { anchor }, scrollIntoView: true });
    this.focus();
  }
}
