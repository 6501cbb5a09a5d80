/** Tests run against the source of every workspace package, from the root or from one package's folder. */
import { fileURLToPath } from 'node:url'
import { defineConfig } from 'vitest/config'
import { bundledTextForVite, SOURCE_CONDITION } from './bundled-text.ts'

export default defineConfig({
  plugins: [bundledTextForVite],
  ssr: { resolve: { conditions: [SOURCE_CONDITION] } },
  test: {
    include: ['**/test/**/*.test.ts'],
    setupFiles: [fileURLToPath(new URL('../testing/src/setup.ts', import.meta.url))],
    testTimeout: 120_000,
    hookTimeout: 120_000,
    maxWorkers: 2,
  },
})
