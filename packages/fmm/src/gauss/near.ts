// A Gaussian has no far field, so all that a leaf needs is the list of those within its cutoff.
import { IntList } from "@farfield/core/internal";
import { tightBounds, type Tree } from "@farfield/tree/internal";
import type { Outline, PointSet } from "../plan/subtree.js";

/** Leaf `leaves[k]` of the targets meets the source leaves `boxes[starts[k]]` up to `boxes[starts[k + 1]]`. */
export interface NearLeaves {
  readonly leaves: Int32Array;
  readonly starts: Int32Array;
  readonly boxes: Int32Array;
}

/** Goes down the targets' tree and the trees of the sources, which start at `roots`, side by side. */
export function nearLeaves(
  tree: Tree,
  targets: PointSet,
  { tree: forest, begin, end }: Outline,
  roots: readonly number[],
  cutoff: number,
): NearLeaves {
  const { dim } = tree;
  const { low, high } = tightBounds(tree, targets);
  const halfSides = Float64Array.from(forest.level, (level) => forest.size * 0.5 ** (level + 1));
  const [leaves, starts, boxes] = [new IntList(), new IntList(), new IntList()];
  /** The candidates of each box on the way down, one run after another. */
  const stack = new IntList();

  function isNear(target: number, source: number): boolean {
    let squared = 0;
    for (let axis = 0; axis < dim; axis++) {
      // The walls are exact, which a distance from the centre of a huge box would not be.
      const center = forest.centers[source * dim + axis];
      const below = low[target * dim + axis] - (center + halfSides[source]);
      const above = center - halfSides[source] - high[target * dim + axis];
      const gap = Math.max(below, above, 0);
      squared += gap * gap;
    }
    return squared < cutoff * cutoff;
  }
  function refine(target: number, source: number, found: IntList): void {
    if (source < 0 || begin[source] === end[source] || !isNear(target, source)) return;
    const isFine = !tree.isLeaf[target] && forest.level[source] >= tree.level[target];
    if (forest.isLeaf[source] || isFine) return found.push(source);
    for (let k = source << dim; k < (source + 1) << dim; k++) refine(target, forest.children[k], found);
  }
  function visit(target: number, first: number, last: number): void {
    if (target < 0 || targets.begin[target] === targets.end[target]) return;
    for (let k = first; k < last; k++) refine(target, stack.items[k], tree.isLeaf[target] ? boxes : stack);
    if (tree.isLeaf[target]) {
      leaves.push(target);
      return starts.push(boxes.length);
    }
    const top = stack.length;
    for (let k = target << dim; k < (target + 1) << dim; k++) visit(tree.children[k], last, top);
    stack.length = last;
  }

  starts.push(0);
  for (const root of roots) stack.push(root);
  visit(0, 0, roots.length);
  return { leaves: leaves.toArray(), starts: starts.toArray(), boxes: boxes.toArray() };
}
