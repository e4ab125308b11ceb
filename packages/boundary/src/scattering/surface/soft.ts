import { dotAt } from "../../mesh/vector.js";
import { constantBasis } from "./basis.js";
import { Defect } from "./defect.js";
import { addTimesI, chargesOf, PARTS, type Formulation, type Physics } from "./formulation.js";
import type { Panel } from "./panel.js";

/**
 * A sound-soft surface, on which the total field is 0. The scattered field is −Sσ, where σ = ∂u/∂n is constant on each
 * triangle. Inside a closed surface the total field vanishes too. Asking that of ∂u/∂n − iηu gives
 *
 *     (½ + K′ − iηS) σ = ∂u_inc/∂n − iη u_inc,
 *
 * which has one solution at every real k (Burton and Miller 1971). η is k, but stays away from 0, where ½ + K′ is
 * singular. An open surface has no inside and no resonances. It keeps the terms with η alone, and σ is the jump of
 * ∂u/∂n.
 */
export function softFormulation({ wavenumber: k, longestWave: eta }: Physics): Formulation {
  const defect = new Defect();

  function spread(panel: Panel, coefficients: Float64Array, [charges]: readonly Float64Array[]): void {
    for (let q = 0; q < panel.nodes; q++) {
      for (const part of PARTS) {
        charges[2 * panel.node(q) + part] = panel.weight(q) * coefficients[2 * panel.triangle + part];
      }
    }
  }

  return {
    shapes: 1,
    densities: 1,
    basis: constantBasis,
    spread,

    excite(panel, { direction, wave }, moments) {
      const factor = (panel.closed ? k * dotAt(direction, 0, panel.normal, 0) : 0) - eta;
      for (let q = 0; q < panel.nodes; q++) {
        for (const part of PARTS) {
          addTimesI(moments, panel.triangle, part, factor * panel.weight(q) * wave[2 * panel.node(q) + part]);
        }
      }
    },

    test(panel, [{ potential, gradient }], moments) {
      const { triangle, normal, closed } = panel;
      for (let q = 0; q < panel.nodes; q++) {
        const node = panel.node(q);
        const weight = panel.weight(q);
        for (const part of PARTS) {
          addTimesI(moments, triangle, part, -eta * weight * potential[2 * node + part]);
          for (let axis = 0; closed && axis < 3; axis++) {
            moments[2 * triangle + part] += weight * normal[axis] * gradient[6 * node + 2 * axis + part];
          }
        }
      }
    },

    // The closed forms go to the tested triangle, and the rule to the source. The other way round, the rule would meet
    // the logarithm that K′ has at each edge, and the error would fall only as h.
    correct(tested, source, block) {
      const same = tested.triangle === source.triangle;
      for (let q = 0; q < source.nodes; q++) {
        defect.measure(tested, source.sampling.points, 3 * source.node(q));
        const doubleLayer = same ? 0.5 : defect.double[0] + defect.double[1] + defect.double[2];
        if (tested.closed) block[0] += source.weight(q) * doubleLayer;
        block[1] -= eta * source.weight(q) * defect.potential;
      }
    },

    approximate({ area, closed }, block) {
      // The mean potential of a unit density on a regular triangle is near 0.23 √area.
      block[0] = closed ? area / 2 : 0;
      block[1] = -eta * 0.23 * area ** 1.5;
    },

    components: 1,
    derivatives: 0,

    strengths(sampling, coefficients) {
      const negated = coefficients.map((part) => -part);
      return { charges: chargesOf(this, sampling, negated) };
    },

    field: ([{ potential }]) => potential,
    pattern: ([pattern]) => pattern,

    correctField({ panel, defect: { potential }, target }, coefficients, field) {
      for (const part of PARTS)
        field[2 * target + part] -= potential * coefficients[2 * panel.triangle + part];
    },

    surfaceValue({ triangle }, coefficients, values) {
      for (const part of PARTS) values[2 * triangle + part] = coefficients[2 * triangle + part];
    },
  };
}
