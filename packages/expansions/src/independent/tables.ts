// The set-up of one level: the first nodes that reproduce the kernel on points that played no part in choosing them.
import { FarfieldError } from "@farfield/core";
import { norm2, product } from "@farfield/linalg/internal";
import type { Points } from "../operators.js";
import { mostNodes, type Compression, type LevelTable, type Nodes, type Way } from "./basis.js";
import { countOf, kernelMatrix } from "./point-kernel.js";
import type { Sampler } from "./sampler.js";

const TEST_POINTS = 128;
/** The transfers' errors are spread evenly, while the test is dense where those of the nodes are worst. */
const TRANSFER_SHARE = 0.15;

/** The root mean square of the entries' errors, on a new sample. */
function errorOf(compression: Compression, sampler: Sampler, way: Way, nodes: Nodes): number {
  const { kernel, shape } = sampler;
  const { targets, sources } = sampler.sample(way, TEST_POINTS);
  const errors = kernelMatrix(kernel, targets, sources);
  if (countOf(nodes, kernel.dim) > 0) {
    const basis = compression.basisOf(kernel, shape, way, nodes);
    const left = way === "outgoing" ? kernelMatrix(kernel, targets, nodes) : basis.matrixOf(targets);
    const right = way === "outgoing" ? basis.matrixOf(sources) : kernelMatrix(kernel, nodes, sources);
    basis.solve(right);
    product(errors, left, right, { alpha: -1, beta: 1 });
  }
  return norm2(errors.data) / TEST_POINTS;
}

function chooseNodes(compression: Compression, sampler: Sampler, way: Way): Nodes {
  const { kernel, side, tolerance } = sampler;
  for (const nodes of compression.candidates(sampler, way)) {
    if (errorOf(compression, sampler, way, nodes) <= compression.leeway * tolerance) return nodes;
  }
  const found = `the kernel ${kernel.name} does not compress to ${tolerance.toPrecision(1)}, as eps needs, in boxes of side ${side.toPrecision(2)}`;
  const expected = `a larger eps, the method "direct", or a kernel that is smooth away from 0 and does not oscillate much`;
  throw new FarfieldError(
    "UNREACHABLE_TOLERANCE",
    `${found} (the limit is about ${mostNodes(kernel)} terms); expected ${expected}`,
  );
}

export function tabulateLevel(compression: Compression, sampler: Sampler): LevelTable {
  return {
    outgoing: chooseNodes(compression, sampler, "outgoing"),
    incoming: chooseNodes(compression, sampler, "incoming"),
    allowed: TRANSFER_SHARE * sampler.tolerance * sampler.nearSize,
  };
}

/** The table of boxes `side` times as wide, for a kernel of that degree. The proxies' weights keep the factors right. */
export function rescaleTable(
  { outgoing, incoming, allowed }: LevelTable,
  side: number,
  degree: number,
): LevelTable {
  const gain = side ** degree;
  const rescale = ({ positions, values }: Points, weight: number): Points => ({
    positions: positions.map((x) => x * side),
    values: values.map((value) => value * weight),
  });
  const [scaledOut, scaledIn] = [outgoing, incoming].map((nodes) => ({
    ...rescale(nodes, 1),
    proxies: rescale(nodes.proxies, 1 / gain),
    factors: nodes.factors,
  }));
  return { outgoing: scaledOut, incoming: scaledIn, allowed: allowed * gain };
}
