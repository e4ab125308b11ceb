// The kernels of G = (i/4) H₀(kr) along a curve, for a target near the panel. With F = −G′/r and r = x − y,
//
//   D = F n_y·r,   S′ = −F n_x·r,   D′ = F n_x·n_y + (k²G − 2F) (n_x·r)(n_y·r) / r².
import { EULER_GAMMA } from "@farfield/special/internal";
import type { CurveKernel } from "../../nodes/corrections.js";
import { doubleKernel } from "../../nodes/laplace-kernels.js";
import { heightOf, speedOf, type Source } from "../../nodes/near-rule.js";

/** A panel may span this much phase. Then kr stays under 7 in its near zone, where the series lose two digits. */
export const LONGEST_PHASE = 5;

/** G, and F less the pole 1/2πr² that all wavenumbers share, by the ascending series. One object serves all r. */
export class Wave {
  gRe = 0;
  gIm = 0;
  fRe = 0;
  fIm = 0;

  /** `squared` is k². It is −κ² for the real kernel K₀(κr) / 2π. */
  constructor(readonly squared: number) {}

  at({ rx, ry }: Source): this {
    const { squared } = this;
    const z = (squared * (rx * rx + ry * ry)) / 4;
    const logarithm = Math.log(Math.abs(z)) / 2 + EULER_GAMMA;
    let besselJ0 = 0;
    let besselJ1 = 0;
    let logs0 = 0;
    let logs1 = 0;
    for (let m = 1, term = 1, harmonic = 0; Math.abs(term) > Number.EPSILON / 64; m++) {
      const inverse = 1 / m;
      besselJ0 += term;
      besselJ1 += term * inverse;
      logs0 += term * (logarithm - harmonic);
      logs1 += term * inverse * (logarithm - harmonic - inverse / 2);
      harmonic += inverse;
      term *= -z * inverse * inverse;
    }
    this.gRe = -logs0 / (2 * Math.PI);
    this.fRe = (-squared * logs1) / (4 * Math.PI);
    this.gIm = squared > 0 ? besselJ0 / 4 : 0;
    this.fIm = squared > 0 ? (squared * besselJ1) / 8 : 0;
    return this;
  }
}

/** Where `softKernel` puts each. The first is complex, and takes two places. */
export const SOFT = { combined: 0, staticSlope: 2 } as const;

/** S′ − iηS, and Laplace's S′. */
export function softKernel(wavenumber: number, eta: number): CurveKernel {
  const wave = new Wave(wavenumber ** 2);
  return {
    width: 3,
    evaluate(source, nx, ny, out) {
      const { rx, ry } = source;
      const { gRe, gIm, fRe, fIm } = wave.at(source);
      const [speed, along] = [speedOf(source), nx * rx + ny * ry];
      const pole = 1 / (2 * Math.PI * (rx * rx + ry * ry));
      out[SOFT.combined] = speed * (eta * gIm - along * (fRe + pole));
      out[SOFT.combined + 1] = -speed * (eta * gRe + along * fIm);
      out[SOFT.staticSlope] = -speed * along * pole;
    },
  };
}

/** Where `hardKernels` puts each. The first two are complex, and take two places. */
export const HARD = { double: 0, difference: 2, dampedSingle: 4, dampedDouble: 5, staticDouble: 6 } as const;

/** D at k, the difference of D′ at k and at iκ, which is only logarithmic, S and D at iκ, and Laplace's D. */
export function hardKernels(wavenumber: number, kappa: number): CurveKernel {
  const [wave, damped] = [new Wave(wavenumber ** 2), new Wave(-(kappa ** 2))];
  return {
    width: 7,
    evaluate(source, nx, ny, out) {
      const { rx, ry, dx, dy } = source;
      wave.at(source);
      damped.at(source);
      const [height, pole] = [heightOf(source), doubleKernel(source)];
      const radial = ((nx * rx + ny * ry) * height) / (rx * rx + ry * ry);
      const across = nx * dy - ny * dx - 2 * radial;
      out[HARD.double] = pole + wave.fRe * height;
      out[HARD.double + 1] = wave.fIm * height;
      out[HARD.difference] =
        (wave.fRe - damped.fRe) * across + (wave.squared * wave.gRe - damped.squared * damped.gRe) * radial;
      out[HARD.difference + 1] = wave.fIm * across + wave.squared * wave.gIm * radial;
      out[HARD.dampedSingle] = damped.gRe * speedOf(source);
      out[HARD.dampedDouble] = pole + damped.fRe * height;
      out[HARD.staticDouble] = pole;
    },
  };
}
