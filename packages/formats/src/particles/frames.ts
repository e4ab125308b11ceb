import { counted, invalidFile } from "../messages.js";
import type { Request } from "./request.js";

/** Frames are counted for this many lines past the one that is read, so a long trajectory costs little. */
export const COUNTED_LINES = 200_000;

/** The cause of a refusal by {@link checkFrame}. */
export class FrameCount {
  constructor(readonly count: number) {}
}

/** Refuses a frame past the `count` that the file has. */
export function checkFrame(path: string, { frame = 1 }: Request, count: number): void {
  if (frame <= count) return;
  throw invalidFile(
    path,
    `has ${counted(count, "frame")}, but --frame asks for number ${frame}`,
    new FrameCount(count),
  );
}

/** The note for a file of several frames, unless the user chose one. `complete` is whether all were counted. */
export function describeFrames(path: string, request: Request, count: number, complete = true): string[] {
  if (count < 2 || request.frame !== undefined) return [];
  return [
    `${path}: has ${complete ? "" : "at least "}${count} frames; read the first. Choose another with --frame`,
  ];
}
