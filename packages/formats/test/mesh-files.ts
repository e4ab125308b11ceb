// One tetrahedron, in every form of mesh file.
export const vertices = [
  [0, 0, 0],
  [1.5, 0, 0],
  [0, 2.25, 0],
  [0, 0, -3],
];
export const faces = [
  [0, 1, 2],
  [0, 3, 1],
  [0, 2, 3],
  [1, 3, 2],
];

export function textStl() {
  const loopOf = (face) => face.map((v) => `      vertex ${vertices[v].join(" ")}\n`).join("");
  const facets = faces.map(
    (face) => `  facet normal 0 0 0\n    outer loop\n${loopOf(face)}    endloop\n  endfacet\n`,
  );
  return `solid a\n${facets.join("")}endsolid a\n`;
}

export function binaryStl(count = faces.length) {
  const bytes = Buffer.alloc(84 + 50 * faces.length);
  bytes.write("solid, though binary\n".padEnd(80));
  bytes.writeUInt32LE(count, 80);
  faces.forEach((face, t) =>
    face.flatMap((v) => vertices[v]).forEach((x, k) => bytes.writeFloatLE(x, 96 + 50 * t + 4 * k)),
  );
  return bytes;
}

export function obj(corner = (v) => `${v + 1}`) {
  const lines = [
    ...vertices.map((v) => `v ${v.join(" ")}`),
    ...faces.map((face) => `f ${face.map(corner).join(" ")}`),
  ];
  return `${lines.join("\n")}\n`;
}

/** Nodes have the tags 10, 20, … Each block of elements is a type and its lists of vertices. */
export function gmsh({
  version,
  binary = false,
  little = true,
  blocks = [
    [1, [[0, 1]]],
    [2, faces],
  ],
}) {
  const parts: Buffer[] = [];
  const text = (line) => parts.push(Buffer.from(line));
  const writer =
    (bytes, method, convert = (x) => x) =>
    (...values) => {
      if (!binary) return text(`${values.join(" ")}\n`);
      const view = new DataView(new ArrayBuffer(bytes * values.length));
      values.forEach((x, k) => view[method](bytes * k, convert(x), little));
      parts.push(Buffer.from(view.buffer));
    };
  const [int, size, real] = [
    writer(4, "setInt32"),
    writer(8, "setBigUint64", BigInt),
    writer(8, "setFloat64"),
  ];
  const tagOf = (v) => 10 * (v + 1);
  const total = blocks.flatMap(([, elements]) => elements).length;

  text(`$MeshFormat\n${version} ${Number(binary)} 8\n`);
  if (binary) int(1);
  text('\n$EndMeshFormat\n$PhysicalNames\n1\n2 1 "$Nodes"\n$EndPhysicalNames\n$Nodes\n');
  if (version < 4) {
    text("4\n");
    vertices.forEach((point, v) => [int(tagOf(v)), real(...point)]);
  } else {
    size(1, 4, 10, 40);
    int(2, 1, 0);
    size(4, 10, 20, 30, 40);
    real(...vertices.flat());
  }
  text("\n$EndNodes\n$Elements\n");
  if (version < 4) text(`${total}\n`);
  else size(blocks.length, total, 1, total);
  for (const [type, elements] of blocks) {
    if (version > 4) {
      int(2, 1, type);
      size(elements.length, ...elements.flatMap((element, e) => [e + 1, ...element.map(tagOf)]));
      continue;
    }
    if (binary) int(type, elements.length, 2);
    elements.forEach((element, e) => int(e + 1, ...(binary ? [] : [type, 2]), 0, 1, ...element.map(tagOf)));
  }
  text("\n$EndElements\n");
  return Buffer.concat(parts);
}
