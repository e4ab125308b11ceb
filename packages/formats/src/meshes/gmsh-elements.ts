// Gmsh's nodes and elements, from which come the triangles.
import { checkCount, limits } from "../limits.js";
import { MeshBuilder, type MeshFile } from "./builder.js";
import type { GmshCursor } from "./gmsh-cursor.js";

interface Shape {
  readonly dim: number;
  /** They come first among an element's nodes. */
  readonly corners: number;
  /** By corner, facing outward. */
  readonly faces: readonly (readonly number[])[];
  /** The number of nodes of each of its element types. */
  readonly types: Readonly<Record<number, number>>;
}

const facesOf = (text: string): number[][] => text.split(" ").map((face) => [...face].map(Number));

const SHAPES: readonly Shape[] = [
  { dim: 0, corners: 1, faces: [], types: { 15: 1 } },
  { dim: 1, corners: 2, faces: [], types: { 1: 2, 8: 3, 26: 4, 27: 5, 28: 6 } },
  { dim: 2, corners: 3, faces: [], types: { 2: 3, 9: 6, 20: 9, 21: 10, 22: 12, 23: 15, 24: 15, 25: 21 } },
  { dim: 2, corners: 4, faces: [], types: { 3: 4, 10: 9, 16: 8, 36: 16, 37: 25 } },
  { dim: 3, corners: 4, faces: facesOf("021 013 032 123"), types: { 4: 4, 11: 10, 29: 20, 30: 35, 31: 56 } },
  { dim: 3, corners: 5, faces: facesOf("0321 014 124 234 304"), types: { 7: 5, 14: 14, 19: 13 } },
  { dim: 3, corners: 6, faces: facesOf("021 345 0143 1254 2035"), types: { 6: 6, 13: 18, 18: 15 } },
  {
    dim: 3,
    corners: 8,
    faces: facesOf("0321 4567 0154 1265 2376 3047"),
    types: { 5: 8, 12: 27, 17: 20, 92: 64, 93: 125 },
  },
];

/** Takes the surface elements of a file or, if it has none, the outer faces of its volume elements. */
export class GmshElements {
  private readonly mesh: MeshBuilder;
  private readonly vertexOfTag = new Map<number, number>();
  /** The faces that only one volume element has had so far, by their sorted corners. */
  private readonly skin = new Map<string, number[]>();

  constructor(
    private readonly path: string,
    private readonly cursor: GmshCursor,
  ) {
    this.mesh = new MeshBuilder(path);
  }

  /** Reads x, y and z. */
  readNode(tag: number): void {
    const { cursor, vertexOfTag } = this;
    if (vertexOfTag.has(tag)) throw cursor.error(`node ${tag} is defined twice`);
    checkCount(this.path, vertexOfTag.size + 1, "nodes", limits.meshItems);
    vertexOfTag.set(tag, this.mesh.addVertex(cursor.real("x"), cursor.real("y"), cursor.real("z")));
  }

  /** Reads the nodes of one element. */
  readElement(type: number, readTag: (name: string) => number): void {
    const { cursor, mesh } = this;
    const shape = SHAPES.find(({ types }) => type in types);
    if (!shape) throw cursor.error(`an element has the type ${type}; expected one of first or second order`);
    const tags = Array.from({ length: shape.types[type] }, () => readTag("a node of an element"));
    if (shape.dim < 2 || (shape.dim === 3 && mesh.triangleCount > 0)) return;

    const corners = tags.slice(0, shape.corners).map((tag) => {
      const vertex = this.vertexOfTag.get(tag);
      if (vertex === undefined)
        throw cursor.error(`an element has node ${tag}, which is not among the nodes`);
      return vertex;
    });
    if (tags.length > corners.length)
      mesh.notes.add(`${this.path} has curved elements, which are taken as flat`);
    if (shape.dim === 2) mesh.addFace(corners, cursor.place);
    for (const face of shape.faces) this.toggle(face.map((k) => corners[k]));
  }

  finish(): MeshFile {
    const { mesh, path, skin } = this;
    if (mesh.triangleCount === 0 && skin.size > 0) {
      mesh.notes.add(`${path} has no surface elements, so the boundary of its volume elements is taken`);
      for (const face of skin.values()) mesh.addFace(face, () => path);
    }
    return mesh.finish(
      "surface or volume elements. Gmsh saves only those in physical groups, if there are any",
    );
  }

  private toggle(face: number[]): void {
    const key = face.toSorted((a, b) => a - b).join();
    if (!this.skin.delete(key)) this.skin.set(key, face);
    checkCount(this.path, this.skin.size, "outer faces", limits.meshItems);
  }
}
