const insertions = [
  ..."\"'#,;:\t\n\r -+.eD09()[]{}\0",
  "99999999999",
  "nan",
  "\ufeff",
  "ATOM",
  "MODEL\n",
  "1e999",
];

/** The bytes with one seeded change: of a byte, or an insertion, a cut or a repeat. */
export function mutate(bytes, random) {
  const below = (count) => Math.floor(random() * count);
  const at = below(bytes.length);
  const insertion = Buffer.from(insertions[below(insertions.length)]);
  const [middle, resume] = [
    [Buffer.of(below(256)), at + 1],
    [insertion, at],
    [insertion, at + insertion.length],
    [Buffer.of(), at + below(20)],
    [Buffer.of(), bytes.length],
    [bytes.subarray(at, at + below(60)), at],
  ][below(6)];
  return Buffer.concat([bytes.subarray(0, at), middle, bytes.subarray(resume)]);
}
