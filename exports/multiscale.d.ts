export * from "@farfield/multiscale";
