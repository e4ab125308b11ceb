import { seededRandom } from "@farfield/core/internal";
import { describe, expect, it } from "vitest";
import { formatNumber, NUMBER_BYTES } from "../src/text/format-number.js";
import { parseNumber } from "../src/text/parse-number.js";
import { parseComplex } from "../src/text/to-number.js";
import { fourDigits, spellFourDigits } from "../src/text/words.js";
import { full } from "./support.js";

const samples = full ? 200_000 : 20_000;
const scratch = Buffer.alloc(NUMBER_BYTES);
const format = (x) => scratch.toString("latin1", 0, formatNumber(scratch, 0, x));

/** Digits on both sides show any read past the range. */
function parse(text, mark = ".") {
  const bytes = Buffer.from(`77${text}7777`);
  return parseNumber(bytes, 2, bytes.length - 4, mark.charCodeAt(0));
}

/** Random bits, numbers of ordinary size, short decimals, and the neighbours of powers of two and ten. */
function* doubles(seed) {
  const random = seededRandom(seed);
  const words = new Uint32Array(2);
  const double = new Float64Array(words.buffer);
  for (let i = 0; i < samples; i++) {
    words.set([random() * 2 ** 32, random() * 2 ** 32]);
    if (Number.isFinite(double[0])) yield double[0];
    const ordinary = (random() - 0.5) * 10 ** Math.floor(random() * 40 - 15);
    yield* [ordinary, Number(ordinary.toPrecision(1 + (i % 16))), Math.fround(ordinary)];
  }
  for (let exponent = -1074; exponent < 1024; exponent++) {
    for (const x of [2 ** exponent, Number(`1e${exponent % 309}`)])
      yield* [x, x * (1 + 2 ** -52), x * (1 - 2 ** -53)];
  }
}

describe("parseNumber", () => {
  it("gives the same double as Number, at any number of digits", () => {
    const wrong = [];
    let digits = 0;
    for (const x of doubles(1)) {
      const texts = [String(x), x.toExponential(digits++ % 40)];
      wrong.push(...texts.filter((text) => !Object.is(parse(text), Number(text))));
    }
    expect(wrong).toEqual([]);
  });

  it("rounds rightly at and beside the midpoints between doubles", () => {
    const random = seededRandom(2);
    const wrong = [];
    for (let i = 0; i < samples / 2; i++) {
      const odd = 2n * BigInt(2 ** 52 + Math.floor(random() * 2 ** 52)) + 1n;
      const shift = i % 60;
      const midpoint = odd * 5n ** BigInt(shift) * 10n ** BigInt(i % 7);
      const texts = [midpoint - 1n, midpoint, midpoint + 1n].map((digits) => `${digits}e-${shift + (i % 7)}`);
      wrong.push(...texts.filter((text) => parse(text) !== Number(text)));
    }
    expect(wrong).toEqual([]);
  });

  it.each([
    ["1.0D+03", 1000],
    ["-2.5d-1", -0.25],
    ["0.1234-105", 0.1234e-105],
    ["2.83800E06", 2838000],
    ["-.4755112", -0.4755112],
    ["+5.", 5],
    ["-0", -0],
    ["1e999", Infinity],
    ["0e999999999999", 0],
    ["4.9e-324", 5e-324],
    [`0.${"0".repeat(400)}1e401`, 1],
  ])("reads %s", (text, value) => expect(parse(text)).toBe(value));

  it.each([
    "",
    "-",
    ".",
    "+-1",
    "e5",
    "1e",
    "1e+",
    "1.2.3",
    "1,5",
    "0x10",
    "1 2",
    "1-105",
    "1.5-10",
    "1.23:5678",
    "NaN",
  ])("refuses %j", (text) => expect(parse(text)).toBeNaN());

  it("takes a comma as the decimal mark when asked", () => {
    expect([parse("-1,25e1", ","), parse("1,5e-300", ","), parse("1.5", ",")]).toEqual([
      -12.5,
      1.5e-300,
      NaN,
    ]);
  });
});

describe("formatNumber", () => {
  it("writes what String writes", () => {
    const wrong = [];
    for (const x of doubles(3)) if (x !== 0 && format(x) !== String(x)) wrong.push(x);
    expect(wrong).toEqual([]);
  });

  it("keeps the sign of zero, and names what is not finite", () => {
    expect([0, -0, NaN, Infinity, -Infinity].map(format)).toEqual([
      "0",
      "-0",
      "NaN",
      "Infinity",
      "-Infinity",
    ]);
  });
});

it("converts every group of four digits to a word and back", () => {
  const values = Array.from({ length: 10_000 }, (_, value) => value);
  const words = values.map((value) => Buffer.from(String(value).padStart(4, "0")).readInt32LE());
  expect(values.map(spellFourDigits)).toEqual(words);
  expect(words.map(fourDigits)).toEqual(values);
});

it.each([
  ["(1-2j)", [1, -2]],
  ["1e+3 + 2.5im", [1000, 2.5]],
  ["1-i", [1, -1]],
  ["-2e-1i", [0, -0.2]],
  ["i", undefined],
  ["1e-i", undefined],
  ["1 2i", undefined],
  ["2.5", undefined],
])("parses %j as the complex number %j", (text, parts) => expect(parseComplex(text)).toEqual(parts));
