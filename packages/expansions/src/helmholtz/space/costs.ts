// Rough times in nanoseconds, estimated for AVX2. They are constants, so that every machine makes the same choices.
import { termCount } from "../../laplace/solid-harmonics.js";
import { azimuthsFor } from "./sphere-grid.js";

/** One translation by rotations. */
export const rotationCost = (degree: number): number => 0.3 * termCount(degree) * (degree + 14);

const directions = (bandwidth: number): number => (bandwidth + 1) * azimuthsFor(bandwidth);

/** One translation in diagonal form. */
export const diagonalCost = (bandwidth: number): number => 0.4 * directions(bandwidth);

/** Taking one expansion to the grid, or back. */
export const transformCost = (degree: number, bandwidth: number): number =>
  directions(bandwidth) * (1.5 + 0.2 * degree);

/** Forming or evaluating an expansion at one point. */
export const pointCost = (degree: number): number => 20 + 0.5 * termCount(degree);

/** One pair of points, both ways. */
export const pairCost = (order: number): number => 2 + 0.02 * order;
