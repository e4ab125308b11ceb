import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { readSignal } from "@farfield/formats/signals";
import { dwt, wavedec, waveletNames, waverec } from "@farfield/wavelets";
import { describe, expect, test } from "vitest";
import { openInput } from "../packages/formats/src/io/input.js";
import { openNpz } from "../packages/formats/src/npy/archive.js";
import { readNumbers } from "../packages/formats/src/npy/numbers.js";
import { errorOf, root } from "./support.js";

const data = join(root, "..", "shared", "data", "signal");

const MATLAB_MODES = {
  zpd: "zero",
  sp0: "constant",
  sp1: "smooth",
  sym: "symmetric",
  symw: "reflect",
  asym: "antisymmetric",
  asymw: "antireflect",
  ppd: "periodic",
  per: "periodization",
};

const rmsDifference = (a, b) => Math.sqrt(a.reduce((sum, x, i) => sum + (x - b[i]) ** 2, 0) / a.length);

describe.skipIf(!existsSync(data))("PyWavelets' test data", () => {
  test("every result of MATLAB's dwt is matched", async ({ onTestFinished }) => {
    const inputs = JSON.parse(readFileSync(join(data, "dwt_matlab_inputs.derived.json"), "utf8"));
    const file = await openInput(join(data, "dwt_matlabR2012a_result.npz"));
    onTestFinished(() => file.close());
    const { names, array } = await openNpz(file);
    const misses = [];
    for (const name of names) {
      // MATLAB's own filters have fewer digits than PyWavelets', which it used for the keys with a suffix.
      const [mode, wavelet, length, band, suffix] = name.split("_");
      const ours = dwt(inputs[`${wavelet}_${length}`], { wavelet, mode: MATLAB_MODES[mode] });
      const found = band === "ma" ? ours.approximation : ours.detail;
      const { values } = readNumbers(array(name));
      const error = found.length === values.length ? rmsDifference(found, values) : Infinity;
      if (!(error < (suffix ? 1e-10 : 5e-5))) misses.push(`${name}: ${error}`);
    }
    expect(misses).toEqual([]);
    expect(names).toHaveLength(7488);
  });

  test("the electrocardiogram is the same from both files, and comes back to 1e-13", async () => {
    const { values } = await readSignal(join(data, "ecg.npz"));
    expect((await readSignal(join(data, "ecg.derived.csv"))).values).toEqual(values);
    for (const wavelet of waveletNames()) {
      expect(errorOf(waverec(wavedec(values, { wavelet })), values), wavelet).toBeLessThan(1e-13);
    }
  });
});
