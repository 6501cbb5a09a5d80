/** Tests run against the source of every workspace package, from the root or from one package's folder. */
import { fileURLToPath } from 'node:url'
import type { ViteUserConfig } from 'vitest/config'
import { bundledTextForVite, SOURCE_CONDITION } from './bundled-text.ts'
import { NATIVE_FOLDER, nativeSources } from './native-sources.ts'

// Watch mode needs Vite's own modules, to see what a change touches.
const config: ViteUserConfig = {
  plugins: [bundledTextForVite, ...(process.argv.includes('run') ? [nativeSources()] : [])],
  ssr: { resolve: { conditions: [SOURCE_CONDITION] } },
  test: {
    include: ['**/test/**/*.test.ts'],
    setupFiles: [fileURLToPath(new URL('../testing/src/setup.ts', import.meta.url))],
    server: { deps: { external: [new RegExp(NATIVE_FOLDER)] } },
    testTimeout: 120_000,
    hookTimeout: 120_000,
    maxWorkers: 2,
  },
}
export default config
