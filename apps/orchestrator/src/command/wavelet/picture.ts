import { coefficientsChart } from "../../plot/coefficients.js";
import { writePlot } from "../../plot/render.js";
import { signalChart } from "../../plot/signal.js";
import type { Outcome } from "./action.js";
import type { WaveletFlags } from "./program.js";

/** By default it shows what the action has made. */
export function drawOutcome(
  path: string,
  { wavelet, levels, shape, axes, views }: Outcome<unknown>,
  picture: WaveletFlags["picture"] = views.usual,
): Promise<void> {
  const { signal, noisy, bands } = views;
  if (picture === "signal") return writePlot(path, signalChart({ signal, noisy, axes }));
  const transform = { ...bands(), wavelet, levels, shape, axes, columns: signal.columns };
  return writePlot(path, coefficientsChart(transform));
}
