import { invalidArgument } from "@farfield/core/internal";
import { readBands, type Signal, type StoredBands } from "@farfield/formats/signals";
import { invalidFile } from "@farfield/formats/text";
import { imodwt, waverec, type BoundaryMode } from "@farfield/wavelets";
import { checkAxes, DEFAULT_MODE, DEFAULT_WAVELET, evenShapeOf, levelsOf } from "@farfield/wavelets/internal";
import { warn } from "../shared/report.js";
import { modeOf, UNDECIMATED, type Action, type Outcome } from "./action.js";
import type { WaveletFlags } from "./program.js";

type Settings = Pick<Outcome<Signal>, "wavelet" | "mode" | "levels" | "shape" | "axes">;

/** What the file says, or else the flag. The two may not differ. */
function agreed<Value>(flag: string, given: Value | undefined, stored: Value | undefined): Value | undefined {
  if (given === undefined || stored === undefined || String(given) === String(stored)) return stored ?? given;
  throw invalidArgument(flag, String(given), `${JSON.stringify(String(stored))}, as the file says, or none`);
}

function settingsOf(path: string, stored: StoredBands, flags: WaveletFlags): Settings {
  function assumed<Value>(what: string, value: Value): Value {
    warn(`${path} does not give its ${what}; taking --${what} ${String(value)}`);
    return value;
  }
  const levels = levelsOf(stored);
  agreed("--levels", flags.levels, levels);
  const wavelet = agreed("--wavelet", flags.wavelet, stored.wavelet) ?? assumed("wavelet", DEFAULT_WAVELET);
  const mode = agreed<string>("--mode", modeOf(flags), stored.mode) ?? assumed("mode", DEFAULT_MODE);
  const finest = Object.entries(stored.bandShapes).find(([name]) => /^d+1$/.test(name))?.[1];
  if (finest === undefined) throw invalidFile(path, "has no details of level 1");
  const checked = (given?: readonly number[]): number[] | undefined => given && checkAxes(given, finest);
  const axes = agreed("--axes", checked(flags.axes), checked(stored.axes)) ?? [...finest.keys()];
  const shape =
    agreed("--shape", flags.shape, stored.shape) ??
    (mode === UNDECIMATED
      ? finest
      : assumed("shape", evenShapeOf(finest, { wavelet, axes, mode: mode as BoundaryMode })));
  return { wavelet, mode, levels, shape, axes };
}

export const invertFile: Action<Signal> = async (path, flags, stopwatch) => {
  const stored = await readBands(path);
  const settings = settingsOf(path, stored, flags);
  const { mode, ...others } = settings;
  const input = { ...others, bands: stored.bands, bandShapes: stored.bandShapes };
  const values = stopwatch.during("compute", () =>
    mode === UNDECIMATED ? imodwt(input) : waverec({ ...input, mode: mode as BoundaryMode }),
  );
  const [, width = 1] = settings.shape;
  const columns = stored.columns?.length === width ? stored.columns : undefined;
  const signal = { values, shape: settings.shape, columns };
  return { ...settings, result: signal, views: { usual: "signal", signal, bands: () => stored } };
};
