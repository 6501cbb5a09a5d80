/** The system's Chromium, for the suites and tests that need a real browser. */
import { existsSync } from 'node:fs'
import { delimiter, join } from 'node:path'
import { ChollaError } from '@cholla/core'
import type { Browser } from 'playwright-core'

const NAMES = ['chromium', 'chromium-browser', 'google-chrome']

/** Rejects with `BACKEND_UNAVAILABLE` if Chromium or playwright-core, which drives it, is not installed. */
export async function launchChromium(): Promise<Browser> {
  const executablePath = findChromium()
  const { chromium } = await import('playwright-core').catch((cause) => {
    throw new ChollaError('BACKEND_UNAVAILABLE', 'playwright-core did not load. Run: npm install playwright-core', {
      cause,
    })
  })
  return chromium.launch({ executablePath })
}

function findChromium(): string {
  const { PATH = '', CHOLLA_CHROMIUM } = process.env
  const onPath = NAMES.flatMap((name) => PATH.split(delimiter).map((folder) => join(folder, name)))
  const found = (CHOLLA_CHROMIUM ? [CHOLLA_CHROMIUM] : onPath).find(existsSync)
  if (found) return found
  const where = CHOLLA_CHROMIUM ? `at ${CHOLLA_CHROMIUM}` : 'on the path'
  throw new ChollaError(
    'BACKEND_UNAVAILABLE',
    `There is no Chromium ${where}. Install it, or name it in CHOLLA_CHROMIUM`,
  )
}
