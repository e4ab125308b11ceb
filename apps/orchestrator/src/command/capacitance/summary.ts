import type { Capacitance, MeshRepairs } from "@farfield/boundary";
import { rounded } from "../../words.js";
import { describeTime, factsOf, type Engine } from "../engine/engine.js";
import { describeMesh } from "../shared/mesh-file.js";
import { report, type ReportFlags, type Summary } from "../shared/report.js";
import { secondsSinceStart } from "../shared/stopwatch.js";

export interface CapacitanceOutcome {
  readonly result: Capacitance;
  /** On the mesh before the last refinement, if there was one. */
  readonly coarser?: Capacitance;
  readonly repairs: MeshRepairs;
  readonly engine: Engine;
  readonly seconds: Readonly<Record<"read" | "compute" | "write", number>>;
}

/** 4πε₀ in picofarads a metre. */
const PICOFARADS_PER_METRE = 111.2650056;
/** A larger matrix is left to `--json`. */
const MOST_SHOWN = 8;

const show = (x: number): string => String(rounded(x, 7));

/** The largest difference from another matrix. Each entry is measured against the diagonal of its row and column. */
function largestDifference(matrix: number[][], other: (i: number, j: number) => number): number {
  const relative = (i: number, j: number): number =>
    Math.abs(matrix[i][j] - other(i, j)) / Math.sqrt(matrix[i][i] * matrix[j][j]);
  return matrix.reduce((most, row, i) => Math.max(most, ...row.map((_, j) => relative(i, j))), 0);
}

function describeMatrix({ capacitance, mesh }: Capacitance): Summary {
  const [[first]] = capacitance;
  if (capacitance.length === 1) {
    return {
      Capacitance: `${show(first)}, which is ${show(first * PICOFARADS_PER_METRE)} pF if lengths are in metres`,
    };
  }
  if (capacitance.length > MOST_SHOWN) {
    return { Capacitance: `a matrix of ${capacitance.length} rows, which --json prints` };
  }
  const rows = capacitance.map((row, i): [string, string] => {
    const { low, high } = mesh.components[i];
    const center = low.map((x, axis) => rounded((x + high[axis]) / 2, 3));
    return [
      `Conductor ${i + 1}`,
      `${row.map((x) => show(x).padStart(13)).join(" ")}   around (${center.join(", ")})`,
    ];
  });
  return {
    Capacitance: `in units of length; times ${show(PICOFARADS_PER_METRE)} for pF if lengths are in metres`,
    ...Object.fromEntries(rows),
  };
}

export function reportCapacitance(outcome: CapacitanceOutcome, flags: ReportFlags): void {
  const { result, coarser, repairs, engine } = outcome;
  const { capacitance, mesh, iterations } = result;
  const asymmetry = largestDifference(capacitance, (i, j) => capacitance[j][i]);
  const change = coarser && largestDifference(capacitance, (i, j) => coarser.capacitance[i][j]);
  const seconds = { total: secondsSinceStart(), ...outcome.seconds };
  const facts = {
    capacitance,
    conductors: mesh.components,
    triangles: mesh.areas.length,
    repairs,
    change: change ?? null,
    asymmetry,
    iterations,
    ...factsOf(engine),
    seconds,
  };
  report(flags, facts, {
    Mesh: describeMesh(mesh),
    ...describeMatrix(result),
    "Mesh error":
      change === undefined
        ? "not estimated; --refine 1 shows it"
        : `the last refinement changed the result by ${change.toExponential(1)}, relatively`,
    Asymmetry: capacitance.length > 1 ? asymmetry.toExponential(1) : undefined,
    Iterations: String(iterations),
    Time: describeTime(engine, seconds),
  });
}
