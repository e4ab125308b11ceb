import { LAST, NEXT } from "../../mesh/vector.js";
import type { Panel } from "./panel.js";

/** The shapes f_j = (y − v_j) / 2A of the edge basis, at a point y. Each has the divergence 1/A. */
export class EdgeShapes {
  /** f₀ f₁ f₂. */
  readonly values = new Float64Array(9);

  /** At the point that begins at points[at], which need not be on the triangle. */
  at({ corners, area }: Panel, points: Float64Array, at: number): Float64Array {
    const scale = 0.5 / area;
    for (let j = 0; j < 9; j += 3) {
      for (let axis = 0; axis < 3; axis++)
        this.values[j + axis] = scale * (points[at + axis] - corners[j + axis]);
    }
    return this.values;
  }

  atNode(panel: Panel, q: number): Float64Array {
    return this.at(panel, panel.sampling.points, 3 * panel.node(q));
  }

  /** ∫ f_j G, from the three integrals ∫ λ_c G. */
  integrated({ corners, area }: Panel, single: Float64Array): Float64Array {
    const scale = 0.5 / area;
    for (let j = 0; j < 3; j++) {
      for (let axis = 0; axis < 3; axis++) {
        const toNext = corners[3 * NEXT[j] + axis] - corners[3 * j + axis];
        const toLast = corners[3 * LAST[j] + axis] - corners[3 * j + axis];
        this.values[3 * j + axis] = scale * (single[NEXT[j]] * toNext + single[LAST[j]] * toLast);
      }
    }
    return this.values;
  }

  /** Replaces each of the three vectors f by f × v. */
  crossedWith(v: Float64Array): Float64Array {
    const f = this.values;
    for (let j = 0; j < 9; j += 3) {
      const x = f[j + 1] * v[2] - f[j + 2] * v[1];
      const y = f[j + 2] * v[0] - f[j] * v[2];
      f[j + 2] = f[j] * v[1] - f[j + 1] * v[0];
      f[j] = x;
      f[j + 1] = y;
    }
    return f;
  }
}
