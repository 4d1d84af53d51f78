import { control } from "../api/client";
import type { NodeReport_State, NodeStatus } from "../api/types";
import { useDraft } from "../controls/draft";
import { NumberBox } from "../controls/inputs";
import { duration } from "../format";
import { Badge, Card, Figures, type Tone } from "../widgets/card";
import { attempt } from "../widgets/notices";
import { Wiring } from "./wiring";

const TRIM_MS = { min: -1000, max: 1000 };

const STATES: Record<NodeReport_State, [Tone, string]> = {
  STATE_UNSPECIFIED: ["quiet", "joining"],
  JOINING: ["quiet", "joining"],
  LIVE: ["good", "playing"],
  COASTING: ["warning", "coasting"],
  NO_DEVICE: ["bad", "no sound device"],
};

function Node({ node, steerable }: { node: NodeStatus; steerable: boolean }) {
  const { name, connected, report } = node;
  const [tone, state] = connected
    ? STATES[report?.state ?? "JOINING"]
    : ["bad" as const, `gone for ${duration(Number(node.silentMs))}`];
  const [trim, setTrim] = useDraft(
    node.trimMs,
    (latencyMs) => void attempt(control.SetTrim({ node: name, latencyMs })),
  );
  return (
    <li>
      <div class="row">
        <h3>
          {name} <span class="dim">{node.group || "all speakers"}</span>
        </h3>
        <Badge tone={tone}>{state}</Badge>
      </div>
      {connected && report && (
        <div class="row">
          <Figures
            of={[
              ["sync error", `${Math.round(report.syncErrorUs)} µs`],
              ["drift", `${Math.round(report.driftPpm)} ppm`],
              ["load", `${Math.round(100 * report.renderLoad)}%`],
              ["dropouts", report.underruns],
            ]}
          />
          <fieldset class="trim" disabled={!steerable}>
            <span class="dim">trim, ms</span>
            <NumberBox
              label={`Latency trim of ${name}`}
              scale={TRIM_MS}
              value={trim}
              onChange={setTrim}
            />
          </fieldset>
        </div>
      )}
      <Wiring node={node} />
    </li>
  );
}

export function Nodes({ nodes, steerable }: { nodes: NodeStatus[]; steerable: boolean }) {
  return (
    <Card title="Nodes">
      {nodes.length === 0 && <p class="empty">None has joined. Listen plays the piece here.</p>}
      <ul class="rows">
        {nodes.map((node) => (
          <Node key={`${node.name} ${node.address}`} node={node} steerable={steerable} />
        ))}
      </ul>
    </Card>
  );
}
