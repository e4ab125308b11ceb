// VTK's legacy text format, as an unstructured grid, which ParaView, VisIt and meshio all read.
import { invalidArgument } from "@farfield/core/internal";
import { extensionOf } from "../io/extension.js";
import { encodeInBlocks, textEncoder } from "../table/encoder.js";

/** Values by name, with 1 or 3 numbers for each cell or point. */
type Attributes = Readonly<Record<string, ArrayLike<number>>>;

export interface VtkData {
  /** Row by row. Points of the plane get z = 0. */
  readonly vertices: Float64Array;
  /** 2 or 3. The default is 3. */
  readonly dim?: number;
  /** Three vertices for each. The cells are the triangles and then the polylines. */
  readonly triangles?: Int32Array;
  /** The vertices along each. A closed one repeats its first. */
  readonly polylines?: readonly Int32Array[];
  readonly cellData?: Attributes;
  readonly pointData?: Attributes;
}

const POLY_LINE = 4;
const TRIANGLE = 5;

export function isVtkPath(path: string): boolean {
  return extensionOf(path).extension === ".vtk";
}

function* section(title: string, values: Float64Array, width: number): Generator<Uint8Array> {
  yield Buffer.from(`${title}\n`);
  yield* encodeInBlocks(textEncoder(Array<string>(width).fill(""), " "), values, width);
}

function* attributes(title: string, count: number, data: Attributes = {}): Generator<Uint8Array> {
  const entries = Object.entries(data);
  if (entries.length > 0) yield Buffer.from(`${title} ${count}\n`);
  for (const [name, values] of entries) {
    const width = values.length / count;
    if (width !== 1 && width !== 3) {
      throw invalidArgument(`the length of ${name}`, values.length, `${count} or ${3 * count}`);
    }
    const word = name.replace(/\W/g, "_");
    const header = width === 1 ? `SCALARS ${word} double 1\nLOOKUP_TABLE default` : `VECTORS ${word} double`;
    yield* section(header, new Float64Array(values), width);
  }
}

/** The file in pieces, each of which is valid until the next is asked for. */
export function* encodeVtk(data: VtkData): Generator<Uint8Array> {
  const { vertices, dim = 3, triangles = new Int32Array(0), polylines = [] } = data;
  const pointCount = vertices.length / dim;
  const triangleCount = triangles.length / 3;
  const cellCount = triangleCount + polylines.length;
  yield Buffer.from("# vtk DataFile Version 3.0\nFarfield\nASCII\nDATASET UNSTRUCTURED_GRID\n");

  const points = new Float64Array(3 * pointCount);
  vertices.forEach((x, k) => (points[3 * Math.floor(k / dim) + (k % dim)] = x));
  yield* section(`POINTS ${pointCount} double`, points, 3);

  // Each cell is its number of vertices, and then those.
  const cells = new Float64Array(4 * triangleCount).fill(3);
  triangles.forEach((vertex, k) => (cells[k + Math.floor(k / 3) + 1] = vertex));
  const size = polylines.reduce((sum, line) => sum + 1 + line.length, cells.length);
  yield* section(`CELLS ${cellCount} ${size}`, cells, 4);
  for (const line of polylines) yield Buffer.from(`${line.length} ${line.join(" ")}\n`);
  const types = new Float64Array(cellCount).fill(TRIANGLE).fill(POLY_LINE, triangleCount);
  yield* section(`CELL_TYPES ${cellCount}`, types, 1);

  yield* attributes("CELL_DATA", cellCount, data.cellData);
  yield* attributes("POINT_DATA", pointCount, data.pointData);
}
