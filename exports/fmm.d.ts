export * from "@farfield/fmm";
