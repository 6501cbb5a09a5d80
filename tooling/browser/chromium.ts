/** The system's Chromium, for the tests and benchmarks that need a real browser. */
import { existsSync } from 'node:fs'
import { delimiter, join } from 'node:path'
import { type Browser, chromium } from 'playwright-core'

const NAMES = ['chromium', 'chromium-browser', 'google-chrome']

/** `CHOLLA_CHROMIUM` names the program, if it is not on the path. */
export function launchChromium(): Promise<Browser> {
  const { PATH = '', CHOLLA_CHROMIUM } = process.env
  const folders = PATH.split(delimiter)
  const candidates = NAMES.flatMap((name) => folders.map((folder) => join(folder, name)))
  const executablePath = CHOLLA_CHROMIUM ?? candidates.find(existsSync)
  if (!executablePath) throw new Error('No Chromium was found. Install it, or name it in CHOLLA_CHROMIUM')
  return chromium.launch({ executablePath })
}
