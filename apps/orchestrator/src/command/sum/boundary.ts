// From the options of `sum`, and the cell that its file states, to its boundary.
import { invalidArgument } from "@farfield/core/internal";
import type { Boundary, Side } from "@farfield/fmm";
import { checkSumOptions, type Method } from "@farfield/fmm/internal";
import type { Cell } from "@farfield/formats";
import { AXES, rounded } from "../../words.js";
import { usageError } from "../shared/errors.js";
import { note, warn } from "../shared/report.js";
import type { BoundaryFlags } from "./program.js";

/** A boundary with nothing left to a default, as `--json` gives it. */
export interface FullBoundary extends Boundary {
  readonly cell: readonly number[];
  readonly sides: readonly (readonly [Side, Side])[];
  readonly origin: readonly number[];
}

/** Refuses what no file could put right. */
export function checkBoundaryFlags(
  { periodic = "", cell, origin, walls = {} }: BoundaryFlags,
  dim: number,
): void {
  const axes = AXES.slice(0, dim);
  const axesOf = { "--periodic": [...periodic], "--walls": Object.keys(walls) };
  for (const [option, named] of Object.entries(axesOf)) {
    const beyond = named.find((axis) => !axes.includes(axis));
    if (beyond)
      throw usageError(`${option} names the axis ${beyond}, but the points have only ${axes.join(" and ")}`);
  }
  const both = [...periodic].find((axis) => axis in walls);
  if (both) throw usageError(`--periodic and --walls both name the axis ${both}; expected one of them to`);
  if (cell && cell.length !== dim && cell.length !== dim * dim)
    throw invalidArgument(
      "the count of numbers in --cell",
      cell.length,
      `${dim} lengths, or ${dim * dim} for the vectors of the edges`,
    );
  if (origin && origin.length !== dim)
    throw invalidArgument("the count of numbers in --origin", origin.length, `${dim}`);
}

function sidesOf(
  { periodic, cell, walls }: BoundaryFlags,
  stated: Cell | undefined,
  dim: number,
): FullBoundary["sides"] {
  function repeats(axis: string, k: number): boolean {
    if (periodic !== undefined) return periodic.includes(axis);
    return stated?.periodic.includes(true) ? stated.periodic[k] : cell !== undefined && walls === undefined;
  }
  return AXES.slice(0, dim).map(
    (axis, k) => walls?.[axis] ?? (repeats(axis, k) ? ["periodic", "periodic"] : ["free", "free"]),
  );
}

function describeCell(cell: readonly number[], dim: number): string {
  const numbers = cell.map((x) => rounded(x, 7));
  if (cell.length === dim) return numbers.join(" × ");
  const edges = Array.from({ length: dim }, (_, axis) => numbers.slice(axis * dim, (axis + 1) * dim));
  const isUpright = edges.every((edge, axis) => edge.every((x, k) => k === axis || x === 0));
  return isUpright
    ? edges.map((edge, axis) => edge[axis]).join(" × ")
    : edges.map((edge) => `(${edge.join(", ")})`).join(" ");
}

/** As in "cell 2 × 2 × 5, periodic in xy, dirichlet:free in z". */
export function describeBoundary({ cell, sides, dielectric }: FullBoundary): string {
  const axesWith = new Map<string, string>();
  sides.forEach(([low, high], k) => {
    const kind = low === high ? low : `${low}:${high}`;
    axesWith.set(kind, (axesWith.get(kind) ?? "") + AXES[k]);
  });
  const kinds = [...axesWith].map(([kind, axes]) => `${kind} in ${axes}`);
  return [
    `cell ${describeCell(cell, sides.length)}`,
    ...kinds,
    ...(dielectric ? [`dielectric ${dielectric}`] : []),
  ].join(", ");
}

/** The options win over the file, and what is taken from the file is said. Undefined is free space. */
export function chooseBoundary(
  flags: BoundaryFlags,
  stated: Cell | undefined,
  method: Method & { dim: number },
): FullBoundary | undefined {
  const sides = sidesOf(flags, stated, method.dim);
  const { cell = stated?.edges.flat(), origin = stated?.origin ?? sides.map(() => 0), dielectric } = flags;
  if (dielectric !== undefined && sides.some(([low]) => low !== "periodic"))
    throw usageError("--dielectric needs a cell that is periodic along every axis");
  if (sides.flat().every((side) => side === "free")) {
    if (flags.cell ?? flags.origin) warn(`--${flags.cell ? "cell" : "origin"} has no effect in free space`);
    return undefined;
  }
  if (cell === undefined)
    throw usageError(`--${flags.walls ? "walls" : "periodic"} needs --cell, since the file states no cell`);

  const boundary = { cell, sides, origin, dielectric };
  if (stated && (flags.cell === undefined || flags.periodic === undefined)) {
    const found = flags.cell ? "the periodicity of the file" : "the cell of the file";
    note(
      `${stated.place}: using ${found}: ${describeBoundary(boundary)}. --periodic none sums in free space`,
    );
  }
  checkSumOptions({ ...method, boundary });
  return boundary;
}
