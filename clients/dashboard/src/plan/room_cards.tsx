import type { RoomDescription, SceneDescription } from "../api/types";
import { Card } from "../widgets/card";
import { RoomPlan } from "./room_plan";

/** Plans side by side, without the rooms' controls. */
export function RoomCards({ scene, rooms }: { scene: SceneDescription; rooms: RoomDescription[] }) {
  return (
    <div class="rooms">
      {rooms.map((room) => (
        <Card key={room.name} title={room.name}>
          <RoomPlan scene={scene} room={room} />
        </Card>
      ))}
    </div>
  );
}
