import { atLine, invalidFile } from "../messages.js";
import type { Fields } from "../text/fields.js";
import type { NumberReader } from "../text/number-reader.js";
import type { MeshBuilder } from "./builder.js";

/** Adds the vertex of a line that has a keyword and then x, y and z, and returns its index. */
export function readVertex(mesh: MeshBuilder, fields: Fields, numbers: NumberReader): number {
  if (fields.count < 4) {
    throw invalidFile(
      atLine(mesh.path, fields.line),
      `a vertex has ${fields.count - 1} coordinates; expected 3`,
    );
  }
  return mesh.addVertex(
    numbers.read(fields, 1, "x"),
    numbers.read(fields, 2, "y"),
    numbers.read(fields, 3, "z"),
  );
}
