// Completion, and help under the pointer.
import {
  acceptCompletion,
  autocompletion,
  closeCompletion,
  type Completion,
  type CompletionContext,
  type CompletionResult,
  insertCompletionText,
  selectedCompletionIndex,
  startCompletion,
} from "@codemirror/autocomplete";
import { type Extension, Prec } from "@codemirror/state";
import { type EditorView, hoverTooltip, keymap, type Tooltip } from "@codemirror/view";

import { isExpression } from "../language/expressions";
import { tokenIfTyped } from "../language/scan";
import { helpAt, type Knowledge, suggestAt } from "../language/vocabulary";
import type { Word } from "../language/word";

function complete(
  { state, pos, explicit }: CompletionContext,
  knowledge: Knowledge,
): CompletionResult | null {
  const found = suggestAt(state.doc.toString(), pos, knowledge);
  if (!found) return null;
  const typed = state.sliceDoc(found.from, pos);
  // Unasked, the list stays away from a finished word, where Enter should begin a line.
  const finished = found.words.some(({ insert }) => insert === typed);
  const opened = /["']/.test(state.sliceDoc(pos - 1, pos)) && found.words.length > 0;
  if (!explicit && (finished || (typed === "" && !opened))) return null;
  const options = found.words.map(
    ({ name, detail, help, insert, choices, names, isSwitch }, index): Completion => ({
      label: name,
      // Of equal matches, the scene's own names come first.
      sortText: String(index).padStart(6, "0"),
      detail,
      info: help || undefined,
      apply: (view, _, from, to) => {
        view.dispatch(insertCompletionText(view.state, insert, from, to + (found.to ?? pos) - pos));
        if (insert.endsWith(" = ") && (choices?.length || names || isSwitch)) startCompletion(view);
      },
    }),
  );
  return { from: found.from, options };
}

function helpBox({ name, detail, help, choices }: Word): HTMLElement {
  const element = (tag: string, textContent = "") =>
    Object.assign(document.createElement(tag), { textContent });
  const box = Object.assign(element("div"), { className: "help" });
  box.append(element("b", name), " ", element("i", detail), element("div", help));
  if (choices?.length) box.append(element("i", choices.join(", ")));
  return box;
}

export function assistance(knowledge: () => Knowledge): Extension {
  let asked = false;
  const source = (context: CompletionContext) => {
    asked = context.explicit;
    return complete(context, knowledge());
  };
  // An equation may end in a name that the next line is to define.
  const dismissUnasked = (view: EditorView) => {
    const { state } = view;
    if (asked || selectedCompletionIndex(state) !== 0) return false;
    const token = tokenIfTyped(state.doc.toString(), state.selection.main.head);
    if (token && isExpression(token)) closeCompletion(view);
    return false;
  };
  return [
    Prec.highest(keymap.of([{ key: "Enter", run: dismissUnasked }])),
    autocompletion({ icons: false, override: [source] }),
    keymap.of([{ key: "Tab", run: acceptCompletion }]),
    hoverTooltip(
      ({ state }, position, side): Tooltip | null => {
        const found = helpAt(state.doc.toString(), side < 0 ? position - 1 : position, knowledge());
        if (!found) return null;
        return {
          pos: found.from,
          end: found.to,
          above: true,
          create: () => ({ dom: helpBox(found.word) }),
        };
      },
      { hideOnChange: true },
    ),
  ];
}
