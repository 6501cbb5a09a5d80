/** The tests that drive a browser, against the built packages. */
import type { ViteUserConfig } from 'vitest/config'

const config: ViteUserConfig = {
  test: { include: ['**/test/**/*.browser.ts'], testTimeout: 120_000, hookTimeout: 120_000, maxWorkers: 1 },
}
export default config
