// Colours for TOML, and for the expressions in it.
import { RangeSetBuilder } from "@codemirror/state";
import {
  Decoration,
  type DecorationSet,
  EditorView,
  ViewPlugin,
  type ViewUpdate,
} from "@codemirror/view";

import { isExpression, piecesOf } from "../language/expressions";
import { scan, type Token } from "../language/scan";

function decorate(tokens: Token[], { viewport }: EditorView): DecorationSet {
  const marks = new RangeSetBuilder<Decoration>();
  for (const token of tokens) {
    if (token.to < viewport.from || token.from > viewport.to) continue;
    const pieces = isExpression(token)
      ? [
          { kind: "text", from: token.from, to: token.inner.from },
          ...piecesOf(token),
          { kind: "text", from: token.inner.to, to: token.to },
        ]
      : [token];
    for (const { kind, from, to } of pieces) {
      if (to > from) marks.add(from, to, Decoration.mark({ class: `is-${kind}` }));
    }
  }
  return marks.finish();
}

class Highlighter {
  decorations: DecorationSet;
  private tokens: Token[];

  constructor(view: EditorView) {
    this.tokens = scan(view.state.doc.toString());
    this.decorations = decorate(this.tokens, view);
  }

  update({ view, docChanged, viewportChanged }: ViewUpdate): void {
    if (docChanged) this.tokens = scan(view.state.doc.toString());
    if (docChanged || viewportChanged) this.decorations = decorate(this.tokens, view);
  }
}

export const highlighting = [
  ViewPlugin.fromClass(Highlighter, { decorations: (plugin) => plugin.decorations }),
  EditorView.theme({
    ".is-comment": { color: "var(--dim)", fontStyle: "italic" },
    ".is-header": { color: "var(--sand)", fontWeight: "600" },
    ".is-key": { color: "var(--water)" },
    ".is-text": { color: "var(--leaf)" },
    ".is-word, .is-number": { color: "var(--sand)" },
    ".is-keyword": { color: "var(--violet)", fontWeight: "600" },
    ".is-function": { color: "var(--violet)" },
  }),
];
