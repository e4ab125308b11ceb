// The columns of the Atoms section of a LAMMPS data file, which its atom style decides.
import { checkChoice } from "@farfield/core/internal";
import { counted, invalidFile } from "../../messages.js";

/** The columns after the id, by the names of a dump. "..." stands for as many more as the line has. */
const STYLES = new Map(
  Object.entries({
    angle: "mol type x y z",
    atomic: "type x y z",
    body: "type bodyflag mass x y z",
    bond: "mol type x y z",
    "bpm/sphere": "mol type diameter density x y z",
    charge: "type q x y z",
    dipole: "type q x y z mux muy muz",
    dpd: "type theta x y z",
    edpd: "type temperature cv x y z",
    electron: "type q spin eradius x y z",
    ellipsoid: "type ellipsoidflag density x y z",
    full: "mol type q x y z",
    hybrid: "type x y z ...",
    line: "mol type lineflag density x y z",
    mdpd: "type rho x y z",
    molecular: "mol type x y z",
    peri: "type volume density x y z",
    smd: "type mol volume mass kradius cradius x0 y0 z0 x y z",
    sph: "type rho esph cv x y z",
    sphere: "type diameter density x y z",
    spin: "type x y z spx spy spz sp",
    tdpd: "type x y z ...",
    template: "type mol template-index template-atom x y z",
    tri: "mol type triangleflag density x y z",
    wavepacket: "type q spin eradius etag cs_re cs_im x y z",
  }),
);

const FLAGS = ["ix", "iy", "iz"];

export const checkStyle = (style: string): string => checkChoice("--atom-style", style, [...STYLES.keys()]);

/** The style in the comment of "Atoms # full", where an accelerator may have added its suffix. */
export function statedStyle(comment: string): string | undefined {
  const style = comment
    .trim()
    .split(/\s/)[0]
    .toLowerCase()
    .replace(/\/(?:kk|omp|gpu|intel|opt)\b.*/, "");
  return STYLES.has(style) ? style : undefined;
}

/** The names of the `width` fields of an atom. */
export function columnsOfStyle(place: string, style: string, width: number): string[] {
  const names = `id ${STYLES.get(style)}`.split(" ");
  if (names.at(-1) === "...") {
    const length = Math.max(width, names.length - 1);
    return Array.from({ length }, (_, k) => (k < names.length - 1 ? names[k] : `column ${k + 1}`));
  }
  if (width === names.length) return names;
  if (width === names.length + FLAGS.length) return [...names, ...FLAGS];
  const expected = `${names.length} for the atom style ${style} (${names.join(" ")}), or 3 more with image flags`;
  throw invalidFile(place, `has ${counted(width, "field")}; expected ${expected}`);
}

/** What the rest of a file tells of its style. */
export interface StyleClues {
  readonly hasBonds: boolean;
  readonly isType: (word: string) => boolean;
}

/** The one common style that the `first` atom fits. */
export function guessStyle(
  place: string,
  first: readonly string[],
  { hasBonds, isType }: StyleClues,
): string {
  const fitting = ["atomic", "charge", "molecular", "full", "dipole"].filter((style) => {
    const names = `id ${STYLES.get(style)}`.split(" ");
    const flags = first.slice(names.length);
    const hasWidth = [names.length, names.length + FLAGS.length].includes(first.length);
    const fitsBonds = !hasBonds || names.includes("mol");
    return (
      hasWidth &&
      fitsBonds &&
      isType(first[names.indexOf("type")]) &&
      flags.every((flag) => /^[+-]?\d+$/.test(flag))
    );
  });
  if (fitting.length === 1) return fitting[0];
  const problem =
    fitting.length > 1 ? `fits the atom styles ${fitting.join(" and ")}` : "fits no common atom style";
  throw invalidFile(
    place,
    `${problem}, and the file names none; give it, as in --atom-style ${fitting[0] ?? "full"}`,
  );
}
