import { act } from "../../api/steering";
import type { Triple } from "./shape";

/** The server lets go after two seconds without word, as when the browser has gone. */
const KEEP_ALIVE_MS = 500;

/** A hold on one particle, which counts from 0. */
export class ParticleDrag {
  private readonly keepAlive = setInterval(() => this.send(), KEEP_ALIVE_MS);

  constructor(
    private readonly instrument: string,
    readonly particle: number,
    public displacement: Triple,
  ) {
    this.send();
  }

  move(displacement: Triple): void {
    this.displacement = displacement;
    this.send();
  }

  release(): void {
    clearInterval(this.keepAlive);
    act(this.address("release"));
  }

  private send(): void {
    act(this.address("drag"), this.displacement, this.address("release"));
  }

  private address(action: string): string {
    return `${this.instrument}.${action}[${this.particle + 1}]`;
  }
}
