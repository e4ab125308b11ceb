import { dotAt, LAST, NEXT } from "../../mesh/vector.js";
import { edgeBasis } from "./basis.js";
import { Defect } from "./defect.js";
import { EdgeShapes } from "./edge-shapes.js";
import { addTimesI, chargesOf, finestResponse, PARTS } from "./formulation.js";
import type { Equation, Formulation, Physics, Representation } from "./formulation.js";
import { MagneticCorrection } from "./magnetic.js";
import type { Panel } from "./panel.js";

/** The three components of J are the first densities, and this one is its divergence. */
const DIVERGENCE = 3;

/** β, on a closed surface. The magnetic equation speeds the iterations, but is the less accurate on this basis. */
const MAGNETIC_WEIGHT = 0.25;

function conductorEquation({ wavenumber: k, longestWave }: Physics): Equation {
  // On loops of current the electric equation fades as k. If β did not, the magnetic one would be left alone with them,
  // and it is singular at k = 0 on a body with a hole.
  const closedBeta = (MAGNETIC_WEIGHT * k) / longestWave;
  const betaOn = ({ closed }: Panel): number => (closed ? closedBeta : 0);
  const defect = new Defect();
  const magnetic = new MagneticCorrection();
  const [tests, sources] = [new EdgeShapes(), new EdgeShapes()];
  const [electricField, magneticField] = [new Float64Array(3), new Float64Array(3)];

  /** Adds (re + i im) ⟨f_i, f_j⟩ to a block. */
  function addOverlaps(panel: Panel, re: number, im: number, block: Float64Array): void {
    for (let q = 0; q < panel.nodes; q++) {
      const f = tests.atNode(panel, q);
      for (let entry = 0; entry < 9; entry++) {
        const overlap = panel.weight(q) * dotAt(f, entry - (entry % 3), f, 3 * (entry % 3));
        block[2 * entry] += re * overlap;
        block[2 * entry + 1] += im * overlap;
      }
    }
  }

  return {
    shapes: 3,
    densities: 4,
    basis: edgeBasis,

    excite(panel, { direction: d, polarization: p, wave }, moments) {
      // E + β n × H, with H = d × p.
      const beta = betaOn(panel);
      const [nd, np] = [dotAt(panel.normal, 0, d, 0), dotAt(panel.normal, 0, p, 0)];
      for (let axis = 0; axis < 3; axis++)
        electricField[axis] = p[axis] + beta * (np * d[axis] - nd * p[axis]);
      for (let q = 0; q < panel.nodes; q++) {
        const f = tests.atNode(panel, q);
        for (let i = 0; i < 3; i++) {
          const factor = panel.weight(q) * dotAt(f, 3 * i, electricField, 0);
          for (const part of PARTS) {
            moments[2 * (3 * panel.triangle + i) + part] += factor * wave[2 * panel.node(q) + part];
          }
        }
      }
    },

    spread(panel, coefficients, charges) {
      for (let q = 0; q < panel.nodes; q++) {
        const f = sources.atNode(panel, q);
        for (const part of PARTS) {
          const at = 2 * panel.node(q) + part;
          for (let j = 0; j < 3; j++) {
            const strength = panel.weight(q) * coefficients[2 * (3 * panel.triangle + j) + part];
            for (let axis = 0; axis < 3; axis++) charges[axis][at] += strength * f[3 * j + axis];
            charges[DIVERGENCE][at] += strength / panel.area;
          }
        }
      }
    },

    test(panel, fields, moments) {
      const { triangle, area, normal, closed } = panel;
      for (let q = 0; q < panel.nodes; q++) {
        const node = panel.node(q);
        const weight = panel.weight(q);
        for (const part of PARTS) {
          const f = tests.atNode(panel, q);
          const scalar = fields[DIVERGENCE].potential[2 * node + part] / (k * area);
          for (let axis = 0; axis < 3; axis++)
            electricField[axis] = k * fields[axis].potential[2 * node + part];
          for (let i = 0; i < 3; i++) {
            addTimesI(moments, 3 * triangle + i, part, weight * (scalar - dotAt(f, 3 * i, electricField, 0)));
          }
          if (!closed) continue;

          for (let axis = 0; axis < 3; axis++) {
            magneticField[axis] =
              fields[LAST[axis]].gradient[6 * node + 2 * NEXT[axis] + part] -
              fields[NEXT[axis]].gradient[6 * node + 2 * LAST[axis] + part];
          }
          const turned = tests.crossedWith(normal);
          for (let i = 0; i < 3; i++) {
            moments[2 * (3 * triangle + i) + part] -=
              closedBeta * weight * dotAt(turned, 3 * i, magneticField, 0);
          }
        }
      }
    },

    correct(tested, source, block) {
      for (let q = 0; q < tested.nodes; q++) {
        defect.measure(source, tested.sampling.points, 3 * tested.node(q));
        const f = tests.atNode(tested, q);
        const potentials = sources.integrated(source, defect.single);
        const scalar = defect.potential / (k * tested.area * source.area);
        for (let i = 0; i < 3; i++) {
          for (let j = 0; j < 3; j++) {
            block[2 * (3 * i + j) + 1] +=
              tested.weight(q) * (scalar - k * dotAt(f, 3 * i, potentials, 3 * j));
          }
        }
      }
      if (!tested.closed) return;
      if (tested.triangle === source.triangle) return addOverlaps(tested, closedBeta / 2, 0, block);
      const curls = magnetic.between(tested, source);
      for (let entry = 0; entry < 9; entry++) block[2 * entry] += closedBeta * curls[entry];
    },

    // S becomes a number: on the charge, its value for the shortest waves; on the current, about the geometric mean of that
    // and its value for the longest. The two terms then scale with k as the true ones do, which is what cures the
    // electric equation's ill conditioning at low frequency.
    approximate(panel, block) {
      const finest = finestResponse(panel);
      const inductance = (k / 4) * Math.sqrt(finest / longestWave);
      addOverlaps(panel, betaOn(panel) / 2 + inductance, -inductance, block);
      for (let entry = 0; entry < 9; entry++) block[2 * entry + 1] += finest / (k * panel.area);
    },
  };
}

function electricRepresentation({ wavenumber: k }: Physics, equation: Equation): Representation {
  const shapes = new EdgeShapes();

  return {
    components: 3,
    derivatives: 1,
    strengths: (sampling, coefficients) => ({ charges: chargesOf(equation, sampling, coefficients) }),

    field(sums) {
      const { gradient } = sums[DIVERGENCE];
      const field = new Float64Array(gradient.length);
      for (let entry = 0; 2 * entry < field.length; entry++) {
        const { potential } = sums[entry % 3];
        const target = Math.floor(entry / 3);
        for (const part of PARTS) {
          addTimesI(field, entry, part, k * potential[2 * target + part] + gradient[2 * entry + part] / k);
        }
      }
      return field;
    },

    correctField({ panel, defect, target }, coefficients, field) {
      const potentials = shapes.integrated(panel, defect.single);
      for (let j = 0; j < 3; j++) {
        for (let axis = 0; axis < 3; axis++) {
          const response = k * potentials[3 * j + axis] + defect.gradient[axis] / (k * panel.area);
          for (const part of PARTS) {
            addTimesI(
              field,
              3 * target + axis,
              part,
              response * coefficients[2 * (3 * panel.triangle + j) + part],
            );
          }
        }
      }
    },

    // Far away, the charge only cancels the part of the vector potential that lies along the direction.
    pattern(patterns, directions) {
      const pattern = new Float64Array(2 * directions.length);
      for (let row = 0; 3 * row < directions.length; row++) {
        for (const part of PARTS) {
          const potential = Float64Array.from([0, 1, 2], (axis) => patterns[axis][2 * row + part]);
          const radial = dotAt(potential, 0, directions, 3 * row);
          for (let axis = 0; axis < 3; axis++) {
            addTimesI(
              pattern,
              3 * row + axis,
              part,
              k * (potential[axis] - radial * directions[3 * row + axis]),
            );
          }
        }
      }
      return pattern;
    },

    surfaceValue(panel, coefficients, values) {
      const { triangle, sampling } = panel;
      const f = shapes.at(panel, sampling.surface.centroids, 3 * triangle);
      for (let j = 0; j < 3; j++) {
        for (let axis = 0; axis < 3; axis++) {
          for (const part of PARTS) {
            values[6 * triangle + 2 * axis + part] +=
              f[3 * j + axis] * coefficients[2 * (3 * triangle + j) + part];
          }
        }
      }
    },
  };
}

/**
 * A perfect conductor, on which the total electric field is normal. H and the current J = n × H are in units in which
 * the impedance of space is 1, so that the scattered fields are E = ik SJ + (i/k) ∇S(∇·J) and H = ∇ × SJ. With the
 * edge functions f, the electric and the magnetic field equations are
 *
 *     −ik ⟨f, SJ⟩ + (i/k) ⟨∇·f, S(∇·J)⟩ = ⟨f, E_inc⟩   and   ⟨f, J/2 − n × ∇ × SJ⟩ = ⟨f, n × H_inc⟩.
 *
 * The first serves open surfaces. On closed ones, β times the second is added, and the sum has one solution at every
 * real k (Mautz and Harrington 1978).
 */
export function conductorFormulation(physics: Physics): Formulation {
  const equation = conductorEquation(physics);
  return { ...equation, ...electricRepresentation(physics, equation) };
}
