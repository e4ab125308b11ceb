// One small tilted system, as LAMMPS would write it.
export const origin = [-1, 2, 0.5];
export const edges = [
  [8, 0, 0],
  [-2, 4, 0],
  [1, 0.5, 16],
];
const place = (steps) =>
  origin.map((x, axis) => steps.reduce((sum, step, k) => sum + step * edges[k][axis], x));

export const atoms = [
  { type: 1, element: "O", q: -1, scaled: [0.25, 0.5, 0.125], flags: [0, 0, 0] },
  { type: 2, element: "H", q: 0.5, scaled: [0.875, 0.25, 0.5], flags: [-1, 0, 2] },
  { type: 2, element: "H", q: 0.5, scaled: [0.5, 0.75, 0.75], flags: [0, 1, 0] },
].map(({ scaled, flags, ...atom }, index) => {
  const whole = scaled.map((step, k) => step + flags[k]);
  const triples = { "": place(scaled), s: scaled, u: place(whole), su: whole };
  const coordinates = ["x", "y", "z"].flatMap((axis, k) => [
    [`i${axis}`, flags[k]],
    ...Object.entries(triples).map(([form, values]) => [axis + form, values[k]]),
  ]);
  return { ...atom, id: index + 1, mol: 7, ...Object.fromEntries(coordinates) };
});

/** The values of these columns, atom after atom. */
export const columnsOf = (names) => atoms.flatMap((atom) => names.split(" ").map((name) => atom[name]));

const linesOf = (names) =>
  atoms
    .map((atom) =>
      names
        .split(" ")
        .map((name) => atom[name] ?? name)
        .join(" "),
    )
    .join("\n");

const tilted = "-1 7 xlo xhi\n2 6 ylo yhi\n0.5 16.5 zlo zhi\n-2 1 0.5 xy xz yz";

/** A word of `names` that is no column stands for itself. */
export function dataFile(
  names,
  title = "Atoms",
  { box = tilted, before = "Masses\n\n1 15.999 # O\n2 1.008 # H" } = {},
) {
  return `Water\n\n3 atoms\n2 atom types\n\n${box}\n\n${before}\n\n${title}\n\n${linesOf(names)}\n\nVelocities\n\n1 0 0 0\n`;
}

export function dumpFile(names, box = "xy xz yz pp pp ff\n-3 8 -2\n2 6.5 1\n0.5 16.5 0.5") {
  return `ITEM: TIMESTEP\n100\nITEM: NUMBER OF ATOMS\n3\nITEM: BOX BOUNDS ${box}\nITEM: ATOMS ${names}\n${linesOf(names)}\n`;
}
