/** Where the trials run. Each trial gets a process that has never used the library. */
import { readdirSync, readFileSync } from 'node:fs'
import type { Browser } from 'playwright-core'
import { ISOLATION, type Site, serve } from '../browser/server.ts'
import { runInChild } from '../probes/child.ts'
import script from './in-page.ts?bundled'
import type { Abort, AbortTrial, Stalls, StallTrial, TRIALS } from './trials.ts'

export interface Host {
  readonly name: string
  stalls(trial: StallTrial): Promise<Stalls>
  aborts(trial: AbortTrial): Promise<{ aborts: Abort[] }>
}

export const NODE: Host = {
  name: 'Node',
  stalls: (trial) => runInChild('asyncStalls', trial),
  aborts: (trial) => runInChild('asyncAborts', trial),
}

export function chromiumHosts(browser: Browser): Host[] {
  const assets = new Map([
    ...libraryAssets(),
    ['/', '<!doctype html><script src="/trials.js"></script>'],
    ['/trials.js', script],
  ])
  const host = (name: string, headers: Site['headers']): Host => ({
    name,
    stalls: (trial) => runInPage(browser, { assets, headers }, 'stalls', trial),
    aborts: (trial) => runInPage(browser, { assets, headers }, 'aborts', trial),
  })
  return [host('Chromium, isolated', ISOLATION), host('Chromium, not isolated', {})]
}

/** The built library, as a page without a bundler gets it. */
function libraryAssets(): [path: string, text: string][] {
  const folder = new URL('.', import.meta.resolve('cholla/standalone'))
  return readdirSync(folder)
    .filter((file) => file.endsWith('.js'))
    .map((file) => [`/cholla/${file}`, readFileSync(new URL(file, folder), 'utf8')])
}

async function runInPage<Result>(
  browser: Browser,
  site: Site,
  name: keyof typeof TRIALS,
  trial: object,
): Promise<Result> {
  const page = await browser.newPage()
  const devTools = await browser.newBrowserCDPSession()
  const { address, close } = await serve(site)
  try {
    // A page's workers are threads of its renderer process.
    await page.exposeFunction('cpuClock', async () => {
      const { processInfo } = await devTools.send('SystemInfo.getProcessInfo')
      return processInfo.reduce((sum, { type, cpuTime }) => sum + (type === 'renderer' ? 1000 * cpuTime : 0), 0)
    })
    await page.goto(address)
    return await page.evaluate<Result>(
      `import('/cholla/standalone.js').then((cholla) => TRIALS.${name}({ cholla, cpuClock }, ${JSON.stringify(trial)}))`,
    )
  } finally {
    close()
    await Promise.all([devTools.detach(), page.close()])
  }
}
