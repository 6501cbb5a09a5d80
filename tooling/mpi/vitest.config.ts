/** The tests that start jobs with mpirun. Their ranks run the built packages. */
import type { ViteUserConfig } from 'vitest/config'
import preset from '../build/vitest.preset.ts'

const config: ViteUserConfig = { ...preset, test: { ...preset.test, include: ['**/test/**/*.mpi.ts'], maxWorkers: 1 } }
export default config
