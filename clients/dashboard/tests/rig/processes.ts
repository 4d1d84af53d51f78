// Runs `temblor` for one test, in a folder of its own, and ends what is left afterwards.
import { type ChildProcess, execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { type AddressInfo, createServer } from "node:net";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";

/** npm runs the tests in clients/dashboard. */
const TEMBLOR = resolve("../..", process.env.TEMBLOR_BUILD ?? "build", "bin/temblor");
const NO_DEVICES = resolve("../../tests/system/rig/alsa.conf");

/** Only a broken program takes this long, however busy the machine is. */
export const TIMEOUT_MS = 60_000;

export async function freePort(): Promise<number> {
  const probe = createServer().listen(0, "127.0.0.1");
  await once(probe, "listening");
  const { port } = probe.address() as AddressInfo;
  await once(probe.close(), "close");
  return port;
}

/** Gives the first result of `look` that is not false, zero, empty or missing. */
export async function until<T>(what: string, look: () => T | Promise<T>): Promise<NonNullable<T>> {
  for (const deadline = Date.now() + TIMEOUT_MS; Date.now() < deadline; await sleep(50)) {
    const seen: T = await look();
    if (seen) return seen;
  }
  throw new Error(`gave up waiting for ${what}`);
}

export async function kill(child: ChildProcess, signal: NodeJS.Signals = "SIGKILL"): Promise<void> {
  if (child.kill(signal)) await once(child, "exit");
}

export class Rig {
  readonly folder = mkdtempSync(join(tmpdir(), "temblor-dashboard-"));
  /** What everything that it started has printed. */
  output = "";
  private readonly children: ChildProcess[] = [];
  /** None of the user's data, invitations or sound devices is reached. */
  private readonly options = {
    cwd: this.folder,
    env: { PATH: process.env.PATH, HOME: this.folder, ALSA_CONFIG_PATH: NO_DEVICES },
  };

  write(name: string, text: string): string {
    writeFileSync(join(this.folder, name), text);
    return name;
  }

  read(name: string): string {
    return readFileSync(join(this.folder, name), "utf8");
  }

  start(...words: string[]): ChildProcess {
    const child = spawn(TEMBLOR, words, this.options);
    for (const stream of [child.stdout, child.stderr]) {
      stream.on("data", (piece: Buffer) => (this.output += piece.toString()));
    }
    this.children.push(child);
    return child;
  }

  /** Runs it to its end, and gives what it printed. */
  run(...words: string[]): string {
    return execFileSync(TEMBLOR, words, { ...this.options, encoding: "utf8", stdio: "pipe" });
  }

  async close(): Promise<void> {
    await Promise.all(this.children.map((child) => kill(child)));
    rmSync(this.folder, { recursive: true });
  }
}
