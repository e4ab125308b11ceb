let viewed: Uint8Array | undefined;
let view: DataView = new DataView(new ArrayBuffer(0));

/** A view that reads and writes `bytes` four at a time. The last is kept, as one chunk holds many numbers. */
export function wordsOf(bytes: Uint8Array): DataView {
  if (bytes !== viewed) {
    viewed = bytes;
    view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  }
  return view;
}

/** The number that a little-endian word of four ASCII digits spells, or -1 if it holds another byte. */
export function fourDigits(word: number): number {
  const digits = word ^ 0x30303030;
  // Adding 6 carries into the upper half of each byte that is above 9.
  if ((((digits + 0x06060606) | digits) & 0xf0f0f0f0) !== 0) return -1;
  const pairs = (Math.imul(digits, 10) + (digits >> 8)) & 0x00ff00ff;
  return (pairs & 0xff) * 100 + (pairs >> 16);
}

/** The inverse of {@link fourDigits}. */
export function spellFourDigits(value: number): number {
  // Both products divide exactly within their ranges: by 100 below 10000, and by 10 below 100.
  const hundreds = Math.imul(value, 5243) >> 19;
  const pairs = hundreds | ((value - Math.imul(hundreds, 100)) << 16);
  const tens = (Math.imul(pairs, 103) >> 10) & 0x000f000f;
  return tens | ((pairs - Math.imul(tens, 10)) << 8) | 0x30303030;
}

/** Skips whole words that hold no `separator` and nothing below "$", so no blank, quote or "#". */
export function skipPlainWords(words: DataView, begin: number, end: number, separator: number): number {
  const separators = Math.imul(separator, 0x01010101);
  let at = begin;
  for (; at + 4 <= end; at += 4) {
    const word = words.getInt32(at, true);
    const differences = word ^ separators;
    // Subtracting from a smaller byte sets its top bit.
    const borrows = ((word - 0x24242424) & ~word) | ((differences - 0x01010101) & ~differences);
    if ((borrows & 0x80808080) !== 0) break;
  }
  return at;
}
