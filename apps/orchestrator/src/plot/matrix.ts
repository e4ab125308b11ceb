import type { FactorStructure } from "@farfield/factorization/internal";
import type { SparseMatrix } from "@farfield/linalg";
import { counted } from "../words.js";
import { Canvas } from "./canvas.js";
import type { Chart, Layer, Panel } from "./render.js";

const SIDE = 400;
const COLORS = ["#b9d7ea", "#00365a"];
const [FILL, ENTRY] = [1, 2];
/** A subdomain is shaded only if it has this share of the unknowns. */
const SMALLEST_SHADED = 1 / 20;

/** Where the entries of a square matrix are. A pixel stands for one entry, or for a block if they are too many. */
class Pattern {
  readonly #canvas: Canvas;

  constructor(private readonly size: number) {
    const pixels = Math.max(Math.min(size, SIDE), 1);
    this.#canvas = new Canvas(pixels, pixels);
  }

  #pixelOf(index: number): number {
    return Math.floor((index * this.#canvas.width) / this.size);
  }

  /** The positions say where each row and each column goes. By default it stays. */
  addEntries(
    { columnStarts, rowIndices }: SparseMatrix,
    rowPosition?: Int32Array,
    position?: Int32Array,
  ): this {
    const { pixels, width } = this.#canvas;
    for (let j = 0; j < this.size; j++) {
      const x = this.#pixelOf(position ? position[j] : j);
      for (let k = columnStarts[j]; k < columnStarts[j + 1]; k++) {
        const i = rowIndices[k];
        pixels[this.#pixelOf(rowPosition ? rowPosition[i] : i) * width + x] = ENTRY;
      }
    }
    return this;
  }

  /** Each front is a dense square, with a dense row and a dense column for each index of its border. */
  addFronts({ frontCount, pivotStarts, borderStarts, borders }: FactorStructure): this {
    const canvas = this.#canvas;
    for (let f = 0; f < frontCount; f++) {
      const pivots = [this.#pixelOf(pivotStarts[f]), this.#pixelOf(pivotStarts[f + 1] - 1) + 1] as const;
      canvas.fill(FILL, pivots, pivots);
      let previous = pivots[1] - 1;
      for (let k = borderStarts[f]; k < borderStarts[f + 1]; k++) {
        const pixel = this.#pixelOf(borders[k]);
        if (pixel === previous && pivots[1] - pivots[0] === 1) continue;
        canvas.fill(FILL, pivots, [pixel, pixel + 1]);
        canvas.fill(FILL, [pixel, pixel + 1], pivots);
        previous = pixel;
      }
    }
    return this;
  }

  panel(...above: Layer[]): Panel {
    const x = { title: "Column", range: [0, this.size], isIndex: true } as const;
    const y = { title: "Row", range: [this.size, 0], isIndex: true } as const;
    return this.#canvas.panel({ x, y, width: SIDE, height: SIDE }, COLORS, ...above);
  }
}

/** The ranges of unknowns that a separator parts: the large subtrees that have a large sibling. */
function subdomainsOf({ size, frontCount, pivotStarts, parents }: FactorStructure): object[] {
  const begins = pivotStarts.slice(0, frontCount);
  const large: number[] = [];
  for (let f = 0; f < frontCount; f++) {
    if (parents[f] >= 0) begins[parents[f]] = Math.min(begins[parents[f]], begins[f]);
    if (pivotStarts[f + 1] - begins[f] >= SMALLEST_SHADED * size) large.push(f);
  }
  const siblings = new Map<number, number>();
  for (const f of large) siblings.set(parents[f], (siblings.get(parents[f]) ?? 0) + 1);
  return large
    .filter((f) => siblings.get(parents[f]) !== 1)
    .map((f) => ({ begin: begins[f], end: pivotStarts[f + 1] }));
}

export function matrixChart(matrix: SparseMatrix): Panel {
  const subtitle = `${counted(matrix.rows, "unknown")}, ${counted(matrix.rowIndices.length, "entry", "entries")}`;
  return { title: { text: "The matrix", subtitle }, ...new Pattern(matrix.rows).addEntries(matrix).panel() };
}

/** The matrix as it was given, beside the same in the order of elimination. */
export function dissectionChart(matrix: SparseMatrix, structure: FactorStructure): Chart {
  const [begin, end] = [{ field: "begin", type: "quantitative" } as const, { field: "end" }];
  const shades: Layer = {
    data: { values: subdomainsOf(structure) },
    // An outline would hide the separator beside it, which in a large matrix is one pixel wide.
    mark: { type: "rect", color: "#e69f00", opacity: 0.08 },
    encoding: { x: begin, x2: end, y: begin, y2: end },
  };
  const pattern = new Pattern(matrix.rows)
    .addFronts(structure)
    .addEntries(matrix, structure.rowPosition, structure.position);
  const title = {
    text: "In the order of elimination",
    subtitle: "The fill is pale blue, and subdomains are shaded",
  };
  return { hconcat: [matrixChart(matrix), { title, ...pattern.panel(shades) }] };
}
