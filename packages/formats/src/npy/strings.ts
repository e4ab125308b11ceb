import { invalidFile } from "../messages.js";
import type { NamedArray } from "./archive.js";
import type { NpyArray } from "./array.js";

const LAST_CODE_POINT = 0x10ffff;

/** One string, or a list of them, as NumPy stores `str`: code points, padded with zeros to one length. */
export function stringArray(name: string, texts: string | readonly string[]): NamedArray {
  const list = [texts].flat().map((text) => Array.from(text, (character) => character.codePointAt(0) ?? 0));
  const length = list.reduce((most, points) => Math.max(most, points.length), 1);
  const data = new Uint32Array(list.length * length);
  list.forEach((points, k) => data.set(points, k * length));
  return { name, shape: typeof texts === "string" ? [] : [list.length], type: `U${length}`, data };
}

/** The strings of an array that {@link stringArray} could have made. */
export function readStrings({ path, header, readAt }: NpyArray): string[] {
  const { scalar } = header.fields[0];
  if (header.structured || !scalar.code.includes("U") || scalar.bytes === 0) {
    throw invalidFile(path, "is not a list of strings");
  }
  const bytes = Buffer.alloc(header.dataBytes);
  readAt(bytes, 0);
  const texts = new Array<string>(bytes.length / scalar.bytes).fill("");
  for (let at = 0; at < bytes.length; at += 4) {
    const point = scalar.littleEndian ? bytes.readUInt32LE(at) : bytes.readUInt32BE(at);
    if (point > LAST_CODE_POINT) throw invalidFile(path, "holds a string that is not Unicode");
    if (point > 0) texts[Math.floor(at / scalar.bytes)] += String.fromCodePoint(point);
  }
  return texts;
}

/** The ASCII text of an array that holds one short string, of bytes or of Unicode. */
export function readWord({ path, header, readAt }: NpyArray): string {
  const LONGEST = 1024;
  const isText = !header.structured && /[SU]/.test(header.fields[0].scalar.code);
  if (!isText || header.dataBytes > LONGEST) throw invalidFile(path, "is not a short string");
  const bytes = Buffer.alloc(header.dataBytes);
  readAt(bytes, 0);
  return bytes.toString("latin1").replaceAll("\0", "");
}
