import { extensionOf } from "../io/extension.js";
import { readAll, withInput, type Input } from "../io/input.js";
import { invalidFile } from "../messages.js";
import { decodeText, utf16Order } from "../text/decode.js";
import type { MeshFile } from "./builder.js";
import { readGmsh } from "./gmsh.js";
import { readObj } from "./obj.js";
import { hasBinaryStlLength, readBinaryStl, readTextStl } from "./stl.js";

const GMSH = /^[ \t]*\$MeshFormat\s/m;
const EXPORT_ADVICE = "export its surface as STL, OBJ or Gmsh";

/** The starts of what people mistake for a mesh that can be read. */
const otherFormats: readonly (readonly [start: RegExp, problem: string])[] = [
  [/^ISO-10303/, `is a STEP model, which has no mesh; ${EXPORT_ADVICE}`],
  [/^ply\r?\n/, `is a PLY file; ${EXPORT_ADVICE}`],
  [/^OFF\s/, `is an OFF file; ${EXPORT_ADVICE}`],
  [/^# vtk DataFile/, `is a VTK file; ${EXPORT_ADVICE}`],
  [/^glTF/, `is a glTF file; ${EXPORT_ADVICE}`],
  [/^PK\p{Cc}{2}/u, `is a zip archive, such as 3MF; unpack it, or ${EXPORT_ADVICE}`],
  [/^\(\d+ /, `is a Fluent mesh; ${EXPORT_ADVICE}`],
  [/^\$NOD\s/, "is in version 1 of Gmsh's format; convert it with gmsh -save -format msh4"],
];

/** Whether the name is that of a mesh, gzipped or not. */
export function isMeshPath(path: string): boolean {
  return [".stl", ".obj", ".msh"].includes(extensionOf(path).extension);
}

async function readByContent(input: Input): Promise<MeshFile> {
  const { path, head } = input;
  if (head.length === 0) throw invalidFile(path, "is empty");
  if (hasBinaryStlLength(input)) return readBinaryStl(input);
  const start = head.toString("latin1");
  const other = otherFormats.find(([pattern]) => pattern.test(start));
  if (other) throw invalidFile(path, other[1]);
  if (GMSH.test(start)) return readGmsh(path, await readAll(input, "a mesh"));

  const { extension } = extensionOf(path);
  const unknown = invalidFile(path, "is not a mesh of a known kind; expected STL, OBJ or Gmsh");
  if (head.subarray(0, 1024).includes(0) && !utf16Order(head)) {
    // A pipe has no name to go by, and no length.
    if (extension === ".stl" || extension === "") return readBinaryStl(input);
    throw unknown;
  }
  const text = await decodeText(path, input);
  const decoded = text.head.toString("latin1");
  if (GMSH.test(decoded)) return readGmsh(path, await readAll(text, "a mesh"));
  if (/^[ \t]*solid/im.test(decoded)) return readTextStl(text);
  if (/^[ \t]*v[ \t]/im.test(decoded) || extension === ".obj") return readObj(text);
  if (extension === ".stl") return readTextStl(text);
  throw unknown;
}

/** Reads STL, OBJ or Gmsh, gzipped or not. The content decides which, and polygons are cut into triangles. */
export function readMesh(path: string): Promise<MeshFile> {
  return withInput(path, readByContent);
}
