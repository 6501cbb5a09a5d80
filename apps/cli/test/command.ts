/** Runs the built command as a user does, each test in an empty folder. */
import { spawnSync } from 'node:child_process'
import { existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { afterEach, beforeEach } from 'vitest'

export const MAIN = fileURLToPath(new URL('../dist/main.js', import.meta.url))
if (!existsSync(MAIN)) throw new Error('These tests run the built command. Run `npm run build` first')

let folder: string
beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), 'cholla-cli-'))
})
afterEach(() => rmSync(folder, { recursive: true }))

export const at = (name: string) => join(folder, name)

/** Writes a Matrix Market file whose lines are separated by `|`. */
export function save(name: string, content: string): void {
  writeFileSync(at(name), `%%MatrixMarket matrix ${content.replaceAll('|', '\n')}\n`)
}

export function run(program: string, args: string[]) {
  return spawnSync(program, args, { cwd: folder, encoding: 'utf8', env: { ...process.env, TERM: 'xterm' } })
}

export const cholla = (line: string) => run(process.execPath, [MAIN, ...line.split(' ').filter(Boolean)])

export const json = (line: string) => JSON.parse(cholla(`${line} --json`).stdout)
