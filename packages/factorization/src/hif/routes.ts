// Who skeletonizes each group, and what must pass between the parts for that.
import type { Group } from "./coupling.js";
import type { Parts } from "./parts.js";
import type { PanelRequest } from "./tasks.js";

/** Lists of items that parts send each other. */
class Mail<Item> {
  /** For each sender, its lists by receiver. */
  readonly #lists: Map<number, Item[]>[];

  constructor(partCount: number) {
    this.#lists = Array.from({ length: partCount }, () => new Map<number, Item[]>());
  }

  post(sender: number, receiver: number, item: Item): void {
    const lists = this.#lists[sender];
    if (!lists.has(receiver)) lists.set(receiver, []);
    lists.get(receiver)?.push(item);
  }

  sentBy(sender: number): Item[][] {
    return [...this.#lists[sender].values()];
  }

  /** Pairs of a sender and the index of its list among those that it sent. */
  sentTo(receiver: number): [number, number][] {
    return this.#lists.flatMap((lists, sender): [number, number][] =>
      lists.has(receiver) ? [[sender, [...lists.keys()].indexOf(receiver)]] : [],
    );
  }
}

export interface Routes {
  /** For each part, the groups that it skeletonizes. */
  readonly groups: readonly Group[][];
  /** From the holders of a group to its owner. */
  readonly panels: Mail<PanelRequest>;
  /** From the owner of a group to the parts that next take its cells: the group's index among the owner's. */
  readonly reductions: Mail<number>;
}

/** A group that spans parts goes to the one with the least work so far. */
export function routeGroups(all: readonly Group[], parts: Parts, nextParts: Parts): Routes {
  const partCount = parts.roots.length;
  const groups = Array.from({ length: partCount }, (): Group[] => []);
  const work = new Float64Array(partCount);
  const [panels, reductions] = [new Mail<PanelRequest>(partCount), new Mail<number>(partCount)];
  for (const group of all) {
    const owner = group.cells.map(parts.of).reduce((best, part) => (work[part] < work[best] ? part : best));
    work[owner] += group.unknowns.length ** 3;
    for (const cell of group.cells) {
      if (parts.of(cell) !== owner) panels.post(parts.of(cell), owner, { cell, group: group.unknowns });
    }
    for (const part of new Set(group.cells.map(nextParts.of)))
      reductions.post(owner, part, groups[owner].length);
    groups[owner].push(group);
  }
  return { groups, panels, reductions };
}
