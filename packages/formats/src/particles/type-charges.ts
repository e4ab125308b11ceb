import type { RowSource } from "@farfield/core/internal";
import { invalidFile, quote, quoteAll } from "../messages.js";
import type { ChargeShape } from "./particles.js";

/** One real charge for each particle, with an imaginary part of zero if the shape has one. */
export function fromReal(charges: RowSource, { complex }: ChargeShape): RowSource {
  if (!complex) return charges;
  function read(begin: number, end: number): Float64Array {
    const pairs = new Float64Array(2 * (end - begin));
    charges.read(begin, end).forEach((charge, i) => (pairs[2 * i] = charge));
    return pairs;
  }
  return { count: charges.count, read };
}

/** Looks up the `charges` option. A type matches as written, else in another case, else by the key "*". */
export class TypeCharges {
  private readonly found = new Map<string, number>();

  constructor(private readonly charges: ReadonlyMap<string, number>) {}

  /** `place` is called only for an error. */
  of(type: string, place: () => string): number {
    const charge = this.charges.get(type) ?? this.found.get(type) ?? this.search(type);
    if (charge !== undefined) return charge;
    const problem = `--charges has no charge for ${quote(type)}, only for ${quoteAll([...this.charges.keys()])}`;
    throw invalidFile(place(), problem);
  }

  private search(type: string): number | undefined {
    const MOST_REMEMBERED = 1000;
    const alike = [...this.charges.keys()].filter((key) => key.toLowerCase() === type.toLowerCase());
    const charge = this.charges.get(alike.length === 1 ? alike[0] : "*");
    if (charge !== undefined && this.found.size < MOST_REMEMBERED) this.found.set(type, charge);
    return charge;
  }
}
