// The page's style sheet does not reach into the editor's shadow root, but its variables do.
import { EditorView } from "@codemirror/view";

const MONOSPACE = 'ui-monospace, "SF Mono", Menlo, Consolas, "DejaVu Sans Mono", monospace';
const PROSE = "13px / 1.45 Inter, system-ui, sans-serif";

function underline(colour: string) {
  return {
    backgroundImage: "none",
    backgroundColor: `color-mix(in srgb, ${colour} 22%, transparent)`,
    textDecoration: `underline wavy ${colour}`,
    textDecorationSkipInk: "none",
    textUnderlineOffset: "3px",
  };
}

export const theme = EditorView.theme(
  {
    "&": { height: "100%", color: "var(--text)" },
    "&.cm-focused": { outline: "none" },
    ".cm-scroller": { fontFamily: MONOSPACE, lineHeight: "1.55", scrollbarWidth: "thin" },
    ".cm-content": { padding: "8px 0", caretColor: "var(--text)" },
    ".cm-gutters": { border: "none", background: "var(--night)", color: "#75736f" },
    ".cm-activeLine": { background: "#ffffff09" },
    ".cm-activeLineGutter": { background: "none", color: "var(--text)" },
    ".cm-lintRange-error": underline("var(--ember)"),
    ".cm-lintRange-warning": underline("var(--sand)"),
    ".cm-gutter-lint": { width: "1em" },
    ".cm-lint-marker": { width: "0.6em", height: "0.6em" },
    ".cm-tooltip": {
      border: "1px solid var(--faint)",
      borderRadius: "6px",
      background: "var(--raised)",
      font: PROSE,
    },
    ".cm-tooltip-hover, .cm-tooltip-lint": { maxWidth: "min(460px, 90vw)" },
    ".cm-tooltip.cm-tooltip-autocomplete > ul": {
      maxWidth: "min(520px, 90vw)",
      maxHeight: "15em",
      borderRadius: "5px",
      fontFamily: MONOSPACE,
    },
    ".cm-tooltip.cm-tooltip-autocomplete > ul > li": { padding: "3px 10px" },
    ".cm-tooltip.cm-tooltip-autocomplete > ul > li[aria-selected]": { background: "#86b4d933" },
    ".cm-completionMatchedText": { color: "var(--sand)", textDecoration: "none" },
    ".cm-completionDetail, .help i": { color: "var(--dim)", font: PROSE },
    ".cm-tooltip.cm-completionInfo, .help": { padding: "6px 10px" },
    // Where it does not fit beside the list, it would cover it.
    ".cm-completionInfo-left-narrow, .cm-completionInfo-right-narrow": { visibility: "hidden" },
    ".cm-panels": { background: "var(--raised)", font: PROSE },
  },
  { dark: true },
);
