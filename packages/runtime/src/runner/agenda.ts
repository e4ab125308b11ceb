import { Call, Schedule, Supply, type Ref } from "@farfield/core/internal";

interface Item {
  readonly call: Call;
  readonly position: number;
  /** The longest chain of calls that must run first. */
  readonly depth: number;
  readonly weight: number;
  readonly followers: Item[];
  /** How many of the calls it reads from have yet to finish. */
  waitsFor: number;
}

/**
 * Readers go before further writers, which frees memory. Then heavy calls go first, so that light ones fill
 * the gaps at the end (Graham 1969).
 */
function byUrgency(a: Item, b: Item): number {
  return b.depth - a.depth || b.weight - a.weight || a.position - b.position;
}

/** Says which of the calls behind a demand can start, best first, as others finish. */
export class Agenda {
  readonly #schedule: Schedule;
  readonly #items = new Map<Call, Item>();
  /** The most urgent last, since that end is where nearly all come and go. */
  readonly #ready: Item[] = [];

  constructor(demanded: readonly Ref[], exists: (ref: Ref) => boolean) {
    this.#schedule = new Schedule(demanded, exists);
    const delivering = new Set(demanded.map((ref) => ref.origin));
    for (const [position, call] of this.#schedule.calls.entries()) {
      const sources = new Set<Item>();
      let depth = 0;
      for (const ref of call.reads) {
        const source = ref.origin instanceof Call && !exists(ref) && this.#items.get(ref.origin);
        if (!source) continue;
        sources.add(source);
        depth = Math.max(depth, source.depth + 1);
      }
      // Calls at either end of a stream keep their order, or their values would pile up.
      const streams = delivering.has(call) || call.reads.some((ref) => ref.origin instanceof Supply);
      const weight = streams ? 0 : call.share;
      const item = { call, position, depth, weight, followers: [], waitsFor: sources.size };
      for (const source of sources) source.followers.push(item);
      this.#items.set(call, item);
      if (sources.size === 0) this.#ready.push(item);
    }
    this.#ready.sort(byUrgency).reverse();
  }

  /** Up to `most` of the unfinished calls whose inputs exist, best first. The agenda does not know which have started. */
  ready(most = Infinity, isWanted: (call: Call) => boolean = () => true): Call[] {
    const found: Call[] = [];
    for (let at = this.#ready.length - 1; at >= 0 && found.length < most; at--) {
      if (isWanted(this.#ready[at].call)) found.push(this.#ready[at].call);
    }
    return found;
  }

  isReady(call: Call): boolean {
    return this.#items.get(call)?.waitsFor === 0;
  }

  readersOf(ref: Ref): number {
    return this.#schedule.readersOf(ref);
  }

  get isDone(): boolean {
    return this.#items.size === 0;
  }

  /** Records that a call has made its outputs. Returns the inputs that nothing needs any more. */
  finish(call: Call): Ref[] {
    const item = this.#items.get(call);
    if (item === undefined || item.waitsFor > 0) return [];
    this.#items.delete(call);
    this.#ready.splice(this.#placeOf(item), 1);
    const freed = item.followers.filter((follower) => --follower.waitsFor === 0);
    for (const next of freed.sort(byUrgency).reverse()) this.#ready.splice(this.#placeOf(next), 0, next);
    return call.reads.filter((ref) => this.release(ref));
  }

  /** Records that the job has received a value. Returns whether to drop it. */
  release(ref: Ref): boolean {
    return this.#schedule.release(ref);
  }

  /** How many of the ready items are less urgent. */
  #placeOf(item: Item): number {
    let [low, high] = [0, this.#ready.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (byUrgency(this.#ready[middle], item) > 0) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
