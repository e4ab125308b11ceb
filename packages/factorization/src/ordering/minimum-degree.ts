import { DegreeQueue } from "./degree-queue.js";
import type { WeightedGraph } from "./graph.js";

/** The mark of an element that another has absorbed. */
const ABSORBED = 0;
const LARGEST_STAMP = 2 ** 29;

/**
 * Approximate minimum degree (Amestoy, Davis and Duff 1996) on parts of a graph. A part's neighbours, its
 * halo, count in the degrees but are never eliminated (Pellegrini, Roman and Amestoy 2000).
 *
 * Fill is never formed. An eliminated variable becomes an element, which lists the variables of its clique.
 * A variable lists its elements, and then the variables that it still reaches by an edge of its own. Nodes are
 * numbered within the part, and the halo comes last. The arrays serve one part after another.
 */
export class MinimumDegree {
  readonly #graph: WeightedGraph;
  /** One more than the node of each vertex, or 0. */
  readonly #nodeOf: Int32Array;
  readonly #vertexOf: Int32Array;
  readonly #queue: DegreeQueue;

  /** All the lists: those of variables, which never move or grow, and from `#firstElement` those of elements. */
  #pool = new Int32Array(0);
  readonly #starts: Int32Array;
  readonly #lengths: Int32Array;
  readonly #elementCounts: Int32Array;
  /** A variable's unknowns, negated while it is in the pivot's clique, and 0 once it is gone. */
  readonly #weights: Int32Array;
  /** A bound on a variable's degree, or the weight of an element's clique. */
  readonly #degrees: Int32Array;
  /** For an element that meets the pivot's clique, `#stamp` plus its weight outside that clique. */
  readonly #marks: Int32Array;
  /** Rings of the variables that have been merged, and are eliminated together. */
  readonly #nextTwins: Int32Array;
  readonly #hashes: Int32Array;
  readonly #hashHeads: Int32Array;
  readonly #hashNext: Int32Array;

  #innerCount = 0;
  #nodeCount = 0;
  #firstElement = 0;
  #poolEnd = 0;
  #stamp = 0;
  #largestClique = 0;
  #remainingWeight = 0;
  #orderedCount = 0;

  constructor(graph: WeightedGraph) {
    const { size } = graph;
    this.#graph = graph;
    this.#nodeOf = new Int32Array(size);
    this.#vertexOf = new Int32Array(size);
    this.#queue = new DegreeQueue(size);
    this.#starts = new Int32Array(size);
    this.#lengths = new Int32Array(size);
    this.#elementCounts = new Int32Array(size);
    this.#weights = new Int32Array(size);
    this.#degrees = new Int32Array(size);
    this.#marks = new Int32Array(size);
    this.#nextTwins = new Int32Array(size);
    this.#hashes = new Int32Array(size);
    this.#hashHeads = new Int32Array(size);
    this.#hashNext = new Int32Array(size);
  }

  /** Puts the vertices of a part in their order of elimination, in place. */
  sort(part: Int32Array): void {
    this.#load(part);
    while (this.#orderedCount < part.length) {
      const pivot = this.#queue.pop();
      this.#retire(pivot, part);
      this.#formClique(pivot);
      this.#measureElements(pivot);
      this.#updateVariables(pivot, part);
      this.#mergeTwins(pivot);
      this.#finishClique(pivot);
    }
    for (let node = 0; node < this.#nodeCount; node++) this.#nodeOf[this.#vertexOf[node]] = 0;
  }

  #load(part: Int32Array): void {
    const { starts } = this.#graph;
    this.#innerCount = part.length;
    this.#nodeCount = this.#remainingWeight = this.#orderedCount = this.#largestClique = 0;
    this.#stamp = 2;
    let edgeCount = 0;
    for (let k = 0; k < part.length; k++) {
      this.#addNode(part[k]);
      edgeCount += starts[part[k] + 1] - starts[part[k]];
    }
    if (this.#pool.length < 2 * edgeCount) this.#pool = new Int32Array(2 * edgeCount);
    this.#poolEnd = 0;
    for (let node = 0; node < part.length; node++) this.#loadEdges(node);
    // A node of the halo lists only elements, of which it never has more than it had edges into the part.
    for (let node = part.length; node < this.#nodeCount; node++) {
      this.#starts[node] = this.#poolEnd;
      this.#poolEnd += this.#lengths[node];
      this.#lengths[node] = 0;
    }
    this.#firstElement = this.#poolEnd;
  }

  #addNode(vertex: number): number {
    const node = this.#nodeCount++;
    this.#nodeOf[vertex] = node + 1;
    this.#vertexOf[node] = vertex;
    this.#weights[node] = this.#graph.weights[vertex];
    this.#remainingWeight += this.#weights[node];
    this.#lengths[node] = this.#elementCounts[node] = 0;
    this.#marks[node] = 1;
    this.#nextTwins[node] = node;
    this.#hashHeads[node] = -1;
    return node;
  }

  #loadEdges(node: number): void {
    const { starts, neighbours } = this.#graph;
    const vertex = this.#vertexOf[node];
    const pool = this.#pool;
    let end = (this.#starts[node] = this.#poolEnd);
    let degree = 0;
    for (let k = starts[vertex]; k < starts[vertex + 1]; k++) {
      let other = this.#nodeOf[neighbours[k]] - 1;
      if (other < 0) other = this.#addNode(neighbours[k]);
      if (other >= this.#innerCount) this.#lengths[other]++;
      pool[end++] = other;
      degree += this.#weights[other];
    }
    this.#lengths[node] = end - this.#poolEnd;
    this.#poolEnd = end;
    this.#degrees[node] = degree;
    this.#queue.insert(node, score(degree, 0, this.#weights[node]));
  }

  /** Appends a variable and its twins to the order. */
  #retire(variable: number, order: Int32Array): void {
    this.#remainingWeight -= Math.abs(this.#weights[variable]);
    this.#weights[variable] = 0;
    let twin = variable;
    do {
      order[this.#orderedCount++] = this.#vertexOf[twin];
      twin = this.#nextTwins[twin];
    } while (twin !== variable);
  }

  /** Makes the pivot an element: the union of its elements, which it absorbs, and of its variables. */
  #formClique(pivot: number): void {
    if (this.#poolEnd + this.#nodeCount > this.#pool.length) this.#compact();
    const start = this.#starts[pivot];
    const firstVariable = start + this.#elementCounts[pivot];
    const cliqueStart = this.#poolEnd;
    for (let k = start; k < firstVariable; k++) {
      const element = this.#pool[k];
      this.#addToClique(this.#starts[element], this.#starts[element] + this.#lengths[element]);
      this.#marks[element] = ABSORBED;
    }
    this.#addToClique(firstVariable, start + this.#lengths[pivot]);
    this.#starts[pivot] = cliqueStart;
    this.#lengths[pivot] = this.#poolEnd - cliqueStart;
  }

  #addToClique(begin: number, end: number): void {
    const pool = this.#pool;
    const weights = this.#weights;
    for (let k = begin; k < end; k++) {
      const variable = pool[k];
      if (weights[variable] <= 0) continue;
      weights[variable] = -weights[variable];
      pool[this.#poolEnd++] = variable;
      if (variable < this.#innerCount) this.#queue.remove(variable);
    }
  }

  /** Moves the living elements to a new pool, with room to spare. */
  #compact(): void {
    const old = this.#pool;
    const isLiving = (node: number): boolean =>
      this.#starts[node] >= this.#firstElement && this.#marks[node] !== ABSORBED;
    let used = this.#firstElement;
    for (let node = 0; node < this.#innerCount; node++) if (isLiving(node)) used += this.#lengths[node];
    this.#pool = new Int32Array(Math.max(old.length, 2 * (used + this.#nodeCount)));
    this.#pool.set(old.subarray(0, this.#firstElement));
    this.#poolEnd = this.#firstElement;
    for (let node = 0; node < this.#innerCount; node++) {
      if (!isLiving(node)) continue;
      const start = this.#starts[node];
      this.#starts[node] = this.#poolEnd;
      for (let k = 0; k < this.#lengths[node]; k++) this.#pool[this.#poolEnd++] = old[start + k];
    }
  }

  /** Marks each element that meets the pivot's clique with its weight outside it. */
  #measureElements(pivot: number): void {
    const pool = this.#pool;
    const marks = this.#marks;
    const stamp = this.#stamp;
    for (let c = this.#starts[pivot], cliqueEnd = this.#poolEnd; c < cliqueEnd; c++) {
      const variable = pool[c];
      const weight = -this.#weights[variable];
      const start = this.#starts[variable];
      for (let k = start, end = start + this.#elementCounts[variable]; k < end; k++) {
        const element = pool[k];
        const mark = marks[element];
        if (mark >= stamp) marks[element] = mark - weight;
        else if (mark !== ABSORBED) marks[element] = stamp + this.#degrees[element] - weight;
      }
    }
  }

  /** Prunes the lists of the clique's variables, adds the pivot to them, and bounds their degrees outside it. */
  #updateVariables(pivot: number, order: Int32Array): void {
    const pool = this.#pool;
    const marks = this.#marks;
    const weights = this.#weights;
    const stamp = this.#stamp;
    for (let c = this.#starts[pivot], cliqueEnd = this.#poolEnd; c < cliqueEnd; c++) {
      const variable = pool[c];
      const start = this.#starts[variable];
      const oldFirstVariable = start + this.#elementCounts[variable];
      let end = start;
      let outside = 0;
      let hash = 0;
      for (let k = start; k < oldFirstVariable; k++) {
        const element = pool[k];
        if (marks[element] > stamp) {
          outside += marks[element] - stamp;
          hash = (hash + element) | 0;
          pool[end++] = element;
        } else {
          marks[element] = ABSORBED;
        }
      }
      const firstVariable = end;
      for (let k = oldFirstVariable, oldEnd = start + this.#lengths[variable]; k < oldEnd; k++) {
        const other = pool[k];
        if (weights[other] <= 0) continue;
        outside += weights[other];
        hash = (hash + other) | 0;
        pool[end++] = other;
      }
      // The list has lost the pivot or an element that it absorbed, so there is room.
      pool[end] = pool[firstVariable];
      pool[firstVariable] = pivot;
      this.#elementCounts[variable] = firstVariable + 1 - start;
      this.#lengths[variable] = end + 1 - start;
      if (variable >= this.#innerCount) continue;
      // With no neighbour outside the clique, a variable can follow the pivot at no cost.
      if (outside === 0) this.#retire(variable, order);
      else this.#file(variable, outside, hash);
    }
  }

  #file(variable: number, outside: number, hash: number): void {
    if (outside < this.#degrees[variable]) this.#degrees[variable] = outside;
    const bucket = (hash & 0x3fffffff) % this.#innerCount;
    this.#hashes[variable] = bucket;
    this.#hashNext[variable] = this.#hashHeads[bucket];
    this.#hashHeads[bucket] = variable;
  }

  /** Merges the clique's variables that have the same lists. */
  #mergeTwins(pivot: number): void {
    const next = this.#hashNext;
    this.#advanceStamp(this.#largestClique + 1);
    for (let c = this.#starts[pivot]; c < this.#poolEnd; c++) {
      const variable = this.#pool[c];
      if (variable >= this.#innerCount || this.#weights[variable] === 0) continue;
      const bucket = this.#hashes[variable];
      for (let first = this.#hashHeads[bucket]; first >= 0 && next[first] >= 0; first = next[first]) {
        this.#absorbTwins(first);
      }
      this.#hashHeads[bucket] = -1;
    }
  }

  /** Merges into a variable its twins among those that follow it in its bucket. */
  #absorbTwins(variable: number): void {
    const next = this.#hashNext;
    const start = this.#starts[variable];
    const length = this.#lengths[variable];
    for (let k = start; k < start + length; k++) this.#marks[this.#pool[k]] = this.#stamp;
    for (let last = variable, other = next[last]; other >= 0; other = next[last]) {
      if (this.#lengths[other] !== length || !this.#isAllStamped(other)) {
        last = other;
        continue;
      }
      this.#weights[variable] += this.#weights[other];
      this.#weights[other] = 0;
      const afterVariable = this.#nextTwins[variable];
      this.#nextTwins[variable] = this.#nextTwins[other];
      this.#nextTwins[other] = afterVariable;
      next[last] = next[other];
    }
    this.#advanceStamp(1);
  }

  #isAllStamped(variable: number): boolean {
    const start = this.#starts[variable];
    for (let k = start; k < start + this.#lengths[variable]; k++) {
      if (this.#marks[this.#pool[k]] !== this.#stamp) return false;
    }
    return true;
  }

  /** Outdates every mark up to `step` above the stamp. */
  #advanceStamp(step: number): void {
    this.#stamp += step;
    if (this.#stamp < LARGEST_STAMP) return;
    for (let node = 0; node < this.#nodeCount; node++) this.#marks[node] = Math.min(this.#marks[node], 1);
    this.#stamp = 2;
  }

  /** Drops the variables that are gone from the clique, and queues the others with their new degrees. */
  #finishClique(pivot: number): void {
    const pool = this.#pool;
    const weights = this.#weights;
    const start = this.#starts[pivot];
    let end = start;
    let cliqueWeight = 0;
    for (let c = start; c < this.#poolEnd; c++) {
      const variable = pool[c];
      if (weights[variable] === 0) continue;
      weights[variable] = -weights[variable];
      cliqueWeight += weights[variable];
      pool[end++] = variable;
    }
    for (let c = start; c < end; c++) {
      const variable = pool[c];
      if (variable >= this.#innerCount) continue;
      const weight = weights[variable];
      const degree = Math.min(this.#degrees[variable] + cliqueWeight, this.#remainingWeight) - weight;
      this.#degrees[variable] = degree;
      this.#queue.insert(variable, score(degree, cliqueWeight - weight, weight));
    }
    this.#poolEnd = end;
    this.#lengths[pivot] = end - start;
    this.#degrees[pivot] = cliqueWeight;
    this.#largestClique = Math.max(this.#largestClique, cliqueWeight);
  }
}

/**
 * Pivots are chosen by the fill for each unknown, not counting the pairs in the newest clique, which are joined
 * already (Rothberg and Eisenstat 1998). Its square root is on the scale of a degree.
 */
function score(degree: number, inClique: number, weight: number): number {
  return Math.sqrt((4 * (degree - inClique) * (degree + inClique - 1)) / weight) | 0;
}
