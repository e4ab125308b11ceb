// Gmsh's MSH format, versions 2.0 to 2.2, 4.0 and 4.1, as text or binary. Only nodes and elements are read.
import { quote } from "../messages.js";
import type { MeshFile } from "./builder.js";
import { GmshCursor } from "./gmsh-cursor.js";
import { GmshElements } from "./gmsh-elements.js";

/** The integer 1, as it reads from a machine of the other byte order. */
const SWAPPED_ONE = 2 ** 24;

/** Returns the version. */
function readFormat(cursor: GmshCursor): number {
  const version = cursor.spelled("the version");
  if (![2, 2.1, 2.2, 4, 4.1].includes(version)) {
    throw cursor.error(`has the version ${version}; expected 2.2 or 4.1, as from gmsh -format msh4`);
  }
  const isBinary = cursor.spelled("the file type") !== 0;
  const sizeBytes = cursor.spelled("the data size");
  if (!isBinary) return version;
  // Version 2 gives the size of a double here, and version 4 that of a count.
  if (sizeBytes !== 8 && !(sizeBytes === 4 && version >= 4))
    throw cursor.error(`has the data size ${sizeBytes}; expected 8`);
  cursor.binary = { littleEndian: true, sizeBytes };
  cursor.finishLine();
  const one = cursor.integer("the mark of byte order");
  if (one !== 1 && one !== SWAPPED_ONE) throw cursor.error(`the mark of byte order is ${one}; expected 1`);
  cursor.binary = { littleEndian: one === 1, sizeBytes };
  return version;
}

function skipParameters(cursor: GmshCursor, count: number): void {
  for (let k = 0; k < count; k++) cursor.real("a parameter of a node");
}

function readCount2(cursor: GmshCursor, noun: string): number {
  const count = cursor.claim(cursor.spelled(`the number of ${noun}`), noun);
  cursor.finishLine();
  return count;
}

function readNodes2(cursor: GmshCursor, elements: GmshElements, isParametric: boolean): void {
  for (let left = readCount2(cursor, "nodes"); left > 0; left--) {
    elements.readNode(cursor.integer("a node's tag"));
    if (!isParametric) continue;
    const dim = cursor.integer("a node's dimension");
    cursor.integer("a node's entity");
    skipParameters(cursor, dim < 3 ? dim : 0);
  }
}

/** Each line of text has its own type and number of labels. A binary file gives them once for a run of elements. */
function readElements2(cursor: GmshCursor, elements: GmshElements): void {
  const integer = cursor.integer.bind(cursor);
  for (let left = readCount2(cursor, "elements"); left > 0;) {
    if (!cursor.binary) integer("an element's tag");
    const type = integer("an element's type");
    const run = cursor.binary ? integer("the length of a run of elements") : 1;
    if (run < 1 || run > left) throw cursor.error(`a run has ${run} elements; expected from 1 to ${left}`);
    const labels = cursor.claim(integer("an element's number of labels"), "labels");
    for (let k = 0; k < run; k++) {
      if (cursor.binary) integer("an element's tag");
      for (let label = 0; label < labels; label++) integer("an element's label");
      elements.readElement(type, integer);
    }
    left -= run;
  }
}

/** What one entity of the model has, in version 4. */
interface Block {
  readonly dim: number;
  /** The type of its elements, or whether its nodes have parameters. */
  readonly kind: number;
  readonly count: number;
  readonly readTag: (name: string) => number;
}

function* blocksOf(cursor: GmshCursor, version: number, noun: string): Generator<Block> {
  const readTag = version === 4 ? cursor.integer.bind(cursor) : cursor.size.bind(cursor);
  cursor.finishLine();
  const blocks = cursor.claim(cursor.size("the number of blocks"), "blocks");
  const total = cursor.claim(cursor.size(`the number of ${noun}`), noun);
  if (version > 4) for (const end of ["least", "greatest"]) cursor.size(`the ${end} tag`);
  let found = 0;
  for (let block = 0; block < blocks; block++) {
    const entity = [cursor.integer("a block's entity"), cursor.integer("a block's entity")];
    const kind = cursor.integer("a block's type");
    const count = cursor.claim(cursor.size(`a block's number of ${noun}`), noun);
    yield { dim: entity[version === 4 ? 1 : 0], kind, count, readTag };
    found += count;
  }
  if (found !== total)
    throw cursor.error(`the section claims ${total} ${noun}, but its blocks have ${found}`);
}

/** Version 4.1 lists a block's tags before its coordinates, and 4.0 lists them in turn. */
function readNodes4(cursor: GmshCursor, elements: GmshElements, version: number): void {
  for (const { dim, kind, count, readTag } of blocksOf(cursor, version, "nodes")) {
    const tags = version > 4 ? Array.from({ length: count }, () => readTag("a node's tag")) : undefined;
    for (let k = 0; k < count; k++) {
      elements.readNode(tags ? tags[k] : readTag("a node's tag"));
      if (kind !== 0) skipParameters(cursor, dim);
    }
  }
}

function readElements4(cursor: GmshCursor, elements: GmshElements, version: number): void {
  for (const { kind, count, readTag } of blocksOf(cursor, version, "elements")) {
    for (let k = 0; k < count; k++) {
      readTag("an element's tag");
      elements.readElement(kind, readTag);
    }
  }
}

export function readGmsh(path: string, bytes: Buffer): MeshFile {
  const cursor = new GmshCursor(path, bytes);
  const elements = new GmshElements(path, cursor);
  cursor.skipPast("$MeshFormat");
  const version = readFormat(cursor);
  cursor.expect("$EndMeshFormat");
  for (let section = cursor.word(); section !== ""; section = cursor.word()) {
    if (!section.startsWith("$"))
      throw cursor.error(`found ${quote(section)}; expected a section such as "$Nodes"`);
    const end = `$End${section.slice(1)}`;
    if (section === "$Nodes" || section === "$ParametricNodes") {
      if (version < 4) readNodes2(cursor, elements, section !== "$Nodes");
      else readNodes4(cursor, elements, version);
      cursor.expect(end);
    } else if (section === "$Elements") {
      if (version < 4) readElements2(cursor, elements);
      else readElements4(cursor, elements, version);
      cursor.expect(end);
    } else cursor.skipPast(end);
  }
  return elements.finish();
}
