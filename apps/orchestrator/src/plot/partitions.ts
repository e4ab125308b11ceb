import type { PartitionMap } from "@farfield/fmm/internal";
import { boxSize, leafAt, leavesOf } from "@farfield/tree/internal";
import { scheme } from "vega";
import { counted } from "../words.js";
import { labelLayer, type Range } from "./canvas.js";
import type { Chart } from "./render.js";
import { View } from "./view.js";

/** A dark and a light shade of each of ten hues. */
const COLORS = scheme("tableau20") as string[];
const darkInk = (owner: number): number => 1 + ((2 * owner) % COLORS.length);
const lightInk = (owner: number): number => darkInk(owner) + 1;
const MOST_DOTS = 20_000;
/** A box gets a number only if it has this share of the picture's area. */
const ROOM_FOR_LABEL = 0.002;
/** Its multiples spread evenly over the unit interval. */
const GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;

/** The part of a leaf of the top tree that lies in a view. */
interface Cell {
  readonly box: number;
  readonly owner: number;
  readonly x: Range;
  readonly y: Range;
}

function cellsIn({ across, up, depth, cut, frame }: View, { tree, owners }: PartitionMap): Cell[] {
  return leavesOf(tree).flatMap((box) => {
    function side(axis: number, [least, most]: Range = [-Infinity, Infinity]): Range {
      const [center, half] = [tree.centers[box * tree.dim + axis], boxSize(tree, box) / 2];
      return [Math.max(center - half, least), Math.min(center + half, most)];
    }
    const [x, y] = [side(across, frame.x.range), up === undefined ? frame.y.range : side(up, frame.y.range)];
    const isCut = depth === undefined || (side(depth)[0] <= cut && cut < side(depth)[1]);
    return isCut && x[0] < x[1] && y[0] < y[1] ? { box, owner: owners[box], x, y } : [];
  });
}

/** Each partition's number, from 1, in its largest cell. */
function labelsOf(cells: readonly Cell[], { frame }: View): Parameters<typeof labelLayer>[0] {
  const shareOf = ([a, b]: Range, [low, high]: Range): number => (b - a) / (high - low);
  const areaOf = ({ x, y }: Cell): number => shareOf(x, frame.x.range) * shareOf(y, frame.y.range);
  const roomy = cells.filter((cell) => areaOf(cell) >= ROOM_FOR_LABEL).sort((a, b) => areaOf(a) - areaOf(b));
  const largest = new Map(roomy.map((cell) => [cell.owner, cell]));
  return [...largest.values()].map(({ owner, x, y }) => ({
    x: (x[0] + x[1]) / 2,
    y: (y[0] + y[1]) / 2,
    text: String(owner + 1),
  }));
}

/** The boxes of the top tree in the colours of their partitions, with the points that the cuts were chosen by. */
export function partitionsChart(map: PartitionMap): Chart {
  const { tree, owners, sample, partitions, isUnitCell } = map;
  const { dim } = tree;
  const view = new View(sample, dim, { margin: 0.03 });
  const canvas = view.canvas(2);
  const cells = cellsIn(view, map);
  for (const { owner, x, y } of cells) {
    const [left, right] = x.map((at) => view.columnAt(at, canvas));
    const [bottom, top] = y.map((at) => view.rowAt(at, canvas));
    // A white line parts the boxes that are large enough to spare it.
    const gap = right - left > 8 ? 1 : 0;
    canvas.fill(lightInk(owner), [left + gap, right - gap], [top + gap, bottom - gap]);
  }

  const shown = new Set(cells.map(({ box }) => box));
  const step = Math.ceil(sample.length / dim / MOST_DOTS);
  for (let i = 0; i * dim < sample.length; i += step) {
    const point = sample.subarray(i * dim, (i + 1) * dim);
    const box = leafAt(tree, point);
    if (!shown.has(box)) continue;
    const y = view.up === undefined ? (i * GOLDEN_RATIO) % 1 : point[view.up];
    canvas.dot(darkInk(owners[box]), view.columnAt(point[view.across], canvas), view.rowAt(y, canvas), 2);
  }

  const cut = view.describeCut();
  const met = new Set(cells.map(({ owner }) => owner)).size;
  const subtitle = [
    `The boxes of the top tree${cut ? ` that the plane ${cut} cuts` : ""}, with a sample of their points`,
    ...(met < partitions ? [`They belong to ${met} of the partitions`] : []),
    ...(isUnitCell ? ["Lengths are in sides of the cell"] : []),
  ];
  const labels = labelLayer(labelsOf(cells, view), "black");
  return {
    title: { text: counted(partitions, "partition"), subtitle },
    ...canvas.panel(view.frame, COLORS, labels),
  };
}
