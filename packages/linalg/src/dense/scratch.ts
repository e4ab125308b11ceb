// Temporary matrices, which spare the allocations.
import { createContext } from "@farfield/core/internal";
import { view, zeros, type Dense } from "./view.js";

/** Doubles. A larger matrix takes so long to fill that its allocation does not count. */
const MOST_KEPT = 1 << 19;

/**
 * A source of temporary matrices, with arbitrary entries, that all share one array: each is good until the next is
 * asked for. Allocating a typed array takes longer than eliminating a small front.
 */
export function scratch(): (rows: number, columns: number, complex: boolean) => Dense {
  let data = new Float64Array(0);
  return (rows, columns, complex) => {
    const length = (complex ? 2 : 1) * rows * columns;
    if (length > MOST_KEPT) return zeros(rows, columns, complex);
    if (length > data.length) data = new Float64Array(Math.min(2 * length, MOST_KEPT));
    return view(data, 0, rows, columns, complex);
  };
}

/** Lends a matrix with arbitrary contents, which lasts until the next request under the same name. */
export type Workspace = (name: string, rows: number, columns: number) => Dense;

export function createWorkspace(complex: boolean, scratch = createContext().scratch): Workspace {
  const width = complex ? 2 : 1;
  return (name, rows, columns) => view(scratch(name, width * rows * columns), 0, rows, columns, complex);
}
