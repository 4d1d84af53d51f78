// A node's device, and the output that each of its speakers is on.
import type { NodeStatus } from "../api/types";
import { count, list } from "../format";

export function Wiring({ node: { report, speakers } }: { node: NodeStatus }) {
  if (!report?.device) return null;
  const { device, outputs, mixedDown } = report;
  const wired = speakers.filter((speaker) => speaker.output > 0);
  const rooms = [...new Set(wired.map((speaker) => speaker.room))];
  return (
    <div class="wiring">
      <p>
        <span class="dim">device</span> {device}
      </p>
      {mixedDown && (
        <p class="dim">
          {`${count(speakers.length, "speaker")}, mixed down to ${outputs.length === 1 ? "output" : "outputs"} ${list(outputs.map(String))}`}
        </p>
      )}
      {rooms.map((room) => (
        <div key={room}>
          <span class="dim">{`${room}: speaker → output`}</span>
          <ul aria-label={`Outputs of ${room}`}>
            {wired
              .filter((speaker) => speaker.room === room)
              .map(({ number, output }) => (
                <li key={number}>{`${number} → ${output}`}</li>
              ))}
          </ul>
        </div>
      ))}
    </div>
  );
}
