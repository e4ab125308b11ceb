import { extrapolate } from "./extrapolation.js";
import { canHalve, firstPanel, halve, type Panel } from "./panel.js";
import type { Piece } from "./pieces.js";

/** Each round halves the panels whose error is within this factor of the worst. */
const BAND = 8;

/** The panels that cover the range. Open ones can still be halved. */
export class Subdivision {
  open: Panel[];
  closed: Panel[] = [];
  /** The outer halves that were split off each piece's end, from the outside in. */
  readonly #shells = new Map<Piece, Panel[]>();

  constructor(pieces: readonly Piece[]) {
    this.open = pieces.map(firstPanel);
    for (const piece of pieces) this.#shells.set(piece, []);
  }

  get panels(): Panel[] {
    return [...this.open, ...this.closed];
  }

  /** Halves the worst panels, but no more than `most` of them. */
  refine(most: number): void {
    const threshold = worstOf(this.open).error / BAND;
    const worst = this.open.filter(({ error }) => error >= threshold);
    const chosen = worst.slice(0, most);
    this.open = [...this.open.filter(({ error }) => error < threshold), ...worst.slice(most)];
    const [wide, narrow] = [chosen.filter(canHalve), chosen.filter((panel) => !canHalve(panel))];
    for (const panel of wide) {
      const [inner, outer] = halve(panel);
      this.open.push(inner, outer);
      if (panel.left === 0) this.#shells.get(panel.piece)?.push(outer);
    }
    for (const panel of narrow) this.closed.push(panel);
    for (const panel of narrow) if (panel.left === 0) this.#extrapolate(panel);
  }

  /** Puts an extrapolated integral in the place of all the panels near a piece's end. */
  #extrapolate(end: Panel): void {
    const tail = extrapolate(this.#shells.get(end.piece) ?? []);
    if (tail === undefined || tail.error >= end.error) return;
    const isBeyond = ({ piece, left }: Panel): boolean => piece !== end.piece || left >= tail.right;
    this.open = this.open.filter(isBeyond);
    this.closed = [
      ...this.closed.filter(isBeyond),
      { ...end, ...tail, mass: Math.abs(tail.value), noise: 0 },
    ];
  }
}

export function worstOf(panels: readonly Panel[]): Panel {
  return panels.reduce((worst, panel) => (panel.error > worst.error ? panel : worst));
}
