import fc from "fast-check";
import { expect, test } from "vitest";
import { isIntact, packBlob, reservePlain } from "../src/cluster/store/blob.js";
import { ByteReader, decode, encode, standInForRead } from "../src/cluster/protocol/codec.js";

const { value } = fc.letrec((tie) => ({
  value: fc.oneof(
    fc.double(),
    fc.maxSafeInteger(),
    fc.constantFrom(-0, null, true, false),
    fc.string(),
    fc.float64Array(),
    fc.int32Array(),
    fc.uint32Array(),
    fc.uint8Array().map((bytes) => bytes.subarray(1)),
    fc.array(tie("value"), { maxLength: 4 }),
    fc.record({ a: tie("value"), b: tie("value") }, { noNullPrototype: true }),
  ),
}));

function pack(values) {
  const { parts, pieces } = packBlob("0-0", values.map(encode), reservePlain, 0);
  return { bytes: parts[0], pieces };
}

test("each value of a blob comes back alone as it was, and a flipped bit shows", () => {
  const property = fc.property(fc.array(value, { maxLength: 3 }), fc.nat(), (values, flip) => {
    const blob = pack(values);
    for (const [index, { span, checksum }] of blob.pieces.entries()) {
      const bytes = blob.bytes.slice(span.offset, span.offset + span.length);
      expect(isIntact(bytes, checksum)).toBe(true);
      expect(decode(bytes)).toEqual(values[index]);
      bytes[flip % bytes.length] ^= 1 << (flip % 8);
      expect(isIntact(bytes, checksum)).toBe(false);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test("a blob with no room to be copied to has the same bytes and pieces", () => {
  const property = fc.property(fc.array(value, { maxLength: 3 }), (values) => {
    const { bytes, pieces } = pack(values);
    const loose = packBlob("0-0", values.map(encode), () => undefined, 0);
    expect(loose.pieces).toEqual(pieces);
    const reader = new ByteReader(loose.parts);
    for (let at = 3; at + 13 <= bytes?.length; at += 17) {
      expect([...reader.read(at, 13)]).toEqual([...bytes.subarray(at, at + 13)]);
    }
  });
  fc.assert(property, { seed: 2, numRuns: 50 });
});

test("arrays are decoded as views, and stand-ins as the values read", () => {
  const { bytes } = pack([{ own: Float64Array.of(1), read: [standInForRead(1), standInForRead(0)] }]);
  const decoded = decode(bytes, [null, "second"]);
  expect(decoded).toEqual({ own: Float64Array.of(1), read: ["second", null] });
  expect(decoded.own.buffer).toBe(bytes.buffer);
});

test("an excerpt comes back with its rows and nothing else", () => {
  const excerptOf = Float64Array.from({ length: 12 }, (_, i) => i);
  const { bytes } = pack([{ excerptOf, ranges: Int32Array.of(4, 6, 2, 2, 0, 1), width: 2 }]);
  expect(decode(bytes)).toEqual({
    excerptOf: Float64Array.of(8, 9, 10, 11, 0, 1),
    ranges: Int32Array.of(0, 3),
    width: 2,
  });
});

test("tiny values stay out of the blob, and an array of another type is refused", () => {
  const { parts, pieces } = packBlob(
    "0-0",
    [new Float64Array(), new Float64Array(100)].map(encode),
    reservePlain,
  );
  expect(pieces.map(({ span }) => span?.length)).toEqual([undefined, parts[0].length]);
  expect(() => encode(new Float32Array(1))).toThrow("a Float32Array cannot be sent");
});
