packages:
  - packages/*
  - apps/*
  - testing
# Tools that testing/package.json installs, and that the whole repository uses.
publicHoistPattern:
  - "@biomejs/biome"
  - "@changesets/cli"
  - fast-check
  - turbo
  - vitest
onlyBuiltDependencies:
  - esbuild
confirmModulesPurge: false
updateNotifier: false
