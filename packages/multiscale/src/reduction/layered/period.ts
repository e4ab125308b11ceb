/** What a wave of one frequency undergoes in one period of a medium: u' = σ/M and σ' = -ρω²u. */
import {
  checkEps,
  checkFunction,
  checkOptions,
  checkPositive,
  invalidArgument,
} from "@farfield/core/internal";
import { resolutionOf } from "../cells.js";
import { coarseSystem } from "../linear/coarse-system.js";
import { readCoefficients } from "../linear/coefficients.js";
import { surveyTimes } from "../linear/error-weights.js";

export interface Layer {
  readonly thickness: number;
  readonly density: number;
  /** M = λ + 2μ for pressure waves, and μ for shear waves. */
  readonly stiffness: number;
}

export interface LayersOptions {
  /** Those of one period. */
  readonly layers: readonly Layer[];
}

export interface ProfileOptions {
  /** Functions of depth, from 0 to `period`. They may jump. */
  readonly density: (z: number) => number;
  readonly stiffness: (z: number) => number;
  /** The default is 1. */
  readonly period?: number;
  /** The tolerance of each frequency's reduction. The default is 1e-8. */
  readonly eps?: number;
}

/** Steps that carry (u, σ) over the period, in place. u has at most one zero in each. */
export interface Crossing {
  readonly steps: number;
  readonly step: (k: number, y: Float64Array) => void;
}

export interface Period {
  readonly length: number;
  readonly eps: number;
  readonly crossing: (frequency: number) => Crossing;
}

/** The most that a wave's phase turns in a step. At π a step could hide a zero, and at 2π its reduction is singular. */
const STEP_PHASE = 1;
const MOST_STEPS = 2 ** 20;

function stepsFor(frequency: number, travelTime: number): number {
  const steps = Math.max(1, Math.ceil((frequency * travelTime) / STEP_PHASE));
  if (steps <= MOST_STEPS) return steps;
  throw invalidArgument(
    "frequency",
    frequency,
    `at most ${(MOST_STEPS * STEP_PHASE) / travelTime} in this medium`,
  );
}

/** In a uniform layer the limit of the reduction is known: a rotation. */
export function periodOfLayers(options: LayersOptions): Period {
  checkOptions("options", options, ["layers"]);
  const isList: boolean = Array.isArray(options.layers);
  if (!isList || options.layers.length === 0)
    throw invalidArgument("layers", options.layers, "one or more layers");
  const layers = options.layers.map((layer, i) => {
    const keys = ["thickness", "density", "stiffness"] as const;
    checkOptions(`layers[${i}]`, layer, keys);
    const [thickness, density, stiffness] = keys.map((key) =>
      checkPositive(`layers[${i}].${key}`, layer[key]),
    );
    return {
      thickness,
      time: thickness * Math.sqrt(density / stiffness),
      impedance: Math.sqrt(density * stiffness),
    };
  });

  function crossing(frequency: number): Crossing {
    const rotations = layers.flatMap(({ time, impedance }) => {
      const steps = stepsFor(frequency, time);
      const phase = (frequency * time) / steps;
      return Array<number[]>(steps).fill([Math.cos(phase), Math.sin(phase), frequency * impedance]);
    });
    function step(k: number, y: Float64Array): void {
      const [cos, sin, ratio] = rotations[k];
      y.set([cos * y[0] + (sin * y[1]) / ratio, cos * y[1] - sin * y[0] * ratio]);
    }
    return { steps: rotations.length, step };
  }
  return { length: layers.reduce((sum, { thickness }) => sum + thickness, 0), eps: 1e-13, crossing };
}

export function periodOfProfile(options: ProfileOptions): Period {
  checkOptions("options", options, ["density", "stiffness", "period", "eps"]);
  const length = checkPositive("period", options.period ?? 1);
  const eps = checkEps(options.eps ?? 1e-8, 1e-12);
  const [density, stiffness] = (["density", "stiffness"] as const).map((name) => {
    const profile = checkFunction(name, options[name]);
    return (z: number): number => {
      const value = profile(z);
      return value > 0 && value < Infinity ? value : checkPositive(`${name}(${z})`, value);
    };
  });
  const interval = [0, length] as const;
  const depths = surveyTimes(interval);
  const slowest = Math.sqrt(Math.max(...depths.map(density)) / Math.min(...depths.map(stiffness)));

  function crossing(frequency: number): Crossing {
    const A = (z: number): number[] => [0, 1 / stiffness(z), -density(z) * frequency ** 2, 0];
    const cells = stepsFor(frequency, slowest * length);
    const system = coarseSystem(
      readCoefficients({ A }, length / 2),
      resolutionOf({ interval, cells, eps }, eps),
    );
    return { steps: cells, step: (k, y) => void system.step(k, y, 0) };
  }
  return { length, eps, crossing };
}
