// A log of several days, from a few seconds that a real server played.
import { execFileSync } from "node:child_process";
import { join } from "node:path";

import type { Receipt } from "../../src/api/types";
import { type Rig, until } from "./processes";
import type { Server } from "./server";

export async function playUntil(server: Server, tick: number): Promise<void> {
  await until(`tick ${tick}`, async () => Number((await server.status()).tick) > tick);
}

/** Gives the tick at which it sounds. */
export async function visit(server: Server, sensor = "entrance"): Promise<number> {
  return Number((await server.call<Receipt>("Sensors/PublishEvent", { sensor })).tick);
}

/**
 * Dates a session of a stopped server anew. Each mark is a tick and its time, such as
 * "2026-03-01T12:00+01:00", so the session is paused before all but the first.
 */
export function redate(rig: Rig, session: number, marks: [tick: number, time: string][]): void {
  const timeAt = (tick: string) =>
    `(SELECT mark.unix_ms + ${tick} - mark.tick FROM clock mark WHERE mark.session = ${session}
      AND mark.tick <= ${tick} ORDER BY mark.tick DESC)`;
  const rows = marks.map(([tick, time]) => `(${session}, ${tick}, ${Date.parse(time)})`);
  const statements = [
    `DELETE FROM clock WHERE session = ${session}`,
    `INSERT INTO clock VALUES ${rows.join()}`,
    ...["inputs", "events"].map(
      (table) =>
        `UPDATE ${table} SET unix_ms = ${timeAt(`${table}.tick`)} WHERE session = ${session}`,
    ),
    `UPDATE sessions SET started_unix_ms = ${timeAt("first_tick")},
      end_unix_ms = ${timeAt("end_tick")} WHERE id = ${session}`,
  ];
  execFileSync("sqlite3", [join(rig.folder, "log.db"), statements.join(";")]);
}
