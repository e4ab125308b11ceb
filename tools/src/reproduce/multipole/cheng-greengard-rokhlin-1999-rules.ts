/** The plane-wave rules that Cheng, Greengard and Rokhlin (1999) print, and their errors on the region of eq. 25. */
import { besselJ0J1 } from "../../plane-wave-rules/bessel.js";
import { exactFigure, type Comparison } from "../figure.js";

const rules = [
  {
    table: "XIV",
    radialError: "1.62e-3",
    fullError: "1.3e-2",
    waves: "52",
    nodes: [
      0.10934746769, 0.51769741015341, 1.13306591611192, 1.8813501511074, 2.71785409601205, 3.61650274907449,
      4.56271053303821, 5.54900885348528,
    ],
    weights: [
      0.27107502662774, 0.52769158843946, 0.69151504413879, 0.79834400406452, 0.87164160121354,
      0.92643839116924, 0.97294622259483, 1.02413865844686,
    ],
    angles: [4, 8, 16, 16, 24, 24, 8, 4],
  },
  {
    table: "XV",
    radialError: "1.32e-6",
    fullError: "8.7e-5",
    waves: "258",
    nodes: [
      0.05599002531749, 0.28485138101968, 0.66535367065853, 1.16667904805296, 1.76443027413431,
      2.4402983223638, 3.18032180991515, 3.97371715777193, 4.81216799410634, 5.68932314511487,
      6.60040479444377, 7.54190497469911, 8.51136569298099, 9.50723242759128, 10.52874809650967,
      11.57587019602884, 12.6507816396852,
    ],
    weights: [
      0.14239483712194, 0.31017671029271, 0.44557516683709, 0.55303383994159, 0.63944903363523,
      0.70997911214019, 0.76828253949732, 0.81713201141707, 0.85872191623337, 0.8948078958239,
      0.92680189417317, 0.95586282708096, 0.9829914500823, 1.00913395385703, 1.03531774600508,
      1.06318427913963, 1.10232109521088,
    ],
    angles: [8, 8, 16, 16, 24, 32, 32, 32, 48, 48, 48, 48, 48, 48, 48, 8, 4],
  },
  {
    table: "XVI",
    radialError: "1.06e-9",
    fullError: "1.5e-7",
    waves: "670",
    nodes: [
      0.03705701953816, 0.19219683859955, 0.46045971214897, 0.82805130101422, 1.28121229944787,
      1.80792019276297, 2.39814728074333, 3.04359012306582, 3.73732742924096, 4.47354768940212,
      5.24735518169467, 6.05462948620944, 6.89191648795972, 7.75633860708838, 8.64551915195994,
      9.55751929613924, 10.49078760616705, 11.44412262341269, 12.41664955395045, 13.40781311788324,
      14.41739038894472, 15.44553016867884, 16.4928286124117, 17.56045648926099, 18.65046484106274,
      19.76847686619416,
    ],
    weights: [
      0.094733963379, 0.21384206006426, 0.32031528543989, 0.4125492939071, 0.49176691815621, 0.55998309037174,
      0.61909314036708, 0.67064351982741, 0.71586567032066, 0.75576118553096, 0.79116885492295,
      0.82280556212477, 0.85129012269433, 0.8771590992811, 0.90087981520398, 0.92286282936149,
      0.94347471535979, 0.96305166489156, 0.98191478773737, 1.00038891281291, 1.01882849188686,
      1.03765781507554, 1.05744113465683, 1.07903824697122, 1.10434337868208, 1.14488166506896,
    ],
    angles: [
      8, 16, 16, 16, 24, 32, 32, 32, 48, 48, 48, 64, 64, 64, 64, 72, 72, 80, 80, 88, 88, 88, 88, 72, 32, 4,
    ],
  },
];

type Rule = (typeof rules)[number];

/** The mean of exp(iλ (x cos α + y sin α)) over a node's angles α, at the polar point (ρ, φ). */
type AngularMean = (lambda: number, angles: number, rho: number, phi: number) => number;

const exactMean: AngularMean = (lambda, _angles, rho) => (rho === 0 ? 1 : besselJ0J1(lambda * rho)[0]);

const discreteMean: AngularMean = (lambda, angles, rho, phi) => {
  let sum = 0;
  for (let j = 1; j <= angles; j++)
    sum += Math.cos(lambda * rho * Math.cos((2 * Math.PI * j) / angles - phi));
  return sum / angles;
};

/** The largest absolute error in 1/r, on some planes of the region and along the directions `phis`. */
function largestError({ nodes, weights, angles }: Rule, mean: AngularMean, phis: readonly number[]): number {
  const steps = 600;
  let largest = 0;
  for (const phi of phis) {
    for (let step = 0; step <= steps; step++) {
      const rho = (4 * Math.SQRT2 * step) / steps;
      const rings = nodes.map((lambda, k) => weights[k] * mean(lambda, angles[k], rho, phi));
      for (const z of [1, 1.1, 1.25, 1.5, 2, 3, 4]) {
        const value = rings.reduce((sum, ring, k) => sum + ring * Math.exp(-nodes[k] * z), 0);
        largest = Math.max(largest, Math.abs(value - 1 / Math.hypot(rho, z)));
      }
    }
  }
  return largest;
}

export function* comparePrintedRules(): Generator<Comparison> {
  // Every count of angles is a multiple of 4, so the error has the symmetry of a square.
  const octant = Array.from({ length: 65 }, (_, i) => (Math.PI / 4) * (i / 64));
  for (const rule of rules) {
    const { table, radialError, fullError, waves, angles } = rule;
    yield exactFigure(
      `Table ${table}, largest error with an exact angular integral`,
      radialError,
      largestError(rule, exactMean, [0]),
    );
    yield exactFigure(
      `Table ${table}, largest error with the printed angles`,
      fullError,
      largestError(rule, discreteMean, octant),
    );
    yield exactFigure(
      `Table ${table}, S_exp for real charges`,
      waves,
      angles.reduce((sum, count) => sum + count / 2, 0),
    );
  }
}
