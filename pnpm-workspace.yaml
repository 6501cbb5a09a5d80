packages:
  - packages/*
  - apps/*
  - examples/*
  - tooling/testing

# npm reads the root package.json when it installs from git, and knows no `workspace:`.
overrides:
  "@cholla/testing": workspace:^

onlyBuiltDependencies:
  - esbuild

# Its binaries come prebuilt, as optional dependencies.
ignoredBuiltDependencies:
  - koffi
