import { act } from "../../api/steering";
import type { Triple } from "./shape";

/** The server lets go after two seconds without word, as when the browser has gone. */
const REMINDER_MS = 500;

/** A hold on one particle, which counts from 0. */
export class Hand {
  private readonly reminder = setInterval(() => this.tell(), REMINDER_MS);

  constructor(
    private readonly instrument: string,
    readonly particle: number,
    public displacement: Triple,
  ) {
    this.tell();
  }

  move(displacement: Triple): void {
    this.displacement = displacement;
    this.tell();
  }

  release(): void {
    clearInterval(this.reminder);
    act(this.address("release"));
  }

  private tell(): void {
    act(this.address("drag"), this.displacement, this.address("release"));
  }

  private address(action: string): string {
    return `${this.instrument}.${action}[${this.particle + 1}]`;
  }
}
