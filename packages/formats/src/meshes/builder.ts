import { IntList } from "@farfield/core/internal";
import { checkCount, limits } from "../limits.js";
import { atLine, invalidFile } from "../messages.js";
import type { Fields } from "../text/fields.js";
import type { NumberReader } from "../text/number-reader.js";
import { triangulate, type Point } from "./polygon.js";

/** A mesh as its file has it, with nothing merged or turned. */
export interface MeshFile {
  /** x0 y0 z0 x1 … */
  readonly vertices: Float64Array;
  /** Three vertices for each, counted from 0. */
  readonly triangles: Int32Array;
  /** What the user should know of how the file was read. */
  readonly notes: readonly string[];
}

/** Collects vertices and faces. It grows as they come, so that no header's claim is trusted with memory. */
export class MeshBuilder {
  readonly notes = new Set<string>();
  vertexCount = 0;
  private vertices = new Float64Array(3 * 1024);
  private readonly triangles = new IntList();

  constructor(private readonly path: string) {}

  get triangleCount(): number {
    return this.triangles.length / 3;
  }

  /** Returns its index. */
  addVertex(x: number, y: number, z: number): number {
    checkCount(this.path, this.vertexCount + 1, "vertices", 3 * limits.meshItems);
    const at = 3 * this.vertexCount;
    if (at === this.vertices.length) {
      const larger = new Float64Array(2 * at);
      larger.set(this.vertices);
      this.vertices = larger;
    }
    this.vertices[at] = x;
    this.vertices[at + 1] = y;
    this.vertices[at + 2] = z;
    return this.vertexCount++;
  }

  /** Adds the vertex of a line that has a keyword and then x, y and z, and returns its index. */
  readVertex(fields: Fields, numbers: NumberReader): number {
    if (fields.count < 4) {
      const problem = `a vertex has ${fields.count - 1} coordinates; expected 3`;
      throw invalidFile(atLine(this.path, fields.line), problem);
    }
    return this.addVertex(
      numbers.read(fields, 1, "x"),
      numbers.read(fields, 2, "y"),
      numbers.read(fields, 3, "z"),
    );
  }

  /** Adds a polygon of vertices that are already there. `place` is asked only for an error. */
  addFace(corners: readonly number[], place: () => string): void {
    if (corners.length < 3)
      throw invalidFile(place(), `a face has ${corners.length} corners; expected at least 3`);
    checkCount(this.path, this.triangleCount + corners.length - 2, "triangles", limits.meshItems);
    const order = corners.length === 3 ? [0, 1, 2] : triangulate(corners.map(this.pointAt), place);
    for (const k of order) this.triangles.push(corners[k]);
  }

  /** `expected` names what would have given triangles. */
  finish(expected: string): MeshFile {
    if (this.triangleCount === 0) throw invalidFile(this.path, `has no triangles; expected ${expected}`);
    const vertices = this.vertices.slice(0, 3 * this.vertexCount);
    return { vertices, triangles: this.triangles.toArray(), notes: [...this.notes] };
  }

  private readonly pointAt = (vertex: number): Point => {
    const { vertices } = this;
    return [vertices[3 * vertex], vertices[3 * vertex + 1], vertices[3 * vertex + 2]];
  };
}
