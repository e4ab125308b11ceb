// The accelerated method of Martinsson and Rokhlin (2007), section 5. Between two boxes the matrix acts through its own
// entries at their skeletons, even where the boxes touch, so that only a leaf's action on itself is dense.
import { join, listAt } from "@farfield/core/internal";
import {
  boxSize,
  buildTree,
  childrenOf,
  interactionLists,
  type InteractionLists,
  type PointTree,
} from "@farfield/tree/internal";
import { gatherRows } from "../rows.js";
import { fillRow, type LineMathematics } from "./kernels.js";
import type { Interval } from "./proxies.js";
import {
  interpolateDownward,
  projectUpward,
  skeletonize,
  type Compression,
  type Segment,
  type Skeletons,
} from "./skeletons.js";
import { countBelow, distinctOf, placesIn, totalsAt } from "./sorted.js";

const LEAF_SIZE = 80;

/** K between two segments, row by row. It also acts back, transposed and times `mirror`. */
interface Block {
  readonly to: Segment;
  readonly from: Segment;
  readonly entries: Float64Array;
  readonly mirror: number;
}

export interface PointCharges {
  readonly points: Float64Array;
  readonly charges: Float64Array;
}

export interface LineOperator {
  readonly apply: (charges: Float64Array) => Float64Array;
  /** A few charges with the same field in all of the `reach` that lies outside the interval. */
  readonly condense: (charges: Float64Array, interval: Interval) => PointCharges;
}

/** Errors add up over the levels and at both ends of a pair. Each proxy on a side gains about a digit. */
export function compressionFor(eps: number): Compression {
  const tolerance = Math.min(eps, 1e-2) / 16;
  return { tolerance, proxyCount: Math.ceil(-Math.log10(tolerance)) + 1 };
}

const hullOf = (ascending: Float64Array): Interval => ({
  low: ascending.at(0) ?? Infinity,
  high: ascending.at(-1) ?? -Infinity,
});

/** Each box's share of `points`, which are some of those that the tree was built on. Both ascend. */
function segmentsOf({ begin, end }: PointTree, all: Float64Array, points: Float64Array): Segment[] {
  const place = (i: number): number => (points === all ? i : countBelow(points, all.at(i) ?? Infinity));
  return Array.from(begin, (first, box) => {
    const at = place(first);
    return { at, points: points.subarray(at, place(end[box])) };
  });
}

function blocksOf(
  { evaluate, parity }: LineMathematics,
  { u, v, w, x }: InteractionLists,
  incoming: Skeletons,
  outgoing: Skeletons,
): Block[] {
  const blocks: Block[] = [];
  const mirror = incoming === outgoing ? parity : 0;
  function add(to: Segment, from: Segment): void {
    const [rows, columns] = [to.points.length, from.points.length];
    if (rows * columns === 0 || (mirror !== 0 && from.at > to.at)) return;
    const entries = new Float64Array(rows * columns);
    for (let i = 0; i < rows; i++) fillRow(evaluate, to.points[i], from.points, entries, i * columns, 1);
    blocks.push({ to, from, entries, mirror: to === from ? 0 : mirror });
  }
  for (let a = 0; a < incoming.own.length; a++) {
    for (const b of listAt(u, a)) {
      if (a === b) add(incoming.own[a], outgoing.own[a]);
      else add(incoming.rich[a], outgoing.rich[b]);
    }
    for (const b of listAt(v, a)) add(incoming.regular[a], outgoing.regular[b]);
    for (const b of listAt(w, a)) add(incoming.rich[a], outgoing.regular[b]);
    for (const b of listAt(x, a)) add(incoming.regular[a], outgoing.rich[b]);
  }
  return blocks;
}

function addBlock(
  { to, from, entries, mirror }: Block,
  charges: Float64Array,
  potentials: Float64Array,
): void {
  const [rows, columns, first] = [to.points.length, from.points.length, from.at];
  for (let i = 0; i < rows; i++) {
    let potential = 0;
    for (let j = 0; j < columns; j++) potential += entries[i * columns + j] * charges[first + j];
    potentials[to.at + i] += potential;
    if (mirror === 0) continue;
    const charge = mirror * charges[to.at + i];
    for (let j = 0; j < columns; j++) potentials[first + j] += entries[i * columns + j] * charge;
  }
}

/** The fewest skeletons, or leaves, that cover the box and hold everywhere outside the interval. */
function cover(tree: PointTree, skeletons: Skeletons, interval: Interval, box: number): Segment[] {
  const [center, near] = [tree.centers[box], 1.5 * boxSize(tree, box)];
  if (center - near > interval.low && center + near < interval.high) return [skeletons.regular[box]];
  if (tree.isLeaf[box]) return [skeletons.own[box]];
  return childrenOf(tree, box).flatMap((child) => cover(tree, skeletons, interval, child));
}

/**
 * Compresses the matrix K(x_i, y_j), to about 100 doubles a point at ten digits. Points that coincide count as one.
 * `reach` is where the field of the sources may be wanted: by default, from the first target to the last.
 */
export function compress(
  kernel: LineMathematics,
  points: { sources: Float64Array; targets?: Float64Array; reach?: Interval },
  compression: Compression,
): LineOperator {
  const sources = distinctOf(points.sources);
  const targets = points.targets ? distinctOf(points.targets) : sources;
  const sourcePlaces = placesIn(sources, points.sources);
  const targetPlaces = points.targets ? placesIn(targets, points.targets) : sourcePlaces;
  const all = points.targets ? distinctOf(join([sources, targets])) : sources;
  const tree = buildTree(all, { dim: 1, leafSize: LEAF_SIZE });
  const geometry = { tree, lists: interactionLists(tree) };

  const ofSources = { own: segmentsOf(tree, all, sources), hull: hullOf(sources) };
  const ofTargets = { own: segmentsOf(tree, all, targets), hull: points.reach ?? hullOf(targets) };
  const { evaluate, parity } = kernel;
  const transposed = parity !== 0 ? kernel : { evaluate: (y: number, x: number) => evaluate(x, y), parity };
  const outgoing = skeletonize(kernel, geometry, ofSources.own, ofTargets, compression);
  const isShared = parity !== 0 && targets === sources;
  const incoming = isShared
    ? outgoing
    : skeletonize(transposed, geometry, ofTargets.own, ofSources, compression);
  const blocks = blocksOf(kernel, geometry.lists, incoming, outgoing);

  const upward = (charges: Float64Array): Float64Array =>
    projectUpward(outgoing, totalsAt(sourcePlaces, charges, sources.length));
  return {
    apply(charges) {
      const [everyCharge, potentials] = [upward(charges), new Float64Array(incoming.length)];
      for (const block of blocks) addBlock(block, everyCharge, potentials);
      interpolateDownward(incoming, potentials);
      return gatherRows(potentials, targetPlaces, 1);
    },
    condense(charges, interval) {
      const [everyCharge, segments] = [upward(charges), cover(tree, outgoing, interval, 0)];
      return {
        points: join(segments.map((segment) => segment.points)),
        charges: join(segments.map(({ at, points: { length } }) => everyCharge.subarray(at, at + length))),
      };
    },
  };
}
