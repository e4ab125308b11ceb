import { createContext } from "@farfield/core/internal";
import { view, type Dense } from "../dense/index.js";

/** Lends a matrix with arbitrary contents, which lasts until the next request under the same name. */
export type Workspace = (name: string, rows: number, columns: number) => Dense;

export function createWorkspace(complex: boolean, scratch = createContext().scratch): Workspace {
  const width = complex ? 2 : 1;
  return (name, rows, columns) => view(scratch(name, width * rows * columns), 0, rows, columns, complex);
}
