/** Runs the command, each test in an empty folder: in this process, or as the built program where that matters. */
import { spawnSync } from 'node:child_process'
import { existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { afterEach, beforeEach, vi } from 'vitest'
import { runCommand } from '../src/program.ts'

export const MAIN = fileURLToPath(new URL('../dist/main.js', import.meta.url))

const home = process.cwd()
let folder: string
beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), 'cholla-cli-'))
  process.chdir(folder)
})
afterEach(() => {
  process.chdir(home)
  rmSync(folder, { recursive: true })
})

export const at = (name: string) => join(folder, name)

/** Writes a Matrix Market file whose lines are separated by `|`. */
export function save(name: string, content: string): void {
  writeFileSync(at(name), `%%MatrixMarket matrix ${content.replaceAll('|', '\n')}\n`)
}

/** Starts a program that may call the built command. */
export function run(program: string, args: string[]) {
  if (!existsSync(MAIN)) throw new Error('This test runs the built command. Run `npm run build` first')
  return spawnSync(program, args, { cwd: folder, encoding: 'utf8' })
}

/** What a command line prints, and its exit status. */
export async function cholla(line: string) {
  const printed = { stdout: '', stderr: '' }
  const collect = (stream: keyof typeof printed, ending: string) => (text: unknown) => {
    printed[stream] += `${text}${ending}`
    return true
  }
  vi.spyOn(console, 'log').mockImplementation(collect('stdout', '\n'))
  vi.spyOn(console, 'error').mockImplementation(collect('stderr', '\n'))
  vi.spyOn(process.stdout, 'write').mockImplementation(collect('stdout', ''))
  vi.spyOn(process.stderr, 'write').mockImplementation(collect('stderr', ''))
  try {
    await runCommand(line.split(' ').filter(Boolean))
    return { status: process.exitCode ?? 0, ...printed }
  } finally {
    process.exitCode = undefined
    vi.restoreAllMocks()
  }
}

/** The same on a colour terminal of 100 columns, with a clock that gains a tenth of a second at every look. */
export async function onTerminal(line: string) {
  const terminal = { isTTY: true, columns: 100, hasColors: () => true }
  const streams = [process.stdout, process.stderr]
  const before = streams.map(({ isTTY, columns, hasColors }) => ({ isTTY, columns, hasColors }))
  for (const stream of streams) Object.assign(stream, terminal)
  let looks = 0
  vi.spyOn(Date, 'now').mockImplementation(() => 100 * ++looks)
  vi.spyOn(performance, 'now').mockImplementation(() => 100 * ++looks)
  vi.stubEnv('TERM', 'xterm-256color')
  try {
    return await cholla(line)
  } finally {
    vi.unstubAllEnvs()
    for (const [k, stream] of streams.entries()) Object.assign(stream, before[k])
  }
}

export const json = async (line: string) => JSON.parse((await cholla(`${line} --json`)).stdout)
