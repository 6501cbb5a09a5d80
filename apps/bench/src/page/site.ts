/** All that `cholla-bench page` serves. */
import { readFileSync } from 'node:fs'
import { ISOLATION, type Site } from '../browser/server.ts'
import client from './client/main.ts?bundled'
import { ICON, MARKUP } from './markup.ts'
import { PATHS } from './paths.ts'
import { STYLE } from './style.ts'
import jobs from './worker/main.ts?bundled'

/** The page can load only its own assets, and can send nothing anywhere. */
const POLICY = "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'; connect-src 'none'; form-action 'none'"

export function pageSite(): Site {
  return {
    assets: new Map([
      ['/', MARKUP],
      [PATHS.icon, ICON],
      [PATHS.style, STYLE],
      [PATHS.client, client],
      [PATHS.jobs, jobs],
      [PATHS.solver, readFileSync(new URL(import.meta.resolve('cholla/worker')), 'utf8')],
    ]),
    headers: { ...ISOLATION, 'Content-Security-Policy': POLICY },
  }
}
