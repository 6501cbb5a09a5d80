packages:
  - packages/*
  - apps/*
  - tooling/testing

onlyBuiltDependencies:
  - esbuild
