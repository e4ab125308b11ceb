import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { FarfieldError } from "@farfield/core";
import { afterAll, expect } from "vitest";
import { openParticles } from "../src/index.js";
import { openInput, readMatrix } from "../src/matrices/index.js";

export const full = process.env.FARFIELD_TEST === "full";

export const folder = mkdtempSync(join(tmpdir(), "farfield-formats-"));
afterAll(() => rmSync(folder, { recursive: true }));

/** The particles of most tests, as rows of x, y, z and charge. */
export const rows = [
  [1.5, 2.25, -3, 0.5],
  [1234.5, 0.125, 7.75, -1],
  [0.001, 12, -3.5, 2],
];
export const clean = { points: rows.flatMap((row) => row.slice(0, 3)), charges: rows.map((row) => row[3]) };

/** `rows` as text; `format` turns the fields of one into a line. */
export function lines(format = (row, _index) => row.join(",")) {
  return rows.map((row, index) => `${format(row, index)}\n`).join("");
}

export function save(name, content) {
  const path = join(folder, name);
  // Overwriting makes some file systems wait for the disk.
  rmSync(path, { force: true });
  writeFileSync(path, content);
  return path;
}

export async function load(path, options = {}) {
  const particles = await openParticles(path, options);
  try {
    const { count, cell, notes } = particles;
    const all = (source) => source && Array.from(source.read(0, count));
    const { points, charges, dipoles } = particles;
    return { count, points: all(points), charges: all(charges), dipoles: all(dipoles), cell, notes };
  } finally {
    particles.close();
  }
}

export function read(name, content, options = {}) {
  return load(save(name, content), options);
}

export async function expectRefusal(promise, message, code = "INVALID_FILE") {
  const error = await promise.catch((error) => error);
  expect(error).toBeInstanceOf(FarfieldError);
  expect(error.message).toMatch(message);
  expect(error.code).toBe(code);
}

/** An `.npy` file of version 1.0 with the header's three entries given as Python text. */
export function npy(descr, shape, data = new Uint8Array(0), fortran = "False") {
  const text = `{'descr': ${descr}, 'fortran_order': ${fortran}, 'shape': ${shape}, }\n`;
  const lead = Buffer.from("\x93NUMPY\x01\0\0\0", "latin1");
  lead.writeUInt16LE(text.length, 8);
  return Buffer.concat([
    lead,
    Buffer.from(text),
    new Uint8Array(data.buffer, data.byteOffset, data.byteLength),
  ]);
}

export const fixture = (name) => readFileSync(new URL(`fixtures/${name}`, import.meta.url));

export async function loadEntries(path, check = undefined) {
  const input = await openInput(path);
  try {
    return await readMatrix(input, check);
  } finally {
    input.close();
  }
}

/** A matrix file written out row by row, with two numbers for a complex entry. */
export async function loadRows(path) {
  const { rows, columns, complex, symmetry, rowIndices, columnIndices, values } = await loadEntries(path);
  const width = complex ? 2 : 1;
  const signs = { general: [0, 0], symmetric: [1, 1], hermitian: [1, -1], "skew-symmetric": [-1, -1] }[
    symmetry
  ];
  const dense = Array.from({ length: rows }, () => Array(width * columns).fill(0));
  rowIndices.forEach((i, k) => {
    const j = columnIndices[k];
    for (let part = 0; part < width; part++) {
      dense[i][width * j + part] += values[width * k + part];
      if (i !== j && signs[part] !== 0) dense[j][width * i + part] += signs[part] * values[width * k + part];
    }
  });
  return dense;
}
