// Arrays of indices.
import { positionsByKey, type Lists, type TaskContext } from "@farfield/core/internal";

/** A work buffer of integers, with arbitrary contents. */
export function scratchIndices({ scratch }: TaskContext, name: string, length: number): Int32Array {
  const { buffer, byteOffset } = scratch(name, Math.ceil(length / 2));
  return new Int32Array(buffer, byteOffset, length);
}

/** The position of each item in a permutation. */
export function inversePermutation(order: Int32Array): Int32Array {
  const position = new Int32Array(order.length);
  for (let k = 0; k < order.length; k++) position[order[k]] = k;
  return position;
}

export function isPermutation(order: Int32Array): boolean {
  const position = inversePermutation(order);
  return order.every((index, k) => position[index] === k);
}

/** `values[indices[k]]` for each k. An index of -1 gives -1. */
export function pick(values: Int32Array, indices: Int32Array): Int32Array {
  const picked = new Int32Array(indices.length);
  for (let k = 0; k < indices.length; k++) picked[k] = indices[k] < 0 ? -1 : values[indices[k]];
  return picked;
}

/** `positionsByKey` that leaves out the items of group -1. */
export function groupMembers(groupOf: Int32Array, count: number): Lists {
  const keys = new Int32Array(groupOf.length);
  for (let item = 0; item < keys.length; item++) keys[item] = groupOf[item] < 0 ? count : groupOf[item];
  const { starts, items } = positionsByKey(keys, count + 1);
  return { starts: starts.subarray(0, count + 1), items: items.slice(0, starts[count]) };
}
