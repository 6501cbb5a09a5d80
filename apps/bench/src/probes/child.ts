/** Runs a probe in a child process: both ends. */
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { setImmediate } from 'node:timers/promises'
import { PROGRAM } from '../locations.ts'
import { PROBES } from './probes.ts'
import { serveRank } from './rank-driver.ts'
import { serveSolver } from './solver-driver.ts'

type Probes = typeof PROBES
type ProbeName = keyof Probes
type ProbeResult<Name extends ProbeName> = Awaited<ReturnType<Probes[Name]>> & {
  workers: number
  exitedByItself: boolean
}

/** The first argument of the command when it runs as a child. */
export const PROBE_FLAG = '--probe'

/** In place of a probe's name: the child stays, and takes commands as a peer's driver does. */
export const SOLVER_DRIVER = 'solverDriver'
/** The same, as a rank of an MPI job. */
export const RANK_DRIVER = 'rankDriver'

/** Unmapping a gigabyte takes well under a second. A child that is still there after this long is being kept alive. */
const EXIT_MILLISECONDS = 10_000

export async function runInChild<Name extends ProbeName>(
  name: Name,
  input: Parameters<Probes[Name]>[0],
): Promise<ProbeResult<Name>> {
  const child = spawn(process.execPath, [PROGRAM, PROBE_FLAG, name, JSON.stringify(input)])
  let output = ''
  let complaint = ''
  let deadline: NodeJS.Timeout | undefined
  child.stdout.on('data', (text) => {
    output += text
    deadline ??= setTimeout(() => child.kill('SIGKILL'), EXIT_MILLISECONDS)
  })
  child.stderr.on('data', (text) => {
    complaint += text
  })
  const [code, signal] = await once(child, 'close')
  clearTimeout(deadline)
  if (code !== 0 && !child.killed) throw new Error(complaint.trim() || `the child process ended with ${signal ?? code}`)
  return { ...JSON.parse(output), exitedByItself: !child.killed }
}

/** The child's end. It does not call `process.exit`, so whatever holds the process open shows. */
export async function serveProbe(name: string, input: string): Promise<void> {
  if (name === SOLVER_DRIVER) return serveSolver(JSON.parse(input))
  if (name === RANK_DRIVER) return serveRank(JSON.parse(input))
  let workers = 0
  process.on('worker', () => workers++)
  const result = await PROBES[name as ProbeName](JSON.parse(input))
  await setImmediate() // Node announces a new worker on a later tick.
  console.log(JSON.stringify({ ...result, workers }))
}
