// Seeded damage to all that the runtime parses: a worker's messages, the values in them, and traces.
import { readFileSync } from "node:fs";
import { FarfieldError } from "@farfield/core";
import fc from "fast-check";
import { expect, test } from "vitest";
import { decode, encode } from "../src/cluster/protocol/codec.js";
import { vet } from "../src/cluster/worker/message-handler.js";
import { isTypedArray, mapParts } from "../src/memory/values.js";
import { decodeTrace, predict } from "../src/trace/index.js";
import { damaged } from "./support/damage.js";

const runs = { seed: 1, numRuns: process.env.FARFIELD_TEST === "full" ? 1500 : 200 };

const run = "0123456789ab";
const piece = { checksum: "", span: { blob: "0-0", offset: 0, length: 8 } };
const order = {
  ...{ protocol: 1, kind: "order", id: "x", run, replyTo: run, call: 0, fingerprint: "", expirySeconds: 1 },
  ...{ build: "toy", instructionSet: "js", task: "echo", input: piece, reads: piece, journaled: false },
};
const release = { protocol: 1, kind: "release", run, orders: ["x"], values: ["y"] };

test.each([order, release])("a damaged $kind is refused with a reason, or is safe to act on", (message) => {
  const abilities = { build: "toy", instructionSets: ["js"], taskNames: ["echo"] };
  expect(vet(message, abilities)).toEqual(message);
  const property = fc.property(damaged(message), (data) => {
    const found = vet(data, abilities);
    if (typeof found === "string") return void expect(found).toMatch(/^(it|the message) /);
    expect(found.run).toBe(run);
    if (found.kind === "release") return;
    expect(found.task).toBe("echo");
    for (const { span } of [found.input, found.reads].filter(({ span }) => span)) {
      expect(span.blob).not.toContain("/");
      expect(span.length).toBeLessThanOrEqual(2 ** 32);
    }
  });
  fc.assert(property, runs);
});

test("a damaged value is refused, or has no array beyond its own bytes", () => {
  const whole = Buffer.concat(
    encode({ x: Float64Array.of(1, 2), list: [Int32Array.of(3), "text", -0, null] }),
  );
  // The second kind are the heads of MessagePack's longest arrays, maps and strings.
  const patches = fc.oneof(
    fc.uint8Array({ minLength: 1, maxLength: 3 }),
    fc.constantFrom(0xdd, 0xdf, 0xdb, 0xc6).map((head) => Uint8Array.of(head, 255, 255, 255, 255)),
  );
  const property = fc.property(fc.integer({ min: 0, max: whole.length - 5 }), patches, (at, patch) => {
    const bytes = new Uint8Array(4096).subarray(0, whole.length);
    bytes.set(whole);
    bytes.set(patch, at);
    let value;
    try {
      value = decode(bytes);
    } catch (error) {
      return void expect(error).toBeInstanceOf(Error);
    }
    mapParts(value, (part) => {
      if (isTypedArray(part) && part.buffer === bytes.buffer)
        expect(part.byteOffset + part.byteLength).toBeLessThanOrEqual(bytes.length);
    });
  });
  fc.assert(property, { ...runs, numRuns: 5 * runs.numRuns });
});

test("a damaged trace is refused by its name, or gives a finite prediction", () => {
  const fixture = new URL("../../../test/fixtures/trace-format-1.json", import.meta.url);
  const { otherData } = JSON.parse(readFileSync(fixture, "utf8"));
  const hardware = { workers: 3, networkSpeed: 1e9, store: "redis", storeSpeed: 1e9 };
  const property = fc.property(damaged({ otherData }), (data) => {
    let recording;
    try {
      recording = decodeTrace(JSON.stringify(data ?? null), "t.json");
    } catch (error) {
      expect(error).toBeInstanceOf(FarfieldError);
      return void expect(error.message).toContain("t.json");
    }
    expect(predict(recording, hardware).seconds).toBeLessThan(Infinity);
  });
  fc.assert(property, runs);
});
