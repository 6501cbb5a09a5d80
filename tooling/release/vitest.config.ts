/** The tests of `npm run test:install`. They use the registry and take minutes, so `npm test` leaves them out. */
import type { ViteUserConfig } from 'vitest/config'

const config: ViteUserConfig = {
  test: {
    include: ['tooling/release/test/*.install.ts'],
    testTimeout: 600_000,
    hookTimeout: 600_000,
    maxWorkers: 3,
  },
}
export default config
