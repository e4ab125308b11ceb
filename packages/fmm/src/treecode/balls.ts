// The geometry that a treecode shares with its dual: balls around the boxes of one set of points, and a walk that
// sorts them into those far from each group of another set, and those near it.
import { IntList } from "@farfield/core/internal";
import type { PointGroups } from "@farfield/expansions/internal";
import { boxSize, buildTree, type PointTree } from "@farfield/tree/internal";
import { gatherRows } from "../rows.js";

/** A ball of coincident points still needs a scale for its expansion. It is this much of its box. */
const LEAST_RADIUS = 2 ** -30;

/** A tree whose boxes each have a ball around their points. */
export interface Balls {
  readonly tree: PointTree;
  /** In Morton order. */
  readonly positions: Float64Array;
  /** The boxes that have a ball, which are those without exactly one child, and the row of each. */
  readonly boxes: Int32Array;
  /** For each box: the row of its ball, or -1. */
  readonly rows: Int32Array;
  /** For each row: the centre and the radius. */
  readonly frames: Float64Array;
}

function fitBall({ tree, positions, frames }: Balls, box: number, row: number, weights?: Float64Array): void {
  const { dim, order, centers } = tree;
  const [begin, end, at] = [tree.begin[box], tree.end[box], row * (dim + 1)];
  for (let axis = 0; axis < dim; axis++) {
    const middle = centers[box * dim + axis];
    let total = 0;
    let moment = 0;
    for (let i = begin; i < end; i++) {
      const weight = weights ? weights[order[i]] : 1;
      total += weight;
      moment += weight * (positions[i * dim + axis] - middle);
    }
    frames[at + axis] = middle + (Number.isFinite(moment / total) ? moment / total : 0);
  }
  let largest = 0;
  for (let i = begin; i < end; i++) {
    let squared = 0;
    for (let axis = 0; axis < dim; axis++) squared += (positions[i * dim + axis] - frames[at + axis]) ** 2;
    if (squared > largest) largest = squared;
  }
  frames[at + dim] = Math.max(Math.sqrt(largest), LEAST_RADIUS * boxSize(tree, box));
}

/** Each ball is centred on the mean of its points, by `weights` if there are any. It costs O(n log n). */
export function buildBalls(
  points: Float64Array,
  dim: number,
  leafSize: number,
  weights?: Float64Array,
): Balls {
  const tree = buildTree(points, { dim, leafSize });
  const childCounts = new Int32Array(tree.parent.length);
  for (let box = 1; box < childCounts.length; box++) childCounts[tree.parent[box]]++;
  const boxes = childCounts.map((_, box) => box).filter((box) => childCounts[box] !== 1);
  const balls = {
    tree,
    positions: gatherRows(points, tree.order, dim),
    boxes,
    rows: new Int32Array(childCounts.length).fill(-1),
    frames: new Float64Array(boxes.length * (dim + 1)),
  };
  boxes.forEach((box, row) => {
    balls.rows[box] = row;
    fitBall(balls, box, row, weights);
  });
  return balls;
}

/** Each ball's expansion, beside the points `begin` up to `end` of another set; by default, beside its own. */
export function groupsOf(
  { tree, rows, frames }: Balls,
  boxes: Int32Array,
  range?: readonly [begin: number, end: number],
): PointGroups {
  const width = tree.dim + 1;
  const found = { groups: new Int32Array(3 * boxes.length), frames: new Float64Array(width * boxes.length) };
  boxes.forEach((box, g) => {
    found.groups[3 * g] = range ? range[0] : tree.begin[box];
    found.groups[3 * g + 1] = range ? range[1] : tree.end[box];
    found.groups[3 * g + 2] = rows[box];
    for (let k = 0; k < width; k++) found.frames[g * width + k] = frames[rows[box] * width + k];
  });
  return found;
}

/** When a ball is met through its expansion. */
export interface Opening {
  /** Its radius is under this fraction of the distance from its centre. */
  readonly theta: number;
  /** It has more points than this. */
  readonly directLimit: number;
}

/** What one leaf of the visitors meets. Together, `far` and `near` hold each point of the balls once. */
export interface Meeting {
  readonly range: readonly [begin: number, end: number];
  /** Boxes. */
  readonly far: Int32Array;
  /** Begin and end of each range of points. */
  readonly near: Int32Array;
}

/** The walk of Barnes and Hut (1986), made once for each leaf of the visitors' tree (Barnes 1990). */
export function* meetings(
  balls: Balls,
  visitors: Balls,
  { theta, directLimit }: Opening,
): Generator<Meeting> {
  const { dim, begin, end, children, isLeaf } = balls.tree;
  const [far, near, stack] = [new IntList(), new IntList(), new IntList()];

  function isFar(row: number, visitor: number): boolean {
    const [own, other] = [row * (dim + 1), visitor * (dim + 1)];
    let squared = 0;
    for (let axis = 0; axis < dim; axis++)
      squared += (balls.frames[own + axis] - visitors.frames[other + axis]) ** 2;
    return balls.frames[own + dim] < theta * (Math.sqrt(squared) - visitors.frames[other + dim]);
  }
  function walk(visitor: number): void {
    far.length = near.length = 0;
    for (stack.push(0); stack.length > 0;) {
      const box = stack.items[--stack.length];
      const isFew = end[box] - begin[box] <= directLimit;
      if (!isFew && balls.rows[box] >= 0 && isFar(balls.rows[box], visitor)) far.push(box);
      else if (isFew || isLeaf[box]) near.pushPair(begin[box], end[box]);
      else for (let k = box << dim; k < (box + 1) << dim; k++) if (children[k] >= 0) stack.push(children[k]);
    }
  }

  for (const leaf of visitors.boxes) {
    if (!visitors.tree.isLeaf[leaf]) continue;
    walk(visitors.rows[leaf]);
    const range = [visitors.tree.begin[leaf], visitors.tree.end[leaf]] as const;
    yield { range, far: far.toArray(), near: near.toArray() };
  }
}
