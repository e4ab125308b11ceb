// The list V of a box has up to 189 members. Cheng, Greengard and Rokhlin (1999) sort them into six
// directions, along which plane waves travel. Waves of siblings can then be summed before they travel, and
// parted after they arrive, which leaves about 40 shifts a box (their remark 3.10).
//
// The last axis takes every pair that is separated along it, and each earlier axis takes what is left. So
// for waves along one axis, the earlier axes are "wide": all siblings along them share their partners, and
// merge. The later axes are "narrow": partners lie within one box, and siblings stay apart. Along the
// waves a family has a rear and a front layer. The rear layer of targets hears the rear layer of the family
// behind it, and the front layer hears both.
import { memoize } from "@farfield/core/internal";

/** Each shift in sides of a box: along the axes that follow the waves' own, cyclically, then along the waves. */
export function waveShifts(dim: number): number[][] {
  return Array.from({ length: 3 * 5 ** (dim - 1) }, (_, shift) =>
    Array.from({ length: dim }, (_, k) => (Math.floor(shift / 5 ** k) % 5) - (k < dim - 1 ? 2 : 0)),
  );
}

/** Siblings that merge. The group is centred on, and named after, its octant with no wide bit set. */
export interface Group {
  readonly name: number;
  /** For a group in the front layer, the one behind it; otherwise -1. */
  readonly rear: number;
  /** Pairs of an octant and its offset from the centre. An offset is what a shift adds to its index. */
  readonly members: Int32Array;
  /** The groups that it hears, as triples: the slot of their family around its own, their name, the offset. */
  readonly partners: Int32Array;
}

/** For each octant of a family, the group that it is in. */
export const groupsFor = memoize(12, (dim: number, direction: number): Group[] => {
  const axis = direction >> 1;
  const isDown = direction & 1;
  const stride = (other: number): number => 5 ** ((other - axis - 1 + dim) % dim);

  return Array.from({ length: 1 << dim }, (_, octant) => {
    const name = (octant >> axis) << axis;
    let members = [[name, 0]];
    let partners = [[isDown * 2 * 3 ** axis, name & (1 << axis), 2 * stride(axis)]];
    for (let k = 0; k < dim; k++) {
      if (k === axis) continue;
      if (k < axis) members = members.flatMap((low) => [low, [low[0] | (1 << k), low[1] + stride(k)]]);
      const own = (name >> k) & 1;
      const positions = k < axis ? [-2, 0, 2] : [own - 1, own, own + 1];
      partners = partners.flatMap(([slot, group, offset]) =>
        positions.map((position) => [
          slot + ((position >> 1) + 1) * 3 ** k,
          group | ((position & 1) << k),
          offset + (own - position) * stride(k),
        ]),
      );
    }
    const rear = ((name >> axis) & 1) === isDown ? -1 : name ^ (1 << axis);
    return { name, rear, members: new Int32Array(members.flat()), partners: new Int32Array(partners.flat()) };
  });
});
