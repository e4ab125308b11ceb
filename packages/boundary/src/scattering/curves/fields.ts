// The scattered field from the surface values: −S ∂u/∂n for a soft obstacle, and D u for a hard one. Inside the
// obstacle both are minus the incident wave.
import { helmholtz, laplace, sumJob, type Strengths } from "@farfield/fmm";
import { nodesOf, type Samples } from "../../curves/panel.js";
import type { Field } from "../../nodes/field.js";
import { doubleKernel } from "../../nodes/laplace-kernels.js";
import { heightOf, speedOf } from "../../nodes/near-rule.js";
import { complexDipoles, planeSum, unitDipoles } from "../../nodes/sums.js";
import { scaleRows, sideBySide } from "../../rows.js";
import type { WaveSetting } from "./equations.js";
import { Wave } from "./kernels.js";

export type CurveBoundary = "soft" | "hard";

/** The point sources that stand for a layer, away from it. */
export function strengthsOf(
  boundary: CurveBoundary,
  samples: Samples,
  values: Float64Array,
): { [Name in keyof Strengths]: Float64Array } {
  if (boundary === "hard") return { dipoles: complexDipoles(unitDipoles(samples), values) };
  return { charges: scaleRows(values, nodesOf(samples).weights).map((charge) => -charge) };
}

function addProduct(sums: Float64Array, re: number, im: number, density: Float64Array): void {
  sums[0] += re * density[0] - im * density[1];
  sums[1] += re * density[1] + im * density[0];
}

/** The third sum is Laplace's D 1, which only a hard obstacle needs. On the curve the field is its limit outside. */
export function scatteredField(boundary: CurveBoundary, values: Float64Array, setting: WaveSetting): Field {
  const { wavenumber } = setting;
  const wave = new Wave(wavenumber ** 2);
  const isHard = boundary === "hard";
  return {
    density: values,
    widths: { density: 2, sums: isHard ? 3 : 2, result: 2 },
    *sum(samples, density, targets) {
      const options = { ...planeSum(setting), derivatives: 0, sources: samples.points, targets } as const;
      const strengths = strengthsOf(boundary, samples, density);
      const { potential } = yield* sumJob({
        ...options,
        kernel: helmholtz({ wavenumber }),
        ...strengths,
      }).steps();
      if (!isHard) return potential;
      const ofOne = yield* sumJob({ ...options, kernel: laplace(), dipoles: unitDipoles(samples) }).steps();
      return sideBySide([potential, ofOne.potential], [2, 1]);
    },
    add(sums, source, density) {
      const { gRe, gIm, fRe, fIm } = wave.at(source);
      if (!isHard) {
        const speed = speedOf(source);
        return addProduct(sums, -gRe * speed * source.dt, -gIm * speed * source.dt, density);
      }
      const [pole, height] = [doubleKernel(source) * source.dt, heightOf(source) * source.dt];
      addProduct(sums, pole + fRe * height, fIm * height, density);
      sums[2] += pole;
    },
    finish(result, sums, { density, touches }) {
      if (isHard) addProduct(sums, (touches || sums[2] > -0.5 ? 0 : -1) - sums[2], 0, density);
      result.set(sums.subarray(0, 2));
    },
  };
}
