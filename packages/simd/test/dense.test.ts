import { seededRandom } from "@farfield/core/internal";
import { afterAll, describe, expect, it } from "vitest";
import {
  activeInstructionSet,
  availableInstructionSets,
  BASE_ORDER,
  denseLoops,
  setEntry,
  transposes,
  useInstructionSet,
} from "../dist/index.js";

const random = seededRandom(2);
const below = (limit) => Math.floor(random() * limit);
const pick = (choices) => choices[below(choices.length)];
const forms = ["plain", "transpose", "conjugate", "adjoint"];
const nativeSets = availableInstructionSets().filter((name) => name !== "js");
const initial = activeInstructionSet();
afterAll(() => useInstructionSet(initial));

function numbers(length) {
  const values = new Float64Array(length);
  for (let k = 0; k < length; k++) values[k] = 2 * random() - 1;
  return values;
}

/** A view whose last entry ends its array, so that the sanitizer sees any step past it. */
function matrix(rows, columns, complex, form = "plain") {
  if (transposes(form)) [rows, columns] = [columns, rows];
  const [offset, stride] = [below(4), rows + below(3)];
  const length = offset + (complex ? 2 : 1) * Math.max((columns - 1) * stride + rows, 0);
  return { data: numbers(length), offset, rows, columns, stride, complex };
}

function dominant(rows, columns, complex) {
  const a = matrix(rows, columns, complex);
  for (let j = 0; j < columns; j++) setEntry(a, j, j, 2 * columns + random(), random());
  return a;
}

function productCase(m, n, k, complex, choices = {}) {
  const options = {
    ...{ alpha: pick([1, -1, 0.3]), beta: pick([0, 1, -0.7]), left: pick(forms), right: pick(forms) },
    ...{ lower: random() < 0.4, ...choices },
  };
  return [
    matrix(m, n, complex),
    matrix(m, k, complex, options.left),
    matrix(k, n, complex, options.right),
    options,
  ];
}

function indexedCase(complex, m = below(70)) {
  const [n, jumps] = [below(20), pick([0.02, 0.7])];
  const options = {
    lower: random() < 0.5,
    rowStart: below(3),
    columnStart: below(3),
    rowShift: below(9),
    columnShift: below(9),
  };
  const indices = (length, at) => Int32Array.from({ length }, () => (at += random() < jumps ? 2 : 1));
  const rows = indices(m + options.rowStart, options.rowShift - 1);
  const columns = indices(n + options.columnStart, options.columnShift - 1);
  if (random() < 0.2) rows.reverse();
  return [matrix(2 * m + 6, 2 * n + 6, complex), matrix(m, n, complex), rows, columns, options];
}

function pairCase(complex, form) {
  const [m, n] = [below(50), below(12)];
  return [matrix(m, n, complex), matrix(m, n, complex, form), form];
}

/** Random arguments for each loop. */
const cases = {
  product: (complex) => productCase(below(60), below(pick([6, 30])), below(30), complex),
  substitute(complex) {
    const [n, other, side] = [below(BASE_ORDER + 1), below(pick([3, 70])), pick(["left", "right"])];
    const options = { triangle: pick(["lower", "upper"]), side, form: pick(forms), unit: random() < 0.5 };
    return [
      dominant(n, n, complex),
      matrix(n, other, complex, side === "left" ? "plain" : "transpose"),
      options,
    ];
  },
  choleskyPanel(complex) {
    const k = below(BASE_ORDER + 1);
    return [dominant(k + below(70), k, complex)];
  },
  scatterAdd: (complex) => indexedCase(complex),
  gather(complex) {
    const [spread, compact, ...rest] = indexedCase(complex);
    return [compact, spread, ...rest];
  },
  copy: (complex) => pairCase(complex, pick(forms)),
  swap: (complex) => pairCase(complex, pick(forms)),
  swapRows: (complex) => [
    matrix(20, below(9), complex),
    Int32Array.from({ length: 12 }, () => below(20)),
    below(5),
    12,
  ],
  divide: (complex) => [...pairCase(complex, "plain").slice(0, 2), 0.5 + random(), pick([0, 3])],
  largest(complex) {
    const a = matrix(below(60), 1, complex);
    return [{ ...a, data: a.data.map((x) => Math.round(pick([4, 400]) * x)) }];
  },
  columnSquares: (complex) => [matrix(below(90), 5, complex), numbers(7), 2],
  reflect: (complex) => [matrix(below(90), below(6), complex), random(), numbers(7), 2],
  rotate: (complex) => [matrix(below(90), below(17), complex), numbers(30)],
};

const isMatrix = (value) => value?.data !== undefined;

/** Runs a loop on copies, and returns its result and all the numbers that it could have changed. */
function run(set, loop, args, copy = (data) => data.slice()) {
  const own = args.map((x) =>
    isMatrix(x) ? { ...x, data: copy(x.data) } : x instanceof Float64Array ? copy(x) : x,
  );
  useInstructionSet(set);
  const result = denseLoops()[loop](...own);
  return [[result ?? 0], ...own.map((x) => x.data ?? x).filter((x) => x instanceof Float64Array)];
}

function difference(found, exact) {
  let [error, size] = [0, 1];
  exact.forEach((values, which) => {
    for (let k = 0; k < values.length; k++) {
      error = Math.max(error, Math.abs(values[k] - found[which][k]));
      size = Math.max(size, Math.abs(values[k]));
    }
  });
  return error / size;
}

function expectTwins(loop, args) {
  const exact = run("js", loop, args);
  for (const set of nativeSets) expect(difference(run(set, loop, args), exact), set).toBeLessThan(1e-13);
}

function misaligned(data) {
  const shared = new Float64Array(new SharedArrayBuffer(8 * data.length + 24), 24);
  shared.set(data);
  return shared;
}

describe.skipIf(nativeSets.length === 0).each([false, true])("dense loops, complex: %s", (complex) => {
  it.each(Object.keys(cases))("%s agrees with its twin", (loop) => {
    for (let trial = 0; trial < (loop === "product" ? 300 : 50); trial++)
      expectTwins(loop, cases[loop](complex));
  });

  it.each([
    [270, 50, 270],
    [700, 9, 70],
    [30, 45, 530],
    [75, 4200, 3],
    [4200, 20, 2],
    [3, 300, 40],
    [300, 3, 40],
  ])("multiplies %i × %i × %i, across the blocks", (m, n, k) => {
    expectTwins("product", productCase(m, n, k, complex, { left: "plain", right: "adjoint", lower: true }));
    expectTwins(
      "product",
      productCase(m, n, k, complex, { left: "conjugate", right: "plain", lower: false }),
    );
    expectTwins("product", productCase(m, n, k, complex, { left: "adjoint", lower: false }));
  });

  it("adds a matrix taller than a band of rows", () => expectTwins("scatterAdd", indexedCase(complex, 2100)));

  it.each(nativeSets)("%s never reads C when beta is 0", (set) => {
    for (let trial = 0; trial < 40; trial++) {
      const [c, ...rest] = productCase(1 + below(50), 1 + below(12), below(9), complex, {
        beta: 0,
        lower: false,
      });
      const poisoned = {
        ...c,
        offset: 0,
        stride: c.rows,
        data: numbers((complex ? 2 : 1) * c.rows * c.columns).fill(NaN),
      };
      expect(run(set, "product", [poisoned, ...rest])[1].some(Number.isNaN)).toBe(false);
    }
  });

  it.each(nativeSets)("%s gives the same bits at any alignment, and in shared memory", (set) => {
    for (const loop of Object.keys(cases)) {
      for (let trial = 0; trial < 5; trial++) {
        const args = cases[loop](complex);
        expect(difference(run(set, loop, args, misaligned), run(set, loop, args))).toBe(0);
      }
    }
  });

  it.each([0, -1, NaN, Infinity])("reports the first pivot that is %d", (value) => {
    const a = dominant(12, 9, complex);
    setEntry(a, 5, 5, value, 0);
    for (const set of availableInstructionSets()) expect(run(set, "choleskyPanel", [a])[0]).toEqual([5]);
  });
});

describe.each(nativeSets)("the checks of %s", (set) => {
  const square = (n = 6) => ({
    data: numbers(n * n),
    offset: 0,
    rows: n,
    columns: n,
    stride: n,
    complex: false,
  });
  const six = Int32Array.of(0, 1, 2, 3, 4, 5);
  const valid = {
    product: [square(), square(), square(), {}],
    substitute: [square(), square(), { triangle: "lower" }],
    choleskyPanel: [square()],
    scatterAdd: [square(), square(), six, six, {}],
    gather: [square(), square(), six, six, {}],
    copy: [square(), square(), "adjoint"],
    swap: [square(), square(), "plain"],
    swapRows: [square(), six, 0, 6],
    divide: [square(), square(), 2, 0],
    largest: [square()],
    columnSquares: [square(), numbers(6), 0],
    reflect: [square(), 1, numbers(6), 0],
    rotate: [square(), numbers(10)],
  };
  const faults = [
    ...[
      { offset: 1 },
      { offset: -1 },
      { offset: 0.5 },
      { rows: 7 },
      { rows: NaN },
      { columns: 7 },
      { columns: -1 },
    ],
    ...[{ stride: 5 }, { stride: 2 ** 31 - 1 }, { stride: 2 ** 32 + 6 }, { complex: true }],
    ...[{ data: new Float32Array(72) }, { data: [1] }, { data: numbers(35) }],
  ];
  function expectRefusal(loop, args) {
    useInstructionSet(set);
    expect(() => denseLoops()[loop](...args)).toThrow(RangeError);
  }

  it.each(Object.keys(valid))("%s refuses a view or an array that does not fit", (loop) => {
    run(set, loop, valid[loop]);
    valid[loop].forEach((value, which) => {
      const wrong = isMatrix(value) ? faults.map((fault) => ({ ...value, ...fault })) : [];
      if (ArrayBuffer.isView(value)) wrong.push(value.subarray(1), new Uint8Array(99));
      if (value === six) wrong.push(six.with(3, 6), six.with(3, -1));
      for (const x of wrong) expectRefusal(loop, valid[loop].with(which, x));
    });
  });

  it("refuses shapes that do not match", () => {
    for (const loop of ["product", "substitute", "copy", "swap", "divide"]) {
      for (const which of [0, 1]) expectRefusal(loop, valid[loop].with(which, square(5)));
    }
    expectRefusal("product", valid.product.with(2, matrix(6, 6, true)));
    expectRefusal("substitute", [square(BASE_ORDER + 1), square(BASE_ORDER + 1), { triangle: "lower" }]);
    expectRefusal("choleskyPanel", [square(BASE_ORDER + 1)]);
    expectRefusal("choleskyPanel", [matrix(3, 4, false)]);
    for (const options of [{ rowStart: 1 }, { columnStart: -1 }, { rowShift: 1 }, { columnShift: -1 }]) {
      expectRefusal("scatterAdd", valid.scatterAdd.with(4, options));
    }
  });
});
