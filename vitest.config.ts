/** `--mode quick` leaves out the long tests, and `--mode long` runs only those. Without a mode all of them run. */
import { configDefaults, type ViteUserConfig } from 'vitest/config'
import preset from './tooling/build/vitest.preset.ts'

/** Those that run the peers or the system's BLAS, and those on large matrices or with many processes. */
const LONG = [
  'apps/bench/test/**/*.test.ts',
  'packages/kernels-native/test/**/*.test.ts',
  'packages/kernels/test/conformance.test.ts',
  'packages/numeric/test/{parts,threads}.test.ts',
  'packages/scheduler/test/process.test.ts',
  'packages/cholla/test/{async,corpus,corpus-factors,out-of-core}.test.ts',
  'packages/cholla/test/saved/bytes.test.ts',
  'apps/cli/test/usage.test.ts',
]

export default function config({ mode }: { mode: string }): ViteUserConfig {
  const selection = { quick: { exclude: [...configDefaults.exclude, ...LONG] }, long: { include: LONG } }[mode]
  return { ...preset, test: { ...preset.test, ...selection } }
}
