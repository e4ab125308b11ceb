// Plain JavaScript, since Node 20 cannot start a thread from TypeScript.
import { appendFileSync, existsSync, writeFileSync } from "node:fs";
import { FarfieldError } from "@farfield/core";
import { copyExcerpt } from "@farfield/core/internal";

/** Holds the thread, as a computation would, but leaves the core to others. */
function block(milliseconds) {
  if (milliseconds > 0) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
}

function total(values) {
  return values.reduce((sum, value) => sum + value, 0);
}

/** A task that can be slowed down by `pace.milliseconds`, and notes each start and end in `pace.log`. */
function toy(name, outputs, compute) {
  function run(input, context) {
    const { milliseconds = 0, log } = input.pace ?? {};
    const note = (event) => log && appendFileSync(log, `${event} ${name} ${input.at ?? 0} ${process.pid}\n`);
    note("start");
    block(milliseconds);
    const output = compute(input, context);
    note("end");
    return output;
  }
  return { name, outputs, run };
}

const resident = { resident: true };
const kept = { resident: true, kept: true };
const list = { list: true };

export const echo = toy("echo", { value: {} }, ({ value }) => ({ value }));

export const fail = toy("fail", { value: {} }, ({ code, message }) => {
  throw code ? new FarfieldError(code, message) : new TypeError(message);
});

/** Ends its thread, unless the file `once` says that it has done so before. */
export const die = toy("die", { value: {} }, ({ once }) => {
  if (once && existsSync(once)) return { value: "survived" };
  if (once) writeFileSync(once, "");
  return process.exit(7);
});

export const inspect = toy("inspect", { value: {} }, ({ values }) => ({
  value: {
    shared: values?.buffer instanceof SharedArrayBuffer,
    bufferBytes: values?.buffer.byteLength ?? 0,
    simd: process.env.FARFIELD_SIMD ?? null,
  },
}));

export const fill = toy("fill", { values: resident }, ({ length }, { allocate }) => ({
  values: allocate(Float64Array, length).fill(1),
}));

/** Allocates an array that it does not return. */
export const waste = toy("waste", { value: {} }, ({ length }, { allocate }) => ({
  value: allocate(Float64Array, length).fill(1).length,
}));

/** Gives many readers the same rows. */
export const broadcast = toy("broadcast", { copies: list }, ({ length, count }, { allocate }) => {
  const excerptOf = allocate(Float64Array, length).fill(1, 5);
  return { copies: new Array(count).fill({ excerptOf, ranges: Int32Array.of(0, 7, 9, length), width: 1 }) };
});

export const add = toy("add", { value: {} }, ({ values }) => ({ value: total(values) }));

export const impure = toy("impure", { values: kept, value: {} }, () => ({
  values: Float64Array.of(Math.random()),
  value: 0,
}));

// The rest have the shape of the fast multipole job: see toy-jobs.js.

export const survey = toy("survey", { points: resident, largest: {} }, ({ points }) => ({
  points,
  largest: points.reduce((largest, x) => Math.max(largest, x), 0),
}));

function slices(values, owners, parts) {
  return Array.from({ length: parts }, (_, p) => values.filter((_, i) => owners[i] === p));
}

export const scatter = toy("scatter", { owners: kept, slices: list }, ({ points, largest, parts }) => {
  const owners = Int32Array.from(points, (x) => Math.min(Math.floor((x / largest) * parts), parts - 1));
  return { owners, slices: slices(points, owners, parts) };
});

function join(pieces, allocate) {
  const joined = allocate(Float64Array, total(pieces.map((piece) => piece.length)));
  let end = 0;
  for (const piece of pieces) {
    joined.set(piece, end);
    end += piece.length;
  }
  return joined;
}

export const build = toy("build", { part: kept, count: {} }, ({ slices }, { allocate }) => {
  const points = join(slices, allocate);
  return { part: { points, counts: slices.map((slice) => slice.length) }, count: points.length };
});

export const deal = toy("deal", { slices: list }, ({ owners, charges, parts }) => ({
  slices: slices(charges, owners, parts),
}));

export const BORDER = 40;

export const upward = toy("upward", { moments: resident, border: {}, sum: {} }, (input, { allocate }) => {
  const moments = join(input.slices, allocate);
  input.part.points.forEach((x, i) => (moments[i] *= x));
  const ranges = Int32Array.of(0, Math.min(BORDER, moments.length));
  return { moments, border: { excerptOf: moments, ranges, width: 1 }, sum: total(moments) };
});

export const merge = toy("merge", { sum: {} }, ({ sums }) => ({ sum: total(sums) }));

export const downward = toy("downward", { slices: list }, ({ part, moments, border, sum }, { scratch }) => {
  const rows = scratch("border", BORDER);
  const near = total(rows.subarray(0, copyExcerpt(border, rows, 0)));
  const results = part.points.map((x, i) => x * sum + near - moments[i]);
  let end = 0;
  return { slices: part.counts.map((count) => results.subarray(end, (end += count))) };
});

export const collect = toy("collect", { results: {} }, ({ owners, slices }) => {
  const next = slices.map(() => 0);
  return { results: Float64Array.from(owners, (p) => slices[p][next[p]++]) };
});

const simple = [echo, fail, die, inspect, fill, waste, broadcast, add, impure];
export const toyTasks = [...simple, survey, scatter, build, deal, upward, merge, downward, collect];
