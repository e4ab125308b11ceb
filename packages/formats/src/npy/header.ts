import { NPY_MAGIC } from "../io/magic.js";
import { limits } from "../limits.js";
import { invalidFile, quote, tooLarge } from "../messages.js";
import { parseLiteral, type Literal } from "./literal.js";
import { parseScalar, type Scalar } from "./scalars.js";

/** A scalar within an array's element. Nested fields and subarrays are flattened: "pos[0]", "cell.id". */
export interface Field {
  /** Empty in an array that has no fields. */
  readonly name: string;
  readonly offset: number;
  readonly scalar: Scalar;
}

/** The header of NumPy's format, versions 1.0 to 3.0, as `numpy.lib.format` documents it. */
export interface NpyHeader {
  readonly shape: readonly number[];
  readonly fortranOrder: boolean;
  readonly structured: boolean;
  readonly fields: readonly Field[];
  readonly itemBytes: number;
  /** Where the data begins in the file, and its length. */
  readonly dataStart: number;
  readonly dataBytes: number;
}

const VERSION_AT = NPY_MAGIC.length;
const LENGTH_AT = VERSION_AT + 2;

function damaged(path: string, problem: string): Error {
  return invalidFile(path, `the .npy header is damaged: ${problem}`);
}

/** The elements of an array of this shape. */
export function countOf(shape: readonly number[]): number {
  return shape.includes(0) ? 0 : shape.reduce((total, length) => total * length, 1);
}

function toShape(path: string, shape: Literal | undefined): number[] {
  if (Array.isArray(shape) && shape.every((length) => typeof length === "number")) return shape;
  throw damaged(path, "a shape is not a tuple of whole numbers");
}

function flatten(path: string, descr: Literal | undefined): { fields: Field[]; itemBytes: number } {
  const fields: Field[] = [];
  let itemBytes = 0;
  let visited = 0;
  function add(name: string, type: Literal | undefined): void {
    if (++visited > limits.columns)
      throw tooLarge(path, `has more than the limit of ${limits.columns} fields`);
    if (Array.isArray(type)) return type.forEach((entry) => addEntry(name, entry));
    if (typeof type !== "string") throw damaged(path, "it has no valid descr");
    if (/^\|?O/.test(type))
      throw invalidFile(path, "holds pickled Python objects; save it with astype(float)");
    const scalar = parseScalar(type);
    if (!scalar) throw invalidFile(path, `has the unknown type ${quote(type)}`);
    const isPadding = name === "" && type !== descr;
    if (!isPadding) fields.push({ name, offset: itemBytes, scalar });
    itemBytes += scalar.bytes;
  }
  function addEntry(parent: string, entry: Literal): void {
    if (!Array.isArray(entry)) throw damaged(path, "a field is not a tuple");
    const [label, type, shape] = entry;
    const own = Array.isArray(label) ? label[1] : label;
    if (typeof own !== "string") throw damaged(path, "a field has no name");
    const name = parent && own ? `${parent}.${own}` : own;
    if (entry.length < 3) return add(name, type);
    const count = countOf(toShape(path, shape));
    for (let index = 0; index < count; index++) add(count === 1 ? name : `${name}[${index}]`, type);
  }
  add("", descr);
  return { fields, itemBytes };
}

function textStart(bytes: Buffer): number {
  return LENGTH_AT + (bytes[VERSION_AT] === 1 ? 2 : 4);
}

/** The length of the whole header, from its first 12 bytes. */
export function headerLength(path: string, head: Buffer): number {
  const start = textStart(head);
  if (head.length < start) throw damaged(path, "it is cut short");
  const version = head[VERSION_AT];
  if (version < 1 || version > 3) throw invalidFile(path, `is .npy version ${version}; expected 1, 2 or 3`);
  const length = head.readUIntLE(LENGTH_AT, start - LENGTH_AT);
  if (length > limits.lineBytes) {
    throw tooLarge(path, `claims a header of ${length} bytes; the limit is ${limits.lineBytes}`);
  }
  return start + length;
}

/** Parses the header at the start of `bytes`. */
export function parseHeader(path: string, bytes: Buffer): NpyHeader {
  const dataStart = headerLength(path, bytes);
  if (bytes.length < dataStart) throw damaged(path, "it is cut short");
  let entries: Literal;
  try {
    entries = parseLiteral(
      bytes.toString(bytes[VERSION_AT] === 3 ? "utf8" : "latin1", textStart(bytes), dataStart),
    );
  } catch (error) {
    throw damaged(path, (error as Error).message);
  }
  if (!(entries instanceof Map)) throw damaged(path, "it is not a dictionary");
  const fortranOrder = entries.get("fortran_order");
  if (typeof fortranOrder !== "boolean") throw damaged(path, "it has no valid fortran_order");
  const shape = toShape(path, entries.get("shape"));
  const descr = entries.get("descr");
  const { fields, itemBytes } = flatten(path, descr);
  const dataBytes = countOf([...shape, itemBytes]);
  return { shape, fortranOrder, structured: Array.isArray(descr), fields, itemBytes, dataStart, dataBytes };
}

export function describeShape({ shape }: NpyHeader): string {
  return shape.length === 1 ? `(${shape[0]},)` : `(${shape.slice(0, 32).join(", ")})`;
}
