export { svgOf } from "./plot/render.js";
