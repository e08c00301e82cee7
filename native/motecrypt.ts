// The module "motecrypt" under mcconfig. XS resolves a relative import against the importer's name, so
// src/index.ts has to be named "motecrypt/index" for "./mac/cmac.js" to mean "motecrypt/mac/cmac".
export * from "motecrypt/index";
