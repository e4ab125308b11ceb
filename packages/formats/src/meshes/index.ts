// Meshes have an entry of their own, so that a sum does not load their readers.
export type { MeshFile } from "./builder.js";
export { isMeshPath, readMesh } from "./read-mesh.js";
export { encodeVtk, isVtkPath, writeVtk, type VtkData } from "./vtk.js";
