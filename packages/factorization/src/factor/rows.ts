// Moving some rows of a few vectors. In each, row i of the short matrix is row `indices[i]` of the long one.
import { placeOf, widthOf, type Dense } from "@farfield/linalg/internal";

export function takeRows(short: Dense, long: Dense, indices: Int32Array): void {
  const width = widthOf(long);
  const to = short.data;
  const from = long.data;
  for (let j = 0; j < short.columns; j++) {
    for (let part = 0; part < width; part++) {
      const target = placeOf(short, 0, j) + part;
      const source = placeOf(long, 0, j) + part;
      for (let i = 0; i < short.rows; i++) to[target + width * i] = from[source + width * indices[i]];
    }
  }
}

/** The first `replaced` rows replace those of `long`, and the others are added to them. */
export function putRows(long: Dense, short: Dense, indices: Int32Array, replaced = short.rows): void {
  const width = widthOf(long);
  const to = long.data;
  const from = short.data;
  for (let j = 0; j < short.columns; j++) {
    for (let part = 0; part < width; part++) {
      const target = placeOf(long, 0, j) + part;
      const source = placeOf(short, 0, j) + part;
      for (let i = 0; i < replaced; i++) to[target + width * indices[i]] = from[source + width * i];
      for (let i = replaced; i < short.rows; i++) to[target + width * indices[i]] += from[source + width * i];
    }
  }
}

/** Multiplies each row by its scale, or divides it. */
export function scaleRows(x: Dense, scales: Float64Array, divide: boolean): void {
  const shift = widthOf(x) - 1;
  for (let j = 0; j < x.columns; j++) {
    const column = x.data.subarray(placeOf(x, 0, j), placeOf(x, x.rows, j));
    for (let i = 0; i < column.length; i++) {
      column[i] = divide ? column[i] / scales[i >> shift] : column[i] * scales[i >> shift];
    }
  }
}
