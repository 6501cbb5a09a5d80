packages:
  - packages/*
  - apps/*
  - examples/*
  - tooling/testing

onlyBuiltDependencies:
  - esbuild

# Its binaries come prebuilt, as optional dependencies.
ignoredBuiltDependencies:
  - koffi
