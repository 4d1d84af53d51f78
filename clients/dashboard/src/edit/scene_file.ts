// Keeps the text and the server's scene file in step, and loses neither when both have changed.
import { ApiError, editor } from "../api/client";
import type { AppliedScene, OpenedScene } from "../api/types";
import { Observable } from "../live/observable";
import type { Tone } from "../widgets/card";
import { explain } from "../widgets/notices";
import type { TextBox } from "./code/text_box";
import { type Unapplied, unapplied } from "./unapplied";

export interface Outcome {
  tone: Tone;
  says: string;
  notes?: string[];
}

function outcomeOf({ saved, reload }: AppliedScene, name: string): Outcome {
  const done = saved ? `Applied, and saved to ${name}.` : "Applied, but not saved.";
  const how = reload?.carriedOn ? "The sound goes on." : "It plays from the start.";
  return {
    tone: "good",
    says: `${done} ${reload?.changed ? how : "It was playing already."}`,
    notes: reload?.notes,
  };
}

export class SceneFile {
  /** As the server last had it. */
  readonly opened: Observable<OpenedScene>;
  /** Whether that is another version than the one that the text was made from. */
  readonly conflict = new Observable(false);
  readonly applying = new Observable(false);
  /** Of the last thing that was done. It goes when the text changes. */
  readonly outcome = new Observable<Outcome | undefined>(undefined);
  private base: Unapplied["base"];
  /** The texts that another version has taken the place of, which undoing brings back. */
  private readonly earlierBases = new Map<string, Unapplied["base"]>();
  /** Counts the requests, so that an answer which has been overtaken is dropped. */
  private requests = 0;

  constructor(
    private readonly box: TextBox,
    opened: OpenedScene,
  ) {
    const kept = unapplied.value;
    this.opened = new Observable(opened);
    this.base = kept?.base ?? opened;
    if (kept) box.replace(kept.text);
    box.text.subscribe((text) => {
      const stored = this.opened.value;
      if (text === stored.text) this.earlierBases.delete(text);
      this.base = text === stored.text ? stored : (this.earlierBases.get(text) ?? this.base);
      this.outcome.set(undefined);
      this.compare();
    });
    this.take(opened);
  }

  /** Looks for a change made elsewhere. */
  async refresh(): Promise<void> {
    if (this.applying.value) return;
    const request = ++this.requests;
    const opened = await editor.OpenScene().catch((error: unknown) => {
      // The page says so by itself when the server is out of reach.
      if (error instanceof ApiError) this.outcome.set({ tone: "bad", says: explain(error) });
    });
    if (opened && request === this.requests) this.take(opened);
  }

  /** With `replace`, it goes over the other version that is known, though over no later one. */
  async apply({ restart = false, replace = false } = {}): Promise<void> {
    if (this.applying.value) return;
    this.applying.set(true);
    this.outcome.set(undefined);
    this.requests++;
    const text = this.box.text.value;
    try {
      const { tag } = replace ? this.opened.value : this.base;
      const applied = await editor.ApplyScene({ text, tag, restart });
      this.base = { text, tag: applied.tag };
      this.earlierBases.clear();
      this.take({ ...this.opened.value, ...this.base, playing: true, missing: false });
      this.outcome.set(outcomeOf(applied, this.opened.value.name));
    } catch (error) {
      const refused = error instanceof ApiError;
      const says =
        refused && error.changedElsewhere
          ? "Not applied: the scene has been changed elsewhere."
          : `Not applied: ${explain(error).split("\n")[0]}`;
      this.outcome.set({ tone: "bad", says: refused ? says : explain(error) });
    }
    this.applying.set(false);
    await this.refresh();
  }

  /** Puts the server's version in place of the text, as a step that can be undone. */
  load(): void {
    this.earlierBases.set(this.box.text.value, this.base);
    this.base = this.opened.value;
    this.box.replace(this.base.text);
    this.compare();
  }

  private take(opened: OpenedScene): void {
    this.opened.set(opened);
    const text = this.box.text.value;
    if (opened.text === text || opened.text === this.base.text) {
      this.base = opened;
      this.earlierBases.delete(opened.text);
    } else if (text === this.base.text && !this.earlierBases.has(text)) {
      this.load();
      this.outcome.set({
        tone: "quiet",
        says: "It was changed elsewhere, and this is the new text.",
      });
    }
    this.compare();
  }

  private compare(): void {
    const [text, base] = [this.box.text.value, { text: this.base.text, tag: this.base.tag }];
    this.conflict.set(this.opened.value.tag !== base.tag);
    const kept = unapplied.value;
    if (text === base.text && !this.conflict.value) unapplied.set(undefined);
    else if (kept?.text !== text || kept.base.tag !== base.tag) unapplied.set({ text, base });
  }
}
