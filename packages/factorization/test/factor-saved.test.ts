import { createReadStream, readFileSync } from "node:fs";
import { FarfieldError } from "@farfield/core";
import { seededRandom } from "@farfield/core/internal";
import { backwardError } from "@farfield/linalg";
import { describe, expect, it } from "vitest";
import { SectionWriter } from "../src/saved/sections.js";
import { factorize, loadFactor, loadFactorAsync } from "../src/index.js";
import { isSavedFactor } from "../src/internal.js";
import { denseSolve, randomMatrix, randomVector, relativeError } from "./dense-reference.js";

const matrix = randomMatrix({ size: 6, degree: 1, structure: "indefinite", symmetry: "general", seed: 3 });
const factor = factorize(matrix);
const bytes = Buffer.concat([...factor.save()]);
const b = randomVector(6);
const failure = (code, words) => expect.objectContaining({ code, message: expect.stringContaining(words) });
const withoutVerbs = (one) => Object.entries(one).filter(([, value]) => typeof value !== "function");

/** The arrays of a saved factor, by the layout in the manual. */
function sectionsOf(file) {
  const sections = [];
  for (let at = 12; at < file.length;) {
    const type = [Uint8Array, Int32Array, Float64Array][file.readInt32LE(at)];
    const end = at + 16 + file.readInt32LE(at + 4) * type.BYTES_PER_ELEMENT;
    sections.push(new type(new Uint8Array(file.subarray(at + 16, end)).buffer));
    at = end + 4;
  }
  return sections;
}

function sealed(sections) {
  const writer = new SectionWriter();
  return [bytes.subarray(0, 12), ...sections.flatMap((section) => [...writer.section(section)])];
}

describe("a saved factor", () => {
  it("opens from chunks of any size in one reused buffer, and saves the same bytes again", () => {
    function* chunks(size) {
      const buffer = new Uint8Array(size + 1).subarray(1);
      for (let at = 0; at < bytes.length; at += size) yield buffer.subarray(0, bytes.copy(buffer, 0, at));
    }
    for (const source of [bytes, chunks(1), chunks(7), chunks(1000)]) {
      const loaded = loadFactor(source);
      expect(withoutVerbs(loaded)).toEqual(withoutVerbs(factor));
      expect(loaded.solveTransposed(b)).toEqual(factor.solveTransposed(b));
      expect(Buffer.concat([...loaded.save()]).equals(bytes)).toBe(true);
    }
    expect([isSavedFactor(bytes), isSavedFactor(Buffer.from("%%MatrixMarket"))]).toEqual([true, false]);
  });

  it("is refused if it is cut short anywhere, or goes on", () => {
    for (let length = 0; length < bytes.length; length += 7) {
      expect(() => loadFactor(bytes.subarray(0, length))).toThrow(failure("INVALID_FILE", "cut short"));
    }
    expect(() => loadFactor([bytes, Uint8Array.of(0)])).toThrow(failure("INVALID_FILE", "more follow"));
  });

  it("is refused if a bit of any word has changed", () => {
    for (let at = 0; at < bytes.length; at += at < 12 ? 1 : 3) {
      const [code, words] =
        at < 12 ? ["INVALID_FILE", at < 8 ? "do not start" : "format version"] : ["CORRUPT_DATA", "checksum"];
      expect(() => loadFactor(bytes.with(at, bytes[at] ^ (1 << (at % 8))))).toThrow(failure(code, words));
    }
  });

  it.each(["symmetric", "hermitian", "general", "hif", "skeletonization"])(
    "that is wrong under a right checksum solves or is refused: %s",
    (name) => {
      const whole = sectionsOf(readFileSync(new URL(`fixtures/version-1-${name}.factor`, import.meta.url)));
      const { size, complex } = loadFactor(sealed(whole));
      const random = seededRandom(size);
      const pick = (items) => items[Math.floor(random() * items.length)];
      let refusals = 0;
      for (let run = 0; run < 150; run++) {
        const k = run % 5 === 0 ? 0 : pick([...whole.keys()]);
        const section = run % 4 === 0 ? whole[k].slice(0, -4) : whole[k].slice();
        section[pick([...section.keys()])] = pick([-1, 0, 1, 3, 57, 2 ** 31 - 1, NaN]);
        try {
          loadFactor(sealed(whole.with(k, section))).solve(randomVector(complex ? 2 * size : size));
        } catch (error) {
          expect(error, `run ${run}`).toBeInstanceOf(FarfieldError);
          refusals++;
        }
      }
      expect(refusals).toBeGreaterThan(50);
    },
  );

  it("is refused if a section claims gigabytes that it lacks", () => {
    const [outline] = sectionsOf(bytes);
    const writer = new SectionWriter();
    const head = [bytes.subarray(0, 12), ...writer.section(outline)];
    const [header, seal] = writer.section(new Int32Array(2 ** 29));
    expect(() => loadFactor([...head, header, seal])).toThrow(/cut short|no memory/);
  });

  it("is not a path, and a stream needs the other loader", async () => {
    expect(() => loadFactor("a.factor")).toThrow(failure("INVALID_ARGUMENT", "a Uint8Array"));
    expect(() => loadFactor([1, 2])).toThrow(failure("INVALID_ARGUMENT", "a Uint8Array"));
    await expect(loadFactorAsync(bytes)).rejects.toThrow("a stream");
  });

  // Each has several stages. The symmetric one mixes Cholesky with 2 × 2 and delayed pivots.
  it.each([
    ["symmetric", "ldl"],
    ["hermitian", "cholesky"],
    ["general", "lu"],
  ])("of format version 1 opens: %s", async (symmetry, kind) => {
    const path = new URL(`fixtures/version-1-${symmetry}.factor`, import.meta.url);
    for (const loaded of [loadFactor(readFileSync(path)), await loadFactorAsync(createReadStream(path))]) {
      const rightSide = randomVector(loaded.complex ? 24 : 12);
      const exact = denseSolve(loaded.matrix, rightSide);
      expect(loaded).toMatchObject({ size: 12, symmetry, kind, logDet: expect.closeTo(exact.logDet, 10) });
      expect(relativeError(loaded.solveSystem({ b: rightSide, maxRefinements: 0 }).x, exact.x)).toBeLessThan(
        1e-11,
      );
      expect(backwardError(loaded.matrix, loaded.solve(rightSide), rightSide)).toBeLessThan(1e-15);
    }
  });
});
