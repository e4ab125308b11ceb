import { checkCount, limits } from "../limits.js";
import { atLine, invalidFile, quote, quoteAll } from "../messages.js";
import type { Layout } from "../table/layout.js";
import { readTable, type RowReader } from "../table/read-table.js";
import { isComment } from "../text/comments.js";
import type { Text } from "../text/decode.js";
import type { Fields } from "../text/fields.js";
import { lineText, type Line } from "../text/lines.js";
import { isNumberLike, type NumberReader } from "../text/number-reader.js";
import { plainName } from "../text/plain-name.js";
import type { Row } from "./rows.js";

const names = {
  x: /^(?:x|xc|xcoord(?:inate)?|xpos(?:ition)?|posx|points0)$/,
  y: /^(?:y|yc|ycoord(?:inate)?|ypos(?:ition)?|posy|points1)$/,
  z: /^z$/,
  label: /^(?:curve|loop|ring|contour|component|part)(?:id|index|number)?$/,
};

/** "NACA 0012" has the fields of a row, and one of them is a number. */
function isAirfoilName(line: Line): boolean {
  const words = lineText(line)
    .split(/[\s,;"]+/)
    .filter(Boolean);
  if (isComment(line) || words.length === 0 || isNumberLike(words[0]) || !/^\p{L}/u.test(words[0]))
    return false;
  return /naca/i.test(words[0]) || words.filter(isNumberLike).length === 1;
}

interface Columns {
  readonly x: number;
  readonly y: number;
  /** A third coordinate, which must not vary. */
  readonly z?: number;
  readonly label?: number;
}

function chooseColumns(path: string, { header, numeric }: Layout): Columns {
  const plain = header?.names.map(plainName) ?? [];
  const [x, y, z, label] = Object.values(names).map((pattern) => {
    const found = plain.flatMap((name, column) => (pattern.test(name) ? [column] : []));
    if (found.length < 2) return found.at(0);
    throw invalidFile(
      path,
      `columns ${found[0] + 1} and ${found[1] + 1} are both named ${quote(plain[found[0]])}`,
    );
  });
  if (x !== undefined && y !== undefined) return { x, y, z, label };
  // A section of a wing is often given in x and z.
  if (x !== undefined && z !== undefined) return { x, y: z, label };
  const columns = numeric.filter((column) => column !== label);
  if (columns.length === 2 || columns.length === 3)
    return { x: columns[0], y: columns[1], z: columns.at(2), label };
  const found = header
    ? `the columns ${quoteAll(header.names)}`
    : `numbers in ${columns.length} of its columns`;
  throw invalidFile(path, `has ${found}; expected two columns, or names with x and y among them`);
}

/** Curves are short, so there is no fast path. */
class PointRows implements RowReader {
  readonly rows: Row[] = [];
  private readonly columns: Columns;
  private afterGap = false;
  private height: number | undefined;

  constructor(
    private readonly path: string,
    layout: Layout,
    private readonly numbers: NumberReader,
  ) {
    this.columns = chooseColumns(path, layout);
  }

  add(fields: Fields): void {
    const { columns, numbers, afterGap } = this;
    const [x, y] = [numbers.read(fields, columns.x, "x"), numbers.read(fields, columns.y, "y")];
    if (columns.z !== undefined) this.checkFlat(fields, columns.z);
    checkCount(this.path, this.rows.length + 1, "points", limits.polygonPoints);
    this.rows.push({
      x,
      y,
      afterGap,
      label: columns.label === undefined ? undefined : fields.text(columns.label),
    });
    this.afterGap = false;
  }

  skipEmpty(): void {
    this.afterGap = true;
  }

  private checkFlat(fields: Fields, column: number): void {
    const z = this.numbers.read(fields, column, "z");
    if (z === (this.height ??= z)) return;
    const found = `column ${column + 1} is ${z}, but ${this.height} above`;
    const advice = 'If it is no z, name the columns, with "x" and "y" for the coordinates';
    throw invalidFile(
      atLine(this.path, fields.line),
      `${found}; expected a curve in a plane of one z. ${advice}`,
    );
  }
}

export async function readPointTable(text: Text): Promise<{ rows: Row[]; notes: string[] }> {
  const skipped: string[] = [];
  function isTitle(line: Line): boolean {
    if (!isAirfoilName(line)) return false;
    skipped.push(`${text.path}: skipped line 1 (${quote(lineText(line))}) above the rows`);
    return true;
  }
  const { reader, notes } = await readTable(text, {
    knows: (name) => Object.values(names).some((pattern) => pattern.test(plainName(name))),
    isTitle,
    start: (layout, numbers) => new PointRows(text.path, layout, numbers),
  });
  return { rows: reader.rows, notes: [...skipped, ...notes] };
}
