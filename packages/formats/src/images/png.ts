// The one kind of PNG that charts embed. Our renderer takes no pixels, and zlib does all the work.
import { deflateSync } from "node:zlib";
import { crc32 } from "../zip/records.js";

const SIGNATURE = Buffer.from("\x89PNG\r\n\x1a\n", "latin1");
const BITS = 8;
const INDEXED_COLOR = 3;

export interface IndexedImage {
  readonly width: number;
  readonly height: number;
  /** Red, green and blue of up to 256 colours. */
  readonly palette: Uint8Array;
  /** A place in the palette for each pixel, row by row from the top. */
  readonly pixels: Uint8Array;
}

function word(value: number): Buffer {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32BE(value);
  return bytes;
}

function chunk(type: string, ...data: Uint8Array[]): Buffer {
  const body = Buffer.concat([Buffer.from(type), ...data]);
  return Buffer.concat([word(body.length - type.length), body, word(crc32(body))]);
}

export function encodePng({ width, height, palette, pixels }: IndexedImage): Buffer {
  // Each row starts with its filter, where 0 is none.
  const rows = new Uint8Array((width + 1) * height);
  for (let y = 0; y < height; y++) rows.set(pixels.subarray(y * width, (y + 1) * width), y * (width + 1) + 1);
  return Buffer.concat([
    SIGNATURE,
    chunk("IHDR", word(width), word(height), Uint8Array.of(BITS, INDEXED_COLOR, 0, 0, 0)),
    chunk("PLTE", palette),
    chunk("IDAT", deflateSync(rows)),
    chunk("IEND"),
  ]);
}
