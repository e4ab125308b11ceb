/** The equation u = Φ(u) of an implicit step. */
import { FarfieldError } from "@farfield/core";
import { gmres } from "@farfield/linalg";
import { norm2 } from "@farfield/linalg/internal";
import { attempt } from "../arguments.js";

type Mapping = (u: Float64Array) => Float64Array;

interface Iterate {
  readonly u: Float64Array;
  readonly image: Float64Array;
  /** ‖Φ(u) - u‖, which is infinite where Φ broke down. */
  readonly defect: number;
}

/** Plain iteration goes on while each step shrinks the defect to this share, which also bounds its error by the defect. */
const CONTRACTION = 1 / 2;
const NEWTON_STEPS = 40;
const LEAST_DAMPING = 2 ** -20;
const KRYLOV = { tolerance: 1e-4, maxIterations: 200, partial: true };

function shifted(u: Float64Array, factor: number, direction: Float64Array): Float64Array {
  return u.map((value, i) => value + factor * direction[i]);
}

function iterateAt(map: Mapping, u: Float64Array): Iterate {
  const image = attempt(["BREAKDOWN"], () => map(u));
  if (image instanceof FarfieldError) return { u, image: u, defect: Infinity };
  return { u, image, defect: norm2(shifted(image, -1, u)) };
}

/** Solves (I - Φ') d = Φ(u) - u by GMRES, with differences for Φ'. */
function newtonStep(map: Mapping, { u, image, defect }: Iterate): { d: Float64Array; converged: boolean } {
  const reach = Math.sqrt(Number.EPSILON) * (norm2(u) || defect);
  const jacobian = (v: Float64Array): Float64Array => {
    const h = reach / (norm2(v) || 1);
    return map(shifted(u, h, v)).map((moved, i) => v[i] - (moved - image[i]) / h);
  };
  const { x, converged } = gmres(jacobian, shifted(image, -1, u), KRYLOV);
  return { d: x, converged };
}

/**
 * The fixed point to a relative `eps`, or nothing if none is found. Plain iteration is enough unless N is itself stiff.
 * Then Newton's method takes over, without which no implicit scheme could use its region of stability.
 */
export function fixedPoint(map: Mapping, guess: Float64Array, eps: number): Float64Array | undefined {
  const size = norm2(guess);
  const isSmall = (change: number, u: Float64Array): boolean => change <= eps * Math.max(size, norm2(u));
  let best = iterateAt(map, guess);
  if (!Number.isFinite(best.defect)) return undefined;
  while (!isSmall(best.defect, best.u)) {
    const next = iterateAt(map, best.image);
    if (!(next.defect <= CONTRACTION * best.defect)) break;
    best = next;
  }

  for (let step = 0; step < NEWTON_STEPS; step++) {
    if (isSmall(best.defect, best.u)) return step === 0 ? best.image : best.u;
    const from = best;
    const newton = attempt(["BREAKDOWN"], () => newtonStep(map, from));
    if (newton instanceof FarfieldError) return undefined;
    if (newton.converged && isSmall(norm2(newton.d), from.u)) return shifted(from.u, 1, newton.d);
    for (let damping = 1; best === from; damping /= 2) {
      if (damping < LEAST_DAMPING) return undefined;
      const next = iterateAt(map, shifted(from.u, damping, newton.d));
      if (next.defect < from.defect) best = next;
    }
  }
  return undefined;
}
