import { fileURLToPath } from "node:url";
import { describe, expect, it } from "vitest";
import { runProgram } from "../src/bench/harness/process.js";
import { errorFigure, exactFigure } from "../src/reproduce/figure.js";

const main = fileURLToPath(new URL("../dist/reproduce/main.js", import.meta.url));
const reproduce = (...args) => runProgram(process.execPath, [main, ...args]);

describe("a comparison", () => {
  it("holds a deterministic value to its printed digits", () => {
    expect(exactFigure("", "1.62e-3", 1.6249e-3).ok).toBe(true);
    expect(exactFigure("", "1.62e-3", 1.6251e-3).ok).toBe(false);
    expect(exactFigure("", "0.0570", 0.05704).ok).toBe(true);
    expect(exactFigure("", "0.0570", 0.0571).ok).toBe(false);
    expect(exactFigure("", "670", 671).ok).toBe(false);
  });

  it("allows an error ten times the printed one, and no NaN", () => {
    expect([1e-9, 4.9e-6, 5.1e-6, NaN].map((error) => errorFigure("", 5e-7, error).ok)).toEqual([
      true,
      true,
      false,
      false,
    ]);
  });
});

describe("npm run reproduce", () => {
  it("prints one paper's figures as JSON", async () => {
    const rows = JSON.parse((await reproduce("schmidt", "--json")).stdout);
    expect(rows).toHaveLength(11);
    for (const row of rows) {
      expect(row).toEqual({
        paper: "Schmidt and Lee 1991",
        figure: expect.any(String),
        expected: expect.any(Number),
        measured: expect.any(Number),
        ok: true,
      });
    }
  });

  it("matches Matviyenko's figures for Bessel functions", async () => {
    expect((await reproduce("matviyenko")).stdout).toMatch(/^85 of 85 figures match/m);
  });

  it("refuses an unknown paper", async () => {
    await expect(reproduce("nobody")).rejects.toMatchObject({
      code: 2,
      stderr: expect.stringContaining("Cheng"),
    });
  });

  it.runIf(process.env.FARFIELD_TEST === "full")("matches every paper", { timeout: 900_000 }, async () => {
    expect((await reproduce()).stdout).toMatch(/^(\d+) of \1 figures match/m);
  });
});
