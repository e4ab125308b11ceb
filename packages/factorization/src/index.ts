export type { OrderingMethod } from "./ordering/order.js";
