// Speakers and the listener, in words.
import type { ListenerPose, RoomDescription_Speaker } from "../api/types";
import { number } from "../format";

/** From above -180 to 180. */
export function signedAngle(degrees: number): number {
  return degrees - 360 * Math.ceil(degrees / 360 - 0.5);
}

export function direction(degrees: number): string {
  const angle = signedAngle(Math.round(degrees));
  if (angle === 0) return "front";
  return angle === 180 ? "back" : `${Math.abs(angle)}° ${angle > 0 ? "right" : "left"}`;
}

export function kindOf({ subwoofer, direct }: RoomDescription_Speaker): string {
  return subwoofer ? "Subwoofer" : direct ? "Direct output" : "Speaker";
}

/** Begins with the number, which a list then jumps to as it is typed. */
export function describeSpeaker(speaker: RoomDescription_Speaker): string {
  const { angle, distance, subwoofer, direct } = speaker;
  const up = Math.round(speaker.elevation);
  const words = [
    (subwoofer || direct) && kindOf(speaker).toLowerCase(),
    distance > 0 && Math.abs(up) < 90 && direction(angle),
    up !== 0 && `${Math.abs(up)}° ${up > 0 ? "up" : "down"}`,
    distance > 0 && `${number(distance, 3)} m`,
  ];
  return `${speaker.number} · ${words.filter(Boolean).join(", ")}`;
}

export function describePose({ x, y, angle }: ListenerPose): string {
  const along = (metres: number, more: string, less: string) =>
    Math.abs(metres) < 0.05 ? [] : `${Math.abs(metres).toFixed(1)} m ${metres > 0 ? more : less}`;
  const offsets = [along(x, "right", "left"), along(y, "forward", "back")].flat();
  return `${offsets.join(", ") || "At the centre"}, facing ${direction(angle)}`;
}
