export * from "@farfield/tree";
