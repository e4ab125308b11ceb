import type { PointGroups } from "../operators.js";

export interface LevelGroups extends PointGroups {
  readonly level: number;
}

/** The groups of each level that has any, in their order, in a tree whose root has this size. */
export function groupsByLevel({ groups, frames }: PointGroups, dim: number, size: number): LevelGroups[] {
  const width = dim + 1;
  const members: number[][] = [];
  for (let g = 0; 3 * g < groups.length; g++)
    (members[Math.round(Math.log2(size / frames[width * g + dim]))] ??= []).push(g);
  return members.flatMap((own, level) => ({
    level,
    groups: new Int32Array(3 * own.length).map((_, k) => groups[3 * own[Math.floor(k / 3)] + (k % 3)]),
    frames: new Float64Array(width * own.length).map(
      (_, k) => frames[width * own[Math.floor(k / width)] + (k % width)],
    ),
  }));
}
