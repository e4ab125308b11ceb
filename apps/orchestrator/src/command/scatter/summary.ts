import type { Scattering } from "@farfield/boundary";
import { counted, rounded } from "../../words.js";
import { describeTime, factsOf, type Engine } from "../engine/engine.js";
import { report } from "../shared/report.js";
import { secondsSinceStart } from "../shared/stopwatch.js";
import type { Frame } from "./cuts.js";
import type { Obstacle } from "./obstacle.js";
import type { ScatterFlags } from "./program.js";

export interface ScatterOutcome {
  readonly obstacle: Obstacle;
  readonly frame: Frame;
  readonly scattering: Scattering;
  readonly crossSection: number;
  readonly backscatter: number;
  readonly targets: number;
  readonly engine: Engine;
  readonly phases: { readonly compute: number };
}

/** As in "(0.707, 0.707, 0)". */
export function describeVector(vector: Float64Array): string {
  return `(${Array.from(vector, (part) => Number(part.toFixed(3))).join(", ")})`;
}

export function reportScatter(outcome: ScatterOutcome, flags: ScatterFlags): void {
  const { obstacle, frame, crossSection, backscatter, targets, engine } = outcome;
  const { unknowns, iterations, residual } = outcome.scattering;
  const { wavenumber, boundary, eps } = flags;
  const { dim } = obstacle;
  const polarization = boundary === "conductor" && dim === 3 ? frame.sides[0] : undefined;
  const seconds = { total: secondsSinceStart(), ...outcome.phases };
  const facts = {
    dim,
    boundary,
    wavenumber,
    direction: [...frame.direction],
    polarization: polarization ? [...polarization] : null,
    eps,
    ...obstacle.facts,
    unknowns,
    iterations,
    residual,
    crossSection,
    backscatter,
    targets,
    ...factsOf(engine),
    output: flags.output ?? null,
    seconds,
  };

  const wavelength = rounded((2 * Math.PI) / wavenumber, 4);
  const field = polarization ? `, electric field along ${describeVector(polarization)}` : "";
  const decibels = (10 * Math.log10(backscatter)).toFixed(2);
  const files = [flags.output, flags.pattern, flags.plot, flags.surface].filter((path) => path !== undefined);
  report(flags, facts, {
    Shape: obstacle.description,
    Wave: `wavelength ${wavelength}, toward ${describeVector(frame.direction)}${field}`,
    Solve: `${boundary} boundary, ${counted(unknowns, "unknown")}, ${counted(iterations, "iteration")}, residual ${residual.toExponential(1)}`,
    "Cross section": `${crossSection.toPrecision(6)} in all`,
    Backscatter: `${backscatter.toPrecision(6)} (${decibels} dB), as ${dim === 3 ? "a radar cross section" : "an echo width"}`,
    Time: describeTime(engine, seconds),
    Output: files.join(", ") || "none; see --plot, --pattern, --surface, and --targets with -o",
  });
}
