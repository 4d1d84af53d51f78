// Has the server check the text as it is typed.
import { ApiError, editor } from "../api/client";
import type { CheckedScene_Problem, SceneDescription } from "../api/types";
import { Observable } from "../live/observable";
import { explain } from "../widgets/notices";
import type { TextBox } from "./code/text_box";

const PAUSE_MS = 300;
const RETRY_MS = 3000;

export class Checker {
  /** Undefined until the first answer. */
  readonly problems = new Observable<CheckedScene_Problem[] | undefined>(undefined);
  /** Of the last text that had no mistake. */
  scene: SceneDescription | undefined;
  private timer: number | undefined;
  private asking = false;

  constructor(private readonly box: TextBox) {
    box.text.subscribe(() => this.checkSoon());
  }

  checkSoon(ms = PAUSE_MS): void {
    clearTimeout(this.timer);
    this.timer = window.setTimeout(() => void this.check(), ms);
  }

  /** One request is under way at a time, since a large scene takes a while to read. */
  private async check(): Promise<void> {
    if (this.asking) return this.checkSoon();
    const text = this.box.text.value;
    this.asking = true;
    const { problems, scene } = await editor.CheckScene({ text }).catch((error: unknown) => {
      if (!(error instanceof ApiError)) this.checkSoon(RETRY_MS);
      const message = `The text could not be checked. ${explain(error)}`;
      return { problems: [{ line: 0, column: 0, warning: true, message }], scene: undefined };
    });
    this.asking = false;
    this.scene = scene ?? this.scene;
    if (text !== this.box.text.value) return;
    this.box.mark(problems);
    this.problems.set(problems);
  }
}
