// Every reader of text meets the ordinary ways in which its files are saved, pasted and edited.
import { gzipSync } from "node:zlib";
import { FarfieldError } from "@farfield/core";
import { describe, expect, it } from "vitest";
import { readCurves } from "../src/curves/index.js";
import { readVectors } from "../src/matrices/index.js";
import { readMesh } from "../src/meshes/index.js";
import { readSignal } from "../src/signals/index.js";
import { dataFile, dumpFile } from "./lammps-files.js";
import { gmsh, obj, textStl } from "./mesh-files.js";
import { lines, load, loadRows, save } from "./support.js";

const spaced = (lead) => lines((row) => `${lead} ${row.join(" ")}`);
const extended = 'Lattice="4 0 0 1 5 0 2 3 6" Properties=species:S:1:pos:R:3:q:R:1 pbc="T T F"';
const helmholtz = { chargeShape: { components: 1, complex: true, complexDipoles: true } };
const dipoles = "q_imag mux_real mux_imag muy_real muy_imag muz_real muz_imag";

/** What was read, without what names a line. */
const particles = (options) => async (path) => {
  const { points, charges, dipoles, cell } = await load(path, options);
  return { points, charges, dipoles, cell: cell && { ...cell, place: "" } };
};
const only = (read, keys) => async (path) => {
  const found = await read(path);
  return keys.map((key) => found[key]);
};
const mesh = only(readMesh, ["vertices", "triangles"]);
const curves = only(readCurves, ["curves"]);

const samples = [
  ["a.txt", `name x y z q\n${spaced("C")}`, particles({})],
  [
    "waves.txt",
    `x y z q ${dipoles}\n${lines((row) => `${row.join(" ")} 1 2 3 4 5 6 7.5`)}`,
    particles(helmholtz),
  ],
  ["a.pqr", lines((row) => `ATOM 1 N GLY A 1 ${row.map((x) => x.toFixed(3)).join(" ")} 1.5`), particles({})],
  ["a.xyz", `3\nthree atoms\n${spaced("C")}`, particles({})],
  ["a.extxyz", `3\n${extended}\n${spaced("C")}`, particles({})],
  ["a.data", dataFile("id mol type q x y z ix iy iz", "Atoms # full"), particles({ unwrap: true })],
  ["a.dump", dumpFile("id element xs ys zs ix iy iz q"), particles({ unwrap: true })],
  ["a.mtx", "%%MatrixMarket matrix coordinate real symmetric\n2 2 2\n1 1 2.5\n2 1 -1e3\n", loadRows],
  ["b.txt", "real imag\n1.5 2\n-3 4\n5 6\n", only((path) => readVectors(path, { length: 3 }), ["columns"])],
  ["signal.txt", "left right\n1.5 2\n-3 4\n5 6\n", only(readSignal, ["shape", "values"])],
  ["selig.dat", "NACA 0012\n1 0\n0.5 0.06\n0 0\n0.5 -0.06\n1 0\n", curves],
  ["lednicer.dat", "Clark Y\n3.0 3.0\n\n0 0\n0.5 0.06\n1 0\n\n0 0\n0.5 -0.06\n1 0\n", curves],
  ["a.obj", obj(), mesh],
  ["a.stl", textStl(), mesh],
  ["a.msh", gmsh({ version: 4.1 }).toString(), mesh],
];

const harmless = {
  CRLF: (text) => text.replaceAll("\n", "\r\n"),
  CR: (text) => text.replaceAll("\n", "\r"),
  "no last line end": (text) => text.trimEnd(),
  "empty lines at the end": (text) => `${text}\n  \n`,
  "a byte-order mark": (text) => `\ufeff${text}`,
  "UTF-16": (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
  "big-endian UTF-16 with no mark": (text) => Buffer.from(text, "utf16le").swap16(),
  gzip: (text) => gzipSync(text),
  tabs: (text) => text.replaceAll(" ", "\t"),
  "wide and trailing blanks": (text) => text.replace(/ |$/gm, "   "),
  indentation: (text) => text.replace(/^/gm, "  "),
};

const doubtful = {
  "a title": (text) => `Results of run 7\n\n${text}`,
  "a code fence": (text) => `\`\`\`\n${text}\`\`\`\n`,
  "double spacing": (text) => text.replaceAll("\n", "\n\n"),
  "decimal commas": (text) => text.replaceAll(".", ","),
  "typographic minus signs": (text) => text.replaceAll("-", "\u2212"),
  "curled quotes": (text) => text.replace(/"(.*?)"/g, "\u201c$1\u201d"),
  "no quotes": (text) => text.replaceAll('"', ""),
};

/** These are tried on each line alone too, since damage to the whole file is easier to notice. */
const ofLines = {
  "upper case": (text) => text.toUpperCase(),
  "lower case": (text) => text.toLowerCase(),
  "no-break spaces": (text) => text.replaceAll(" ", "\u00a0"),
  "a pasted indentation": (text) => `\u00a0 ${text}`,
};

describe.each(samples)("%s", (name, text, read) => {
  it("gives the clean result in any encoding, line ends and spacing", async () => {
    const clean = await read(save(name, text));
    for (const [what, change] of Object.entries(harmless))
      expect(await read(save(name, change(text))), what).toEqual(clean);
  });

  it("gives the clean result or an error, and never another result", async () => {
    const clean = await read(save(name, text));
    const all = text.split("\n");
    const variants = new Set([
      ...Object.values({ ...doubtful, ...ofLines }).map((change) => change(text)),
      ...Object.values(ofLines).flatMap((change) =>
        all.map((line, k) => all.with(k, change(line)).join("\n")),
      ),
    ]);
    for (const variant of variants) {
      const found = await read(save(name, variant)).catch((error) => error);
      if (found instanceof FarfieldError) expect(found.message).toContain(name);
      else expect.soft(found, variant).toEqual(clean);
    }
  });
});
