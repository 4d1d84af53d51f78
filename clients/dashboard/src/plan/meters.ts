import type { RoomDescription, SceneDescription } from "../api/types";
import type { Frame } from "../live/feed";

export const FLOOR_DB = -60;
const FALL_DB_PER_TICK = 0.03;

/** A room's levels, rising at once and falling slowly enough to be read. */
export class Meters {
  private decibels: number[] = [];
  private tick = 0;
  private readonly first: number;

  constructor(
    scene: SceneDescription,
    private readonly room: RoomDescription,
  ) {
    const earlier = scene.rooms.slice(0, scene.rooms.indexOf(room));
    this.first = earlier.reduce((sum, other) => sum + other.speakers.length, 0);
  }

  take({ tick, levels }: Frame): void {
    const fall = FALL_DB_PER_TICK * Math.abs(tick - this.tick);
    this.tick = tick;
    this.decibels = levels
      .slice(this.first, this.first + this.room.speakers.length)
      .map((peak, i) => Math.max(20 * Math.log10(peak), this.levelDb(i) - fall, FLOOR_DB));
  }

  /** By a speaker's index in its room, which is not its number. */
  levelDb(index: number): number {
    return this.decibels[index] ?? FLOOR_DB;
  }
}
