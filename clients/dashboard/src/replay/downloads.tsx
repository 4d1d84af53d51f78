import { useState } from "preact/hooks";

import type { SceneDescription } from "../api/types";
import { Choice, Switch } from "../controls/inputs";
import { bytes, duration, timeOfDay } from "../format";
import { Card } from "../widgets/card";
import type { Calendar } from "./calendar";
import { DownloadLink } from "./download_link";
import { lengthOf, type Span } from "./span";

const BYTES_PER_TICK = 48 * 4;
/** All that a WAV file can hold. */
const MOST_BYTES = 2 ** 32;
const MOST_FLAC_CHANNELS = 8;

interface Props {
  session: string;
  scene: SceneDescription;
  span: Span;
  calendar: Calendar;
}

export function Downloads({ session, scene, span, calendar }: Props) {
  const [room, setRoom] = useState(0);
  const [stereo, setStereo] = useState(true);
  const chosen = room === 0 ? scene.rooms : scene.rooms.slice(room - 1, room);
  const channels = stereo ? 2 : chosen.flatMap(({ speakers }) => speakers).length;
  const sound = { group: scene.rooms[room - 1]?.name ?? "", ...(stereo && { stereo: "1" }) };
  const link = (label: string, format: string, more = {}) => (
    <DownloadLink session={session} span={span} options={{ format, ...more }}>
      {label}
    </DownloadLink>
  );
  const length = lengthOf(span);
  const size = length * channels * BYTES_PER_TICK;
  return (
    <Card
      title="Download"
      aside={
        <span class="dim">{`${duration(length)} from ${timeOfDay(calendar(span.from))}`}</span>
      }
    >
      {scene.rooms.length > 1 && (
        <Choice
          label="Room"
          choices={["all rooms", ...scene.rooms.map(({ name }) => name)]}
          value={room}
          onChange={setRoom}
        />
      )}
      <Switch label="Fold down to stereo" value={stereo} onChange={setStereo} />
      <div class="buttons">
        {size < MOST_BYTES ? (
          <>
            {channels <= MOST_FLAC_CHANNELS && link("Sound, FLAC", "flac", sound)}
            {link(`Sound, WAV, ${bytes(size)}`, "wav", sound)}
          </>
        ) : (
          <p class="note">{`As sound it would take ${bytes(size)}. Select a shorter span.`}</p>
        )}
      </div>
      <div class="buttons">
        {link("Events, CSV", "csv")}
        {link("Events, JSON", "json")}
      </div>
    </Card>
  );
}
