import { memoize, wrap } from "@farfield/core/internal";
import { GHOST_TERMS } from "@farfield/simd";

/** How a signal is continued beyond its ends, under PyWavelets' names. */
export type BoundaryMode =
  | "zero"
  | "constant"
  | "symmetric"
  | "periodic"
  | "smooth"
  | "periodization"
  | "reflect"
  | "antisymmetric"
  | "antireflect";

/** A sample beyond the ends, as a weighted sum of samples of the signal. */
type Ghost = readonly (readonly [place: number, weight: number])[];
type Rule = (p: number, n: number) => Ghost;

function aboutHalfSamples(sign: number): Rule {
  return (p, n) => {
    const place = wrap(p, 2 * n);
    return place < n ? [[place, 1]] : [[2 * n - 1 - place, sign]];
  };
}

function reflect(p: number, n: number): Ghost {
  const place = n === 1 ? 0 : wrap(p, 2 * n - 2);
  return [[Math.min(place, 2 * n - 2 - place), 1]];
}

/** Turning about both ends in a row shifts the signal by 2(n - 1), and raises it by twice its last less its first. */
function antireflect(p: number, n: number): Ghost {
  if (n === 1) return [[0, 1]];
  const turns = Math.floor(p / (2 * n - 2));
  const place = p - turns * (2 * n - 2);
  const isTurned = place >= n;
  return [
    isTurned ? [2 * n - 2 - place, -1] : [place, 1],
    [0, -2 * turns],
    [n - 1, 2 * turns + (isTurned ? 2 : 0)],
  ];
}

function extrapolate(p: number, n: number): Ghost {
  if (n === 1) return [[0, 1]];
  const [end, neighbour] = p < 0 ? [0, 1] : [n - 1, n - 2];
  const distance = Math.abs(p - end);
  return [
    [end, 1 + distance],
    [neighbour, -distance],
  ];
}

/** An odd length is first made even by one more sample, which is `weight` times the last. */
function withEvenPeriod(weight: number): Rule {
  return (p, n) => {
    const place = wrap(p, n + (n % 2));
    return place < n ? [[place, 1]] : [[n - 1, weight]];
  };
}

const MODE_RULES: Record<BoundaryMode, Rule> = {
  zero: () => [],
  constant: (p, n) => [[p < 0 ? 0 : n - 1, 1]],
  symmetric: aboutHalfSamples(1),
  periodic: (p, n) => [[wrap(p, n), 1]],
  smooth: extrapolate,
  periodization: withEvenPeriod(1),
  reflect,
  antisymmetric: aboutHalfSamples(-1),
  antireflect,
};

const RULES = { ...MODE_RULES, zeroPaddedPeriod: withEvenPeriod(0) };

export const BOUNDARY_MODES = Object.keys(MODE_RULES) as readonly BoundaryMode[];

/** The modes, and one more that the adjoints need. */
export type Extension = keyof typeof RULES;

/** The form in which the inner loops take an extension. */
export interface Ghosts {
  readonly ghostPlaces: Int32Array;
  readonly ghostWeights: Float64Array;
}

/** The position of a ghost: the first `taps` of them lie before the signal, and the others after. */
export function ghostPosition(ghost: number, length: number, taps: number): number {
  return ghost - taps + (ghost < taps ? 0 : length);
}

const tabulate = memoize(256, (rule: number, length: number, taps: number): Ghosts => {
  const ghostPlaces = new Int32Array(2 * taps * GHOST_TERMS);
  const ghostWeights = new Float64Array(2 * taps * GHOST_TERMS);
  const ghostAt: Rule = Object.values(RULES)[rule];
  for (let ghost = 0; ghost < 2 * taps; ghost++) {
    ghostAt(ghostPosition(ghost, length, taps), length).forEach(([place, weight], term) => {
      ghostPlaces[GHOST_TERMS * ghost + term] = place;
      ghostWeights[GHOST_TERMS * ghost + term] = weight;
    });
  }
  return { ghostPlaces, ghostWeights };
});

/** The ghosts of a line of this length, for a filter of this many taps. They are shared, so no one may modify them. */
export function ghostsOf(extension: Extension, length: number, taps: number): Ghosts {
  return tabulate(Object.keys(RULES).indexOf(extension), length, taps);
}
