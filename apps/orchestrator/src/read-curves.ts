import type { CurveFile } from "@farfield/formats/curves";

export type { CurveFile };

/** The closed curves of a table of x and y, an airfoil file or an `.npy` file. The readers load on first use. */
export async function readCurves(path: string): Promise<CurveFile> {
  return (await import("@farfield/formats/curves")).readCurves(path);
}
