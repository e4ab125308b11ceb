// STL lists each facet with its own corners. Its normals are often zero or stale, and are ignored.
import { readAll, type Input } from "../io/input.js";
import { checkCount, limits } from "../limits.js";
import { atLine, counted, invalidFile, quote } from "../messages.js";
import { SPACE } from "../text/ascii.js";
import { isComment } from "../text/comments.js";
import type { Text } from "../text/decode.js";
import { Fields } from "../text/fields.js";
import { lineText, readLines, type Line } from "../text/lines.js";
import { NumberReader } from "../text/number-reader.js";
import { MeshBuilder, type MeshFile } from "./builder.js";

/** 80 bytes of anything, and the number of facets. */
const HEADER_BYTES = 84;
/** A normal and three corners in single precision, and two spare bytes. */
const FACET_BYTES = 50;

function claimedFacets(head: Buffer): number {
  return head.readUInt32LE(HEADER_BYTES - 4);
}

/** Many binary files also begin with "solid", so only the length tells them for certain. */
export function hasBinaryStlLength({ head, mostBytes }: Input): boolean {
  return head.length >= HEADER_BYTES && HEADER_BYTES + FACET_BYTES * claimedFacets(head) === mostBytes;
}

export async function readBinaryStl(input: Input): Promise<MeshFile> {
  const { path, head, mostBytes } = input;
  if (head.length < HEADER_BYTES)
    throw invalidFile(path, "is cut short within the header of a binary STL file");
  const count = claimedFacets(head);
  const claim = `the header claims ${counted(count, "triangle")}`;
  if (HEADER_BYTES + FACET_BYTES * count > mostBytes) {
    throw invalidFile(path, `${claim}, which is more than the file can hold: it is cut short, or is not STL`);
  }
  checkCount(path, count, "triangles", limits.meshItems);
  const bytes = await readAll(input, "a mesh");
  const held = Math.floor((bytes.length - HEADER_BYTES) / FACET_BYTES);
  if (held !== count) throw invalidFile(path, `${claim}, but the file holds ${held}`);

  const mesh = new MeshBuilder(path);
  for (let facet = 0; facet < count; facet++) {
    const place = (): string => `${path}, triangle ${facet + 1}`;
    const corners = [12, 24, 36].map((offset) => {
      const at = HEADER_BYTES + FACET_BYTES * facet + offset;
      const [x, y, z] = [bytes.readFloatLE(at), bytes.readFloatLE(at + 4), bytes.readFloatLE(at + 8)];
      if (Number.isFinite(x + y + z)) return mesh.addVertex(x, y, z);
      throw invalidFile(place(), `a corner is (${x}, ${y}, ${z}); expected finite numbers`);
    });
    mesh.addFace(corners, place);
  }
  return mesh.finish("at least one facet");
}

/** The keywords that may follow each one. */
const GRAMMAR: Readonly<Record<string, readonly string[]>> = {
  solid: ["facet", "color", "endsolid"],
  color: ["facet", "endsolid"],
  facet: ["outer"],
  outer: ["vertex"],
  vertex: ["vertex", "endloop"],
  endloop: ["endfacet"],
  endfacet: ["facet", "endsolid", "solid"],
  endsolid: ["solid"],
};

/** Some writers leave out the blank in "outer loop" or after "solid", and some put one into "endloop". */
const KEYWORD = /^(?:end\s*(?:solid|facet|loop)|solid|color|facet|outer|vertex\b)/i;

/** Reads any number of solids. */
export async function readTextStl(text: Text): Promise<MeshFile> {
  const { path } = text;
  const mesh = new MeshBuilder(path);
  const numbers = new NumberReader(path);
  const fields = new Fields();
  const corners: number[] = [];
  let previous = "endsolid";

  function read(line: Line): void {
    if (isComment(line)) return;
    const place = (): string => atLine(path, line.number);
    const content = lineText(line);
    const keyword = KEYWORD.exec(content)?.[0].replace(/\s/g, "").toLowerCase() ?? "";
    const allowed = GRAMMAR[previous];
    if (!allowed.includes(keyword)) {
      throw invalidFile(place(), `found ${quote(content)}; expected ${allowed.map(quote).join(" or ")}`);
    }
    previous = keyword;
    if (keyword === "endloop") mesh.addFace(corners.splice(0), place);
    if (keyword !== "vertex") return;
    if (fields.split(line, SPACE).count > 4) {
      throw invalidFile(place(), `a vertex has ${fields.count - 1} coordinates; expected 3`);
    }
    corners.push(mesh.readVertex(fields, numbers));
    checkCount(path, corners.length, "corners in one facet", limits.polygonPoints);
  }

  await readLines(text, { read });
  numbers.finish();
  if (previous === "endfacet") mesh.notes.add(`${path} does not end in "endsolid", so it may be cut short`);
  else if (previous !== "endsolid") throw invalidFile(path, `is cut short after ${quote(previous)}`);
  return mesh.finish("at least one facet");
}
