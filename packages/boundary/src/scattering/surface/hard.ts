import { dotAt } from "../../mesh/vector.js";
import { hatBasis } from "./basis.js";
import { Defect } from "./defect.js";
import { addTimesI, finestResponse, PARTS } from "./formulation.js";
import type { Equation, Formulation, Part, Physics, Representation } from "./formulation.js";
import { forEachPanel, type Panel } from "./panel.js";

/** The three components of n × ∇φ are the first densities, and those of nφ come from here on. */
const NORMAL = 3;

/** One part of φ at node q. */
function valueAt(panel: Panel, q: number, coefficients: Float64Array, part: Part): number {
  let value = 0;
  for (let j = 0; j < 3; j++) value += panel.shape(q, j) * coefficients[2 * (3 * panel.triangle + j) + part];
  return value;
}

/** ∫ λ_i λ_j. */
function overlap({ area }: Panel, i: number, j: number): number {
  return i === j ? area / 6 : area / 12;
}

function hardEquation({ wavenumber: k }: Physics): Equation {
  const defect = new Defect();
  const etaOn = ({ closed }: Panel): number => (closed ? k : 0);

  return {
    shapes: 3,
    densities: 6,
    basis: hatBasis,

    excite(panel, { direction, wave }, moments) {
      const factor = k * dotAt(direction, 0, panel.normal, 0) - etaOn(panel);
      for (let q = 0; q < panel.nodes; q++) {
        for (const part of PARTS) {
          const value = factor * panel.weight(q) * wave[2 * panel.node(q) + part];
          for (let i = 0; i < 3; i++)
            addTimesI(moments, 3 * panel.triangle + i, part, panel.shape(q, i) * value);
        }
      }
    },

    spread(panel, coefficients, charges) {
      const { triangle, normal, curls } = panel;
      for (let q = 0; q < panel.nodes; q++) {
        const weight = panel.weight(q);
        for (const part of PARTS) {
          const at = 2 * panel.node(q) + part;
          const value = valueAt(panel, q, coefficients, part);
          for (let axis = 0; axis < 3; axis++) {
            charges[NORMAL + axis][at] = weight * normal[axis] * value;
            for (let j = 0; j < 3; j++) {
              charges[axis][at] += weight * curls[3 * j + axis] * coefficients[2 * (3 * triangle + j) + part];
            }
          }
        }
      }
    },

    test(panel, fields, moments) {
      const { triangle, normal, curls, closed } = panel;
      for (let q = 0; q < panel.nodes; q++) {
        const node = panel.node(q);
        const weight = panel.weight(q);
        for (const part of PARTS) {
          // Kφ = −∇·S(nφ).
          let doubleLayer = 0;
          let alongNormal = 0;
          for (let axis = 0; axis < 3; axis++) {
            if (closed) doubleLayer -= fields[NORMAL + axis].gradient[6 * node + 2 * axis + part];
            alongNormal += normal[axis] * fields[NORMAL + axis].potential[2 * node + part];
          }
          for (let i = 0; i < 3; i++) {
            const shape = panel.shape(q, i);
            let maue = -k * k * shape * alongNormal;
            for (let axis = 0; axis < 3; axis++)
              maue += curls[3 * i + axis] * fields[axis].potential[2 * node + part];
            moments[2 * (3 * triangle + i) + part] += weight * maue;
            addTimesI(moments, 3 * triangle + i, part, k * weight * shape * doubleLayer);
          }
        }
      }
    },

    correct(tested, source, block) {
      const same = tested.triangle === source.triangle;
      const eta = etaOn(tested);
      const facing = k * k * dotAt(tested.normal, 0, source.normal, 0);
      for (let q = 0; q < tested.nodes; q++) {
        defect.measure(source, tested.sampling.points, 3 * tested.node(q));
        const weight = tested.weight(q);
        const { potential, single, double } = defect;
        for (let i = 0; i < 3; i++) {
          const shape = tested.shape(q, i);
          for (let j = 0; j < 3; j++) {
            const curls = dotAt(tested.curls, 3 * i, source.curls, 3 * j);
            const doubleLayer = same ? -tested.shape(q, j) / 2 : double[j];
            block[2 * (3 * i + j)] += weight * (curls * potential - facing * shape * single[j]);
            block[2 * (3 * i + j) + 1] += eta * weight * shape * doubleLayer;
          }
        }
      }
    },

    // W multiplies a wave of wavenumber ξ by √(ξ² − k²) / 2. This agrees at ξ = 0 and for the shortest waves.
    approximate(panel, block) {
      const stiffness = finestResponse(panel) * panel.area;
      for (let i = 0; i < 3; i++) {
        for (let j = 0; j < 3; j++) {
          block[2 * (3 * i + j)] = stiffness * dotAt(panel.curls, 3 * i, panel.curls, 3 * j);
          block[2 * (3 * i + j) + 1] = (-(k + etaOn(panel)) / 2) * overlap(panel, i, j);
        }
      }
    },
  };
}

const doubleLayer: Representation = {
  components: 1,
  derivatives: 0,

  strengths(sampling, coefficients) {
    const dipoles = new Float64Array(2 * sampling.points.length);
    forEachPanel(sampling, (panel) => {
      for (let q = 0; q < panel.nodes; q++) {
        for (const part of PARTS) {
          const strength = panel.weight(q) * valueAt(panel, q, coefficients, part);
          for (let axis = 0; axis < 3; axis++) {
            dipoles[6 * panel.node(q) + 2 * axis + part] = strength * panel.normal[axis];
          }
        }
      }
    });
    return { dipoles: [dipoles] };
  },

  field: ([{ potential }]) => potential,
  pattern: ([pattern]) => pattern,

  correctField({ panel, defect, target }, coefficients, field) {
    for (let j = 0; j < 3; j++) {
      for (const part of PARTS) {
        field[2 * target + part] += defect.double[j] * coefficients[2 * (3 * panel.triangle + j) + part];
      }
    }
  },

  surfaceValue({ triangle }, coefficients, values) {
    for (let j = 0; j < 3; j++) {
      for (const part of PARTS)
        values[2 * triangle + part] += coefficients[2 * (3 * triangle + j) + part] / 3;
    }
  },
};

/**
 * A sound-hard surface, on which the total field has ∂u/∂n = 0. The scattered field is the double layer Dφ, where
 * φ = u is continuous, and linear on each triangle. Asking that ∂u/∂n − iηu vanish inside a closed surface gives
 *
 *     (W − iη (½ − K)) φ = ∂u_inc/∂n − iη u_inc,
 *
 * which has one solution at every real k (Burton and Miller 1971). With η = k, the error of K on a constant stays
 * small beside the part of φ that radiates, which is O(k) on a small body. On an open surface η = 0, and φ is the
 * jump of u, which is 0 at the rim. W = −∂D/∂n is hypersingular, so it is integrated by parts (Maue 1949):
 *
 *     ⟨ψ, Wφ⟩ = ⟨n × ∇ψ, S(n × ∇φ)⟩ − k² ⟨nψ, S(nφ)⟩.
 */
export function hardFormulation(physics: Physics): Formulation {
  return { ...hardEquation(physics), ...doubleLayer };
}
