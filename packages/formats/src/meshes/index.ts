export { isMeshPath, readMesh } from "./read-mesh.js";
export { encodeVtk, isVtkPath, writeVtk, type VtkData } from "./vtk.js";
