export type { MeshInput, TriangleMesh } from "./mesh/mesh.js";
export { refineMesh } from "./mesh/refine.js";
export { repairMesh, type MeshRepairs, type RepairedMesh } from "./mesh/repair.js";
export { joinMeshes, sphereMesh, type SphereMeshOptions } from "./mesh/shapes.js";
export type { Surface } from "./mesh/surface.js";
export { capacitance, capacitanceJob } from "./capacitance/capacitance.js";
export type { Capacitance, CapacitanceOptions } from "./capacitance/capacitance.js";
