export interface Row {
  readonly x: number;
  readonly y: number;
  /** What a column that names the curves holds. */
  readonly label?: string;
  /** An empty line lies above it. */
  readonly afterGap?: boolean;
}

export function distanceBetween(a: Row, b: Row): number {
  return Math.hypot(a.x - b.x, a.y - b.y);
}

/** Cuts the rows into runs, of which a new one starts wherever `starts` says so, given the run before it. */
export function runsOf(rows: readonly Row[], starts: (row: Row, run: readonly Row[]) => boolean): Row[][] {
  const runs: Row[][] = [];
  for (const row of rows) {
    const run = runs.at(-1);
    if (run && !starts(row, run)) run.push(row);
    else runs.push([row]);
  }
  return runs;
}
