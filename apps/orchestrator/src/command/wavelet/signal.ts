// Which of a file's numbers are signals, and along which axes.
import { invalidArgument } from "@farfield/core/internal";
import { readSignal, type Signal } from "@farfield/formats/signals";
import { counted } from "../../words.js";
import { warn } from "../shared/report.js";
import type { WaveletFlags } from "./program.js";

/** A plain array with an axis this short may be meant as a few signals, or as a colour image. */
const FEW = 4;

export async function loadSignal(path: string, { array }: WaveletFlags): Promise<Signal> {
  const { notes, ...signal } = await readSignal(path, { array });
  notes.forEach(warn);
  return signal;
}

/** The places of the columns that `--columns` names. */
export function findColumns({ shape, columns = [] }: Signal, wanted: readonly string[]): number[] {
  if (shape.length > 2)
    throw invalidArgument("the number of axes of a file with --columns", shape.length, "1 or 2");
  const [, width = 1] = shape;
  return wanted.map((name) => {
    const place = columns.includes(name) ? columns.indexOf(name) : Number(name) - 1;
    if (Number.isInteger(place) && place >= 0 && place < width) return place;
    const names =
      columns.length > 0 ? `, or one of ${columns.map((known) => JSON.stringify(known)).join(", ")}` : "";
    throw invalidArgument("an item of --columns", name, `a number from 1 to ${width}${names}`);
  });
}

export function pickColumns({ shape, values, columns }: Signal, places: readonly number[]): Signal {
  const [rows, width = 1] = shape;
  const picked = new Float64Array(rows * places.length);
  for (let row = 0, at = 0; row < rows; row++) {
    for (const place of places) picked[at++] = values[row * width + place];
  }
  return {
    shape: places.length === 1 ? [rows] : [rows, places.length],
    values: picked,
    columns: columns && places.map((place) => columns[place]),
  };
}

/** A copy of the table with `picked` back in its places. */
export function replaceColumns(table: Signal, places: readonly number[], picked: Float64Array): Signal {
  const [rows, width = 1] = table.shape;
  const values = table.values.slice();
  for (let row = 0, at = 0; row < rows; row++) {
    for (const place of places) values[row * width + place] = picked[at++];
  }
  return { ...table, values };
}

/** Named or chosen columns are separate signals. Any other array is one signal, in all its axes longer than 1. */
export function axesOf({ shape, columns }: Signal, flags: WaveletFlags): readonly number[] {
  if (flags.axes !== undefined) return flags.axes;
  const axes = [...shape.keys()].filter((axis) => shape[axis] > 1);
  if (columns !== undefined || flags.columns !== undefined || axes.length === 0) return [0];
  const long = axes.filter((axis) => shape[axis] > FEW);
  const short = axes.find((axis) => !long.includes(axis));
  if (short !== undefined && long.length > 0) {
    warn(
      `axis ${short} is transformed too, though it has only ${counted(shape[short], "sample")}; ` +
        `if those are separate signals, add --axes ${long.join(",")}`,
    );
  }
  return axes;
}
