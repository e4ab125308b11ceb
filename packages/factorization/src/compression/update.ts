import { block, copyInto, type Dense } from "@farfield/linalg/internal";
import type { Workshop } from "./workshop.js";

/** What an elimination adds to the matrix that is still active. It lives in a workspace. */
export interface Update {
  /** Its rows and columns. */
  readonly unknowns: Int32Array;
  /** The first few unknowns were to be eliminated, but had no safe pivot. */
  readonly delayed: number;
  readonly matrix: Dense;
  /** Whether the upper triangle is filled in too. */
  readonly whole: boolean;
}

const TILE = 32;

/** Fills in the upper triangle of a symmetric matrix, in tiles that stay in the cache. */
export function mirror(a: Dense, { star }: Workshop): void {
  for (let j = 0; j < a.columns; j += TILE) {
    const end = Math.min(j + TILE, a.columns);
    for (let k = j; k < end; k++) {
      copyInto(block(a, k, k + 1, 1, end - k - 1), block(a, k + 1, k, end - k - 1, 1), star);
    }
    copyInto(block(a, j, end, end - j, a.rows - end), block(a, end, j, a.rows - end, end - j), star);
  }
}
