// Wavefront OBJ. Only vertices and faces matter: normals, textures, groups and materials are passed over.
import { atLine, invalidFile, quote } from "../messages.js";
import { GrowingRows } from "../table/growing-rows.js";
import { SPACE } from "../text/ascii.js";
import { isComment } from "../text/comments.js";
import type { Text } from "../text/decode.js";
import { Fields } from "../text/fields.js";
import { checkLineLength, lineOf, lineText, readLines, type Line } from "../text/lines.js";
import { NumberReader } from "../text/number-reader.js";
import { MeshBuilder, type MeshFile } from "./builder.js";

const BACKSLASH = 92;

/** Joins each line that ends in a backslash with the next, and drops comments. */
async function readStatements(text: Text, read: (statement: Line) => void): Promise<void> {
  let start: { number: number; text: string } | undefined;
  await readLines(text, {
    read(line) {
      if (isComment(line)) return;
      const goesOn = line.bytes[line.end - 1] === BACKSLASH;
      if (!start && !goesOn) return read(line);
      start ??= { number: line.number, text: "" };
      start.text += ` ${lineText(line).replace(/\\$/, "")}`;
      checkLineLength(text.path, start.number, start.text.length);
      if (goesOn) return;
      read(lineOf(start.text, start.number));
      start = undefined;
    },
  });
  if (start) throw invalidFile(atLine(text.path, start.number), "is cut short after a backslash");
}

/** The vertex of "7", "7/2", "7//3" or "7/2/3". A negative index counts back from the latest vertex. */
function vertexOf(corner: string, vertexCount: number, place: () => string): number {
  const index = Number(/^[+-]?\d+(?=\/|$)/.exec(corner)?.[0]);
  if (index > 0) return index - 1;
  if (index < 0 && vertexCount + index >= 0) return vertexCount + index;
  const expected = `a vertex counted from 1, or back from -1 among the ${vertexCount} so far`;
  throw invalidFile(place(), `a face has the corner ${quote(corner)}; expected ${expected}`);
}

function addEarlyFaces(path: string, mesh: MeshBuilder, early: Float64Array): void {
  for (let at = 0; at < early.length; at += 2 + early[at + 1]) {
    const place = atLine(path, early[at]);
    const corners = [...early.subarray(at + 2, at + 2 + early[at + 1])];
    const missing = corners.find((vertex) => vertex >= mesh.vertexCount);
    if (missing !== undefined) {
      const expected = `at most ${mesh.vertexCount}, the file's last`;
      throw invalidFile(place, `a face has vertex ${missing + 1}; expected ${expected}`);
    }
    mesh.addFace(corners, () => place);
  }
}

export async function readObj(text: Text): Promise<MeshFile> {
  const { path } = text;
  const mesh = new MeshBuilder(path);
  const numbers = new NumberReader(path);
  const fields = new Fields();
  /** For each face that comes before some of its vertices: its line, its count of corners, and those. */
  const early = new GrowingRows(path, 1);

  await readStatements(text, (line) => {
    const { number } = line;
    const place = (): string => atLine(path, number);
    const keyword = fields.split(line, SPACE).text(0).toLowerCase();
    if (keyword === "v") {
      mesh.readVertex(fields, numbers);
    } else if (keyword === "f" || keyword === "fo") {
      const corners = fields
        .texts()
        .slice(1)
        .map((corner) => vertexOf(corner, mesh.vertexCount, place));
      if (corners.every((vertex) => vertex < mesh.vertexCount)) mesh.addFace(corners, place);
      else for (const value of [number, corners.length, ...corners]) early.push(value);
    } else if (keyword === "surf") {
      throw invalidFile(place(), "has a free-form surface; export the model as polygons");
    } else if (/^[^a-z]*[vf](?![a-z_])/i.test(lineText(line))) {
      // To pass over a damaged vertex would shift every later index.
      const expected = '"v" or "f" with only plain blanks around it';
      throw invalidFile(place(), `found ${quote(lineText(line))}; expected ${expected}`);
    }
  });
  numbers.finish();
  addEarlyFaces(path, mesh, early.toArray());
  return mesh.finish('faces, on lines that begin with "f"');
}
