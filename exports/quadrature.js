export * from "@farfield/quadrature";
