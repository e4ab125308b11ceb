import type { BandFile } from "@farfield/formats/signals";
import { modwt, wavedec } from "@farfield/wavelets";
import { DEFAULT_WAVELET } from "@farfield/wavelets/internal";
import { counted } from "../../words.js";
import { modeOf, UNDECIMATED, type Action } from "./action.js";
import { axesOf, findColumns, loadSignal, pickColumns } from "./signal.js";

export const transformFile: Action<BandFile> = async (path, flags, stopwatch) => {
  const { wavelet = DEFAULT_WAVELET, levels } = flags;
  const mode = modeOf(flags);
  const whole = await loadSignal(path, flags);
  const signal = flags.columns ? pickColumns(whole, findColumns(whole, flags.columns)) : whole;
  const settings = { wavelet, levels, shape: signal.shape, axes: axesOf(signal, flags) };
  const made = stopwatch.during("compute", () =>
    mode === UNDECIMATED
      ? { ...modwt(signal.values, settings), mode }
      : wavedec(signal.values, { ...settings, mode }),
  );
  const names = Object.keys(made.bands);
  const count = Object.values(made.bands).reduce((total, band) => total + band.length, 0);
  const listed =
    names.length > 8 ? `${names[0]}, ${names[1]}, … ${names[names.length - 1]}` : names.join(", ");
  return {
    ...made,
    wavelet,
    result: { ...made, wavelet, columns: signal.columns },
    views: { usual: "coefficients", signal, bands: () => made },
    facts: { bands: made.bandShapes },
    summary: { Bands: `${listed}, with ${counted(count, "coefficient")}` },
  };
};
