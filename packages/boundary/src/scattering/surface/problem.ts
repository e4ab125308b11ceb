// The options of scattering by a surface, and their checks.
import { FarfieldError, type Numbers } from "@farfield/core";
import { checkChoice, checkOptions, invalidArgument } from "@farfield/core/internal";
import { boundsOf } from "@farfield/tree/internal";
import type { MeshInput } from "../../mesh/mesh.js";
import { toSurface } from "../../mesh/repair.js";
import type { Surface } from "../../mesh/surface.js";
import { distance, dotAt, pointAt } from "../../mesh/vector.js";
import { checkPartitions } from "../../sum-options.js";
import { checkScatterOptions, SCATTER_KEYS, toDirection } from "../scattering.js";
import type { CheckedScatterOptions, ScatterOptions } from "../scattering.js";
import { SURFACE_BOUNDARIES } from "./boundaries.js";
import type { Physics, SurfaceBoundary } from "./formulation.js";

/** A polarization within this cosine of a right angle is taken to be a rounded one. */
const ROUNDED = 0.01;

export interface SurfaceScatterOptions extends ScatterOptions {
  /** It is repaired first, as by `repairMesh`. Its components may be closed or open. */
  readonly mesh: MeshInput;
  /** The total field is 0, or its normal derivative is, or the tangential electric field is. */
  readonly boundary: SurfaceBoundary;
  /**
   * For a conductor: the incident electric field, at right angles to `direction`, of any length. The default is the
   * nearest to the z axis, or the x axis for a wave along z.
   */
  readonly polarization?: Numbers;
  /** As for `sum`. */
  readonly partitions?: number;
}

export interface SurfaceProblem extends CheckedScatterOptions {
  readonly surface: Surface;
  readonly physics: Physics;
  readonly polarization: Float64Array;
  /** The wavenumber times the radius of a ball that holds the surface. */
  readonly size: number;
  readonly partitions: number | undefined;
}

/** The unit vector at right angles to a unit direction that is nearest to the one given, or to the default. */
export function polarizationOf(direction: Float64Array, given?: Numbers): Float64Array {
  const isAlongZ = Math.hypot(direction[0], direction[1]) < 1e-8;
  const wanted = toDirection("polarization", given ?? (isAlongZ ? [1, 0, 0] : [0, 0, 1]), 3);
  const cosine = dotAt(wanted, 0, direction, 0);
  if (given !== undefined && Math.abs(cosine) > ROUNDED) {
    const degrees = Number(((180 / Math.PI) * Math.acos(Math.max(-1, Math.min(cosine, 1)))).toFixed(1));
    throw invalidArgument("the angle in degrees between polarization and direction", degrees, "90");
  }
  return toDirection(
    "polarization",
    wanted.map((part, axis) => part - cosine * direction[axis]),
    3,
  );
}

/** Of a ball about the middle of the bounding box. */
export function radiusOf({ vertices }: Surface): number {
  const { low, high } = boundsOf(vertices, 3);
  const [x, y, z] = low.map((bound, axis) => (bound + high[axis]) / 2);
  let radius = 0;
  for (let at = 0; at < vertices.length; at += 3) {
    radius = Math.max(radius, Math.hypot(vertices[at] - x, vertices[at + 1] - y, vertices[at + 2] - z));
  }
  return radius;
}

/** The wavelength over the longest edge. */
export function pointsPerWavelength({ vertices, edges }: Surface, wavenumber: number): number {
  let longest = 0;
  for (let edge = 0; edge < edges.count; edge++) {
    const [from, to] = [edges.vertices[2 * edge], edges.vertices[2 * edge + 1]];
    const length = distance(pointAt(vertices, from), pointAt(vertices, to));
    longest = Math.max(longest, length);
  }
  return (2 * Math.PI) / wavenumber / longest;
}

/** Below these sizes, rounding hides the part of the solution that radiates. */
const SMALLEST_SIZES = { soft: 0, hard: 1e-8, conductor: 1e-4 };

function checkSize(size: number, boundary: SurfaceBoundary): number {
  const smallest = SMALLEST_SIZES[boundary];
  if (size >= smallest) return size;
  const found = `the wavenumber times the surface's radius is ${Number(size.toPrecision(2))}`;
  const expected = `at least ${smallest} for the boundary "${boundary}"`;
  const advice = "Solve at that wavenumber, and scale the far field by k²";
  throw new FarfieldError("UNREACHABLE_TOLERANCE", `${found}; expected ${expected}. ${advice}`);
}

export function checkSurfaceProblem(options: SurfaceScatterOptions): SurfaceProblem {
  checkOptions("options", options, [...SCATTER_KEYS, "mesh", "boundary", "polarization", "partitions"]);
  const checked = checkScatterOptions(options, 3);
  const { wavenumber, direction } = checked;
  const boundary = checkChoice("boundary", options.boundary, SURFACE_BOUNDARIES);
  if (boundary !== "conductor" && options.polarization !== undefined) {
    throw invalidArgument("boundary", boundary, '"conductor", which alone takes a polarization');
  }
  const polarization = polarizationOf(direction, options.polarization);
  const partitions = checkPartitions(options.partitions);
  const surface = toSurface(options.mesh);
  const radius = radiusOf(surface);
  const size = checkSize(wavenumber * radius, boundary);
  const physics = { boundary, wavenumber, longestWave: Math.max(wavenumber, Math.PI / radius) };
  return { ...checked, surface, physics, polarization, size, partitions };
}
