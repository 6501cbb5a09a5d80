/** `--mode quick` leaves out the long tests, and `--mode long` runs only those. Without a mode all of them run. */
import { configDefaults, type ViteUserConfig } from 'vitest/config'
import preset from './tooling/build/vitest.preset.ts'

/** Those that run the peers, the system's BLAS or the large public matrices, and plain loops on the largest tiles. */
const LONG = [
  'apps/bench/test/**/*.test.ts',
  'packages/kernels-native/test/**/*.test.ts',
  'packages/cholla/test/corpus*.test.ts',
  'packages/kernels/test/reference.test.ts',
]

export default function config({ mode }: { mode: string }): ViteUserConfig {
  const selection = { quick: { exclude: [...configDefaults.exclude, ...LONG] }, long: { include: LONG } }[mode]
  return { ...preset, test: { ...preset.test, ...selection } }
}
