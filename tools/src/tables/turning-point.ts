// The constants of Olver's expansion of Bessel functions about their turning point.
import { fixed } from "./table.js";

/** A power series, lowest power first. */
type Series = bigint[];

function coefficientOfProduct(a: Series, b: Series, n: number): bigint {
  return a.slice(0, n + 1).reduce((sum, c, j) => sum + fixed.multiply(c, b[n - j]), 0n);
}

const product = (a: Series, b: Series): Series =>
  a.slice(0, b.length).map((_, n) => coefficientOfProduct(a, b, n));
const difference = (a: Series, b: Series): Series => a.slice(0, b.length).map((c, n) => c - b[n]);
const derivative = (a: Series): Series => a.slice(1).map((c, n) => c * BigInt(n + 1));

/**
 * With u = log(ν/x), Bessel's equation is w'' = ν² g w for g = 1 - exp(-2u). The variable η has v² g = 2η, where
 * v = du/dη, and turns it into W'' = (2ν²η + ψ) W. This returns ψ = r²/4 - r'/2, for r = v'/v.
 */
function perturbation(terms: number): Series {
  const v = [fixed.one];
  const g = [0n, 2n * fixed.one];
  for (let n = 1; n < terms; n++) {
    // The next coefficient of g follows from g' = 2v (1 - g). Both equations are linear in the next one of v.
    v.push(0n);
    g.push((-2n * coefficientOfProduct(v, g, n)) / BigInt(n + 1));
    const residual = coefficientOfProduct(product(v, v), g.slice(1), n);
    v[n] = (-residual * BigInt(n + 1)) / BigInt(4 * n + 6);
    g[n + 1] += (2n * v[n]) / BigInt(n + 1);
  }
  const r: Series = [];
  derivative(v).forEach((c, n) => r.push(c - coefficientOfProduct(r, v, n)));
  const half = r.map((c) => c / 2n);
  return difference(product(half, half), derivative(half));
}

/**
 * Taylor's series in η of A_1, A_2, … and of B_0, B_1, …, from B_k + 2η B_k' = ψ A_k - A_k'' and
 * 2 A_(k+1)' = ψ B_k - B_k'' (Olver 1954). The Wronskian fixes each A_k(0). Row n has every coefficient of η^n.
 */
export function olverSeries(orders: number, terms: number): number[] {
  const psi = perturbation(terms + 4 * orders + 2);
  const defect = (series: Series): Series => difference(product(psi, series), derivative(derivative(series)));
  const a = [psi.map((_, n) => (n === 0 ? fixed.one : 0n))];
  const b: Series[] = [];
  for (let k = 0; k < orders; k++) {
    b.push(defect(a[k]).map((c, n) => c / BigInt(2 * n + 1)));
    const next = [0n, ...defect(b[k]).map((c, n) => c / BigInt(2 * n + 2))];
    a.push(next);
    let wronskian = 0n;
    for (let i = 0; i <= k; i++) {
      wronskian +=
        fixed.multiply(a[i][0], a[k + 1 - i][0] + b[k - i][1]) - fixed.multiply(a[i][1], b[k - i][0]);
    }
    next[0] = -wronskian / 2n;
  }
  const columns = [...a.slice(1), ...b];
  return Array.from({ length: terms }, (_, n) => columns.map((series) => fixed.toNumber(series[n]))).flat();
}

/** The solution of f'' = y f that starts as y^power, for a power of 0 or 1, and its slope. */
function airySolution(power: bigint, y: bigint): [bigint, bigint] {
  if (y === 0n) return [(1n - power) * fixed.one, power * fixed.one];
  const cube = fixed.multiply(y, fixed.multiply(y, y));
  let value = 0n;
  let slopeTimesY = 0n;
  for (let n = power, term = power === 0n ? fixed.one : y; term !== 0n; n += 3n) {
    value += term;
    slopeTimesY += n * term;
    term = fixed.multiply(term, cube) / ((n + 2n) * (n + 3n));
  }
  return [value, fixed.divide(slopeTimesY, y)];
}

/** Ai, Ai', Bi and Bi' at each place. */
export function airyValues(places: readonly number[]): number[] {
  // Ai is the combination that decays, and its Wronskian with Bi is 1/π.
  const far = fixed.from(30);
  const ratio = fixed.divide(airySolution(0n, far)[0], airySolution(1n, far)[0]);
  const rootOfThree = fixed.sqrt(3n * fixed.one);
  const square = fixed.multiply(8n * fixed.atan(fixed.one), fixed.multiply(rootOfThree, ratio));
  const atZero = fixed.divide(fixed.one, fixed.sqrt(square));
  return places.flatMap((place) => {
    const even = airySolution(0n, fixed.from(place));
    const odd = airySolution(1n, fixed.from(place)).map((part) => fixed.multiply(part, ratio));
    const ai = even.map((part, i) => part - odd[i]);
    const bi = even.map((part, i) => fixed.multiply(part + odd[i], rootOfThree));
    return [...ai, ...bi].map((part) => fixed.toNumber(fixed.multiply(part, atZero)));
  });
}
