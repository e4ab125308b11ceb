/** The time and the arithmetic of each operator in a sum of potentials and gradients of charges. */
import {
  coulomb,
  mathematicsOf,
  operationCounts,
  type InlineKernel,
  type Operators,
  type PairList,
  type PointGroups,
  type WaveList,
} from "@farfield/expansions/internal";

export interface OperatorWork {
  seconds: number;
  /** Additions and multiplications. */
  operations: number;
}

function pairsIn({ blocks, starts, ranges }: PairList): number {
  let pairs = 0;
  for (let b = 0; 2 * b < blocks.length; b++) {
    for (let r = starts[b]; r < starts[b + 1]; r++) {
      pairs += (blocks[2 * b + 1] - blocks[2 * b]) * (ranges[2 * r + 1] - ranges[2 * r]);
    }
  }
  return pairs;
}

function pointsIn({ groups }: PointGroups): number {
  let points = 0;
  for (let g = 0; g < groups.length; g += 3) points += groups[g + 1] - groups[g];
  return points;
}

/** Coulomb's kernel, with operators that add their work to `work`, by phase. */
export function meteredKernel(work: Record<string, OperatorWork>): InlineKernel {
  function metered<List, Tables extends unknown[]>(
    phase: string,
    operator: (list: List, ...tables: Tables) => void,
    operationsIn: (list: List) => number,
  ): typeof operator {
    return (list, ...tables) => {
      const total = (work[phase] ??= { seconds: 0, operations: 0 });
      const start = performance.now();
      operator(list, ...tables);
      total.seconds += (performance.now() - start) / 1000;
      total.operations += operationsIn(list);
    };
  }

  function meterAll(plain: Operators<WaveList>, order: number): Operators<WaveList> {
    const each = operationCounts(order);
    const [atPoints, between] = ["forming and evaluating expansions", "translations between levels"];
    return {
      rowSize: plain.rowSize,
      p2p: metered(
        "near pairs",
        plain.p2p.bind(plain),
        (list) => pairsIn(list) * (list.mutual ? each.mutualPair : each.pair),
      ),
      p2m: metered(atPoints, plain.p2m.bind(plain), (groups) => pointsIn(groups) * each.moments),
      p2l: metered(atPoints, plain.p2l.bind(plain), (groups) => pointsIn(groups) * each.moments),
      m2p: metered(atPoints, plain.m2p.bind(plain), (groups) => pointsIn(groups) * each.values),
      l2p: metered(atPoints, plain.l2p.bind(plain), (groups) => pointsIn(groups) * each.values),
      m2m: metered(between, plain.m2m.bind(plain), ({ children }) => children.length * each.translation),
      l2l: metered(between, plain.l2l.bind(plain), ({ children }) => children.length * each.translation),
      m2l: metered("multipole to local", plain.m2l.bind(plain), ({ direction, sources, targets, terms }) => {
        const conversions = (sources.length + targets.length) * each.conversions[direction];
        return conversions + (terms.length / 2) * each.shift;
      }),
    };
  }

  const mathematics = mathematicsOf(coulomb());
  return {
    name: "metered",
    mathematics: {
      ...mathematics,
      operators: (options, context) => meterAll(mathematics.operators(options, context), options.order),
    },
  };
}
