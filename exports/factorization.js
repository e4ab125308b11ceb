export * from "@farfield/factorization";
