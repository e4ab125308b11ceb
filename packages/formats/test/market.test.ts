import { existsSync, readdirSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { expectRefusal, full, loadEntries, loadRows, save } from "./support.js";

const market = (kind, ...lines) => `%%MatrixMarket ${kind}\n${lines.join("\n")}\n`;
const real = (...lines) => market("matrix coordinate real general", ...lines);
const rowsOf = (content) => loadRows(save("a.mtx", content));

it.each([
  [
    "matrix coordinate real general",
    "2 3 3|1 3 .5|2 1 -2.E1|1 3 1",
    [
      [0, 0, 1.5],
      [-20, 0, 0],
    ],
  ],
  [
    "matrix coordinate integer symmetric",
    "2 2 2|2 1 3|2 2 4",
    [
      [0, 3],
      [3, 4],
    ],
  ],
  [
    "matrix coordinate complex hermitian",
    "2 2 1|2 1 3 4",
    [
      [0, 0, 3, -4],
      [3, 4, 0, 0],
    ],
  ],
  ["matrix coordinate pattern general", "1 2 1|1 2", [[0, 1]]],
  ["matrix coordinate real general", "0 0 0", []],
  [
    "matrix array double general",
    "2 2|1|0|3|4",
    [
      [1, 3],
      [0, 4],
    ],
  ],
  [
    "matrix array complex symmetric",
    "2 2|1 2|3 4|0 6",
    [
      [1, 2, 3, 4],
      [3, 4, 0, 6],
    ],
  ],
  [
    "matrix array real skew-symmetric",
    "3 3|1|2|3",
    [
      [0, -1, -2],
      [1, 0, -3],
      [2, 3, 0],
    ],
  ],
  ["vector array real general", "2|5|6", [[5], [6]]],
  ["vector coordinate real", "2 1|2 6", [[0], [6]]],
])("reads %s: %s", async (kind, lines, expected) => {
  expect(await rowsOf(market(kind, ...lines.split("|")))).toEqual(expected);
});

const plain = real("2 2 3", "1 1 1.5", "2 1 -2", "2 2 300");
it.each([
  ["gzip", gzipSync(plain)],
  ["UTF-16", Buffer.from(`\ufeff${plain}`, "utf16le")],
  ["a byte-order mark and CRLF", `\ufeff${plain.replaceAll("\n", "\r\n")}`],
  ["CR alone, with no last one", plain.trimEnd().replaceAll("\n", "\r")],
  ["tabs, capitals and indents", plain.toUpperCase().replaceAll(" ", "\t").replaceAll("\n", " \n\n  ")],
  ["comments anywhere", `% mine\n${plain.replaceAll("\n", " % a\n% b\n")}`],
  ["Fortran and MATLAB numbers", real("2 2 3", "1.0e+00 1.0e+00 0.15D+01", "+2 1 -2.", "02 2 3E2")],
  ["decimal commas", plain.replace(".", ",")],
  ["no-break spaces in its banner", plain.replace(" ", "\u00a0")],
])("reads a file with %s", async (_, content) => {
  expect(await rowsOf(content)).toEqual([
    [1.5, 0],
    [-2, 300],
  ]);
});

it("reads a long file, however well it compresses, and knows its line numbers", async () => {
  const count = full ? 1_200_000 : 40_000;
  const text = real(`9 9 ${count}`) + "7 3 1.0000000000e0\n".repeat(count - 1);
  const { rowIndices, values } = await loadEntries(save("a.mtx.gz", gzipSync(`${text}9 1 2`)));
  expect([rowIndices[count - 2], rowIndices[count - 1], values.reduce((a, b) => a + b)]).toEqual([
    6,
    8,
    count + 1,
  ]);
  await expectRefusal(
    loadEntries(save("a.mtx", `${text}9 1 x`)),
    `line ${count + 2}: the value (column 3) is "x"`,
  );
});

it.each([
  ["", /is empty/],
  ["2 2 1\n1 1 1\n", /has no banner/],
  ["MATLAB 5.0 MAT-file", /is a MATLAB file/],
  [`${"\0".repeat(257)}ustar`, /is a tar archive/],
  [`1 1 1\n${plain}`, /line 1: comes before the banner/],
  [market("matrix coordinate real"), /line 1: the banner has no symmetry/],
  [market("matrix array pattern general"), /gives the field "pattern"/],
  [real("% nothing"), /ends before the line with the matrix's size/],
  [real("2 2"), /line 2: is "2 2"; expected the numbers of rows, columns, entries/],
  [real("2 -2 1"), /expected the numbers of/],
  [market("matrix array real symmetric", "2 3"), /2 × 3; expected a symmetric one to be square/],
  [real("2 2 2", "1 1 1"), /cut short: it has 1 of the 2 entries/],
  [real("2 2 1", "1 1 1", "2 2 1"), /line 4: has an entry beyond the 1/],
  [real("2 2 1", "0 1 1"), /line 3: the row is "0"; .* counts from 1/],
  [real("2 2 1", "1 3 1"), /the column is "3"; expected an integer from 1 to 2/],
  [real("2 2 1", "1 1.5 1"), /the column is "1.5"/],
  [real("2 2 1", "1 1.5"), /has 2 fields/],
  [real("2 2 1", "1 1 1 0"), /has 4 fields; the banner calls for row, column, value/],
  [real("2 2 1", "1 1 nan"), /line 3: .* expected a finite number/],
  [real("2 2 1", "1 1 1e999"), /below 1.8e308/],
  [real("9 9 1000000000", "1 1 1"), /claims 1000000000 entries, which is more than the file can hold/],
  [market("matrix array real general", "1000000 1000000", "1"), /more than the file can hold/],
  [gzipSync(real("9 9 1000000000")), /more than the file can hold/],
  [gzipSync(plain).subarray(0, -9), /gzip data is damaged or cut short/],
])("refuses %j", (content, message) => expectRefusal(rowsOf(content), message));

it("refuses a size past the limit, and lets the caller refuse a shape before any entry is read", async () => {
  await expectRefusal(rowsOf(real("3000000000 1 0")), /3000000000 × 1 .* the limit/, "TOO_LARGE");
  const refusing = loadEntries(save("a.mtx", real("2 3 1", "nonsense")), ({ rows, columns }) => {
    throw new Error(`${rows} by ${columns}`);
  });
  await expect(refusing).rejects.toThrow("2 by 3");
});

const corners = fileURLToPath(new URL("../../../../shared/data/mtx/corners/", import.meta.url));

describe.skipIf(!existsSync(corners))("the corner cases of fast_matrix_market", () => {
  const eye = [
    [1, 0, 0],
    [0, 1, 0],
    [0, 0, 1],
  ];
  const nist = [
    [1, 0, 0, 6, 0],
    [0, 10.5, 0, 0, 0],
    [0, 0, 0.015, 0, 0],
    [0, 250.5, 0, -280, 33.32],
    [0, 0, 0, 0, 12],
  ];
  const expected = [
    [
      /^2col/,
      [
        [10, 20],
        [11, 21],
        [12, 22],
      ],
    ],
    [
      /^array_hermitian/,
      [
        [1, 0, 22, -1, 33, -1],
        [22, 1, 2, 0, 44, -1],
        [33, 1, 44, 1, 3, 0],
      ],
    ],
    [
      /^array_skew/,
      [
        [0, -22, -33],
        [22, 0, -44],
        [33, 44, 0],
      ],
    ],
    [
      /^array_symmetric/,
      [
        [1, 22, 33],
        [22, 2, 44],
        [33, 44, 3],
      ],
    ],
    [
      /^coordinate_hermitian/,
      [
        [0, 0, 0, 0, 10, -1],
        [0, 0, 0, 0, 20, -2],
        [10, 1, 20, 2, 30, 0],
      ],
    ],
    [
      /^coordinate_pattern/,
      [
        [0, 0, 1],
        [0, 0, 1],
        [1, 1, 0],
      ],
    ],
    [
      /^coordinate_skew/,
      [
        [0, 0, -10],
        [0, 0, -20],
        [10, 20, 0],
      ],
    ],
    [
      /_dup\./,
      [
        [0, 0, 10],
        [0, 0, 20],
        [10, 20, 60],
      ],
    ],
    [
      /^coordinate_symmetric/,
      [
        [0, 0, 10],
        [0, 0, 20],
        [10, 20, 30],
      ],
    ],
    [/eye3|^matrix_coordinate/, eye],
    [/nist/, nist],
    [/indented/, [[1]]],
    [
      /^row/,
      [
        [1, 2, 3, 4],
        [0, 0, 0, 0],
        [0, 0, 0, 0],
      ],
    ],
    [/^vector/, [[101], [202], [0], [404]]],
  ];

  it("all are read to their known values", async () => {
    const names = readdirSync(corners);
    expect(names).toHaveLength(30);
    for (const name of names) {
      expect(await loadRows(corners + name), name).toEqual(
        expected.find(([pattern]) => pattern.test(name))[1],
      );
    }
  });
});
