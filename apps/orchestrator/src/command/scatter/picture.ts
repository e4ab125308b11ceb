import { basename } from "node:path";
import { polarChart } from "../../plot/polar.js";
import type { Chart } from "../../plot/render.js";
import type { Cut, Frame } from "./cuts.js";
import type { ScatterFlags } from "./program.js";
import { describeVector } from "./summary.js";

/** The cross section by angle around each cut. */
export function patternChart(
  path: string,
  { direction }: Frame,
  cuts: readonly Cut[],
  { boundary, wavenumber }: ScatterFlags,
): Chart {
  const isPlanar = direction.length === 2;
  const planes = boundary === "conductor" ? ["E-plane", "H-plane"] : ["Plane 1", "Plane 2"];
  return polarChart({
    title: `${basename(path)}: ${boundary} boundary, k = ${wavenumber}`,
    subtitle: [
      `${isPlanar ? "Echo width" : "Cross section"} by the angle of scattering, in decibels`,
      `0° is straight ahead, toward ${describeVector(direction)}, and 180° is back toward the source`,
    ],
    curves: cuts.map(({ side, crossSections }, cut) => ({
      name: `${planes[cut]}, in which 90° is the direction ${describeVector(side)}`,
      powers: crossSections,
    })),
  });
}
