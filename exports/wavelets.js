export * from "@farfield/wavelets";
