import assert from "node:assert/strict";
import { type ChildProcess, execFileSync } from "node:child_process";
import { once } from "node:events";
import { connect } from "node:net";
import { join } from "node:path";

import type { AppliedScene, OpenedScene, Status } from "../../src/api/types";
import { freePort, kill, type Rig, until } from "./processes";

/** A row of the log's table `inputs`. */
export interface LoggedInput {
  name: string;
  item: number | null;
  numbers: number[];
  sender: string;
}

async function accepts(port: number): Promise<boolean> {
  const socket = connect(port, "127.0.0.1");
  return once(socket, "connect").then(
    () => !!socket.destroy(),
    () => false,
  );
}

/** A real `temblor serve`, on free ports. */
export class Server {
  readonly address: string;
  readonly url: string;
  private readonly db: string;
  private child: ChildProcess | undefined;

  private constructor(
    private readonly rig: Rig,
    private readonly ports: { grpc: number; http: number },
    private readonly words: string[],
  ) {
    this.address = `127.0.0.1:${ports.grpc}`;
    this.url = `${words.includes("--secure") ? "https" : "http"}://127.0.0.1:${ports.http}/`;
    this.db = join(rig.folder, "log.db");
  }

  static async start(rig: Rig, scene: string, ...words: string[]): Promise<Server> {
    const server = new Server(rig, { grpc: await freePort(), http: await freePort() }, [
      scene,
      ...words,
    ]);
    await server.start();
    return server;
  }

  async start(): Promise<void> {
    const where = ["--listen", this.address, "--http", `127.0.0.1:${this.ports.http}`];
    const child = (this.child = this.rig.start("serve", ...this.words, ...where, "--db", this.db));
    await until("the server", () => {
      assert.equal(child.exitCode, null, this.rig.output);
      return accepts(this.ports.http);
    });
  }

  async stop(signal: NodeJS.Signals): Promise<void> {
    if (this.child) await kill(this.child, signal);
  }

  startNode(name: string, ...words: string[]): ChildProcess {
    return this.rig.start(
      "node",
      "--server",
      this.address,
      "--name",
      name,
      "--record",
      `${name}.wav`,
      ...words,
    );
  }

  async call<Reply>(method: string, request: object = {}): Promise<Reply> {
    const response = await fetch(`${this.url}api/temblor.v1.${method}`, {
      method: "POST",
      headers: { "Content-Type": "application/json" },
      body: JSON.stringify(request),
    });
    const text = await response.text();
    assert.ok(response.ok, text);
    return JSON.parse(text) as Reply;
  }

  status(): Promise<Status> {
    return this.call("Control/GetStatus");
  }

  async text(): Promise<string> {
    return (await this.call<OpenedScene>("Editor/OpenScene")).text;
  }

  /** As another operator would. */
  async edit(text: string): Promise<AppliedScene> {
    const { tag } = await this.call<OpenedScene>("Editor/OpenScene");
    return this.call("Editor/ApplyScene", { text, tag });
  }

  /** Those with this name, oldest first, as the sqlite3 shell reads them. */
  inputs(name: string): LoggedInput[] {
    const sql = "SELECT name, item, numbers, sender FROM inputs ORDER BY session, tick, position";
    const json = execFileSync("sqlite3", [
      "-readonly",
      "-json",
      "-cmd",
      ".timeout 9000",
      this.db,
      sql,
    ]);
    const rows = JSON.parse(json.toString() || "[]") as (LoggedInput & { numbers: string })[];
    return rows
      .filter((row) => row.name === name)
      .map((row) => ({ ...row, numbers: JSON.parse(row.numbers) as number[] }));
  }

  /** Waits for the log to hold one. */
  logged(name: string, wanted: (input: LoggedInput) => boolean = () => true): Promise<LoggedInput> {
    return until(`${name} in the log`, () => this.inputs(name).find(wanted));
  }
}
