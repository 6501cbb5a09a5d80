/** Compiles a peer's driver, and finds out whether it runs on this machine. */
import { spawnSync } from 'node:child_process'
import { createHash } from 'node:crypto'
import { existsSync, mkdirSync, readFileSync, renameSync } from 'node:fs'
import { join } from 'node:path'
import { messageOf } from '../harness/race.ts'
import { cacheFolder, DRIVER_FOLDER } from '../locations.ts'
import { Driver, type Environment } from './driver.ts'

export type Peer = CompiledPeer | ScriptPeer

/** One that runs in Node, or that Node starts in a way of its own. */
export interface ScriptPeer {
  readonly name: string
  /** Throws if it cannot run. */
  versions(): Promise<string[]>
}

export interface CompiledPeer {
  readonly name: string
  /** The driver is `drivers/<driver>.c`. */
  readonly driver: string
  /** A wrapper to call in place of the C compiler. */
  readonly compiler?: string
  /** For the compiler and the linker. */
  readonly flags: readonly string[]
  /** The Debian packages with its headers and libraries. */
  readonly packages: readonly string[]
  /** The settings under which the header gives its version, if they matter. */
  readonly environments?: readonly Environment[]
}

export type PeerStatus = { name: string; versions: string[] } | { name: string; missing: string }

/** The driver's executable, from the cache unless its source, its flags or the compiler have changed. */
export function compile(peer: CompiledPeer): string {
  const compiler = peer.compiler ?? (process.env.CC || 'cc')
  const identity = spawnSync(compiler, ['--version'], { encoding: 'utf8' })
  if (identity.status !== 0) {
    throw new Error(`there is no C compiler '${compiler}'. ${installAdvice(['gcc', 'libc6-dev', ...peer.packages])}`)
  }
  const source = join(DRIVER_FOLDER, `${peer.driver}.c`)
  const texts = [source, join(DRIVER_FOLDER, 'driver.h')].map((file) => readFileSync(file, 'utf8'))
  const key = createHash('sha256').update(JSON.stringify([texts, peer.flags, identity.stdout, process.arch]))
  const executable = join(cacheFolder(), `${peer.driver}-${key.digest('hex').slice(0, 16)}`)
  if (existsSync(executable)) return executable

  mkdirSync(cacheFolder(), { recursive: true, mode: 0o700 })
  const unfinished = `${executable}.${process.pid}` // Another run must never start a half-written file.
  const { status, stderr } = spawnSync(compiler, ['-O2', '-o', unfinished, source, ...peer.flags], { encoding: 'utf8' })
  if (status !== 0) {
    const cause = /(?:error: |cannot find ).*/.exec(stderr)?.[0] ?? stderr.trim()
    throw new Error(`its driver does not compile (${cause}). ${installAdvice(peer.packages)}`)
  }
  renameSync(unfinished, executable)
  return executable
}

/** What a peer calls itself, or why it is left out. */
export async function inspect(peer: Peer): Promise<PeerStatus> {
  try {
    if ('versions' in peer) return { name: peer.name, versions: await peer.versions() }
    const executable = compile(peer)
    const versions = new Set<string>()
    for (const environment of peer.environments ?? [{}]) versions.add(await versionOf(peer, executable, environment))
    return { name: peer.name, versions: [...versions] }
  } catch (error) {
    return { name: peer.name, missing: `${peer.name} is left out: ${messageOf(error)}` }
  }
}

async function versionOf(peer: CompiledPeer, executable: string, environment: Environment): Promise<string> {
  const driver = new Driver(executable, environment)
  try {
    return await driver.text('version')
  } catch (error) {
    throw new Error(`its driver does not start (${messageOf(error)}). ${installAdvice(peer.packages)}`)
  } finally {
    await driver.close()
  }
}

export function installAdvice(packages: readonly string[]): string {
  return `On Debian or Ubuntu: sudo apt-get install ${packages.join(' ')}`
}
