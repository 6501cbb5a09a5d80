/** Starts the programs in `ranks/` on this machine alone. Each rank reads one input, and writes one output. */
import { spawnSync } from 'node:child_process'
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { deserialize, serialize } from 'node:v8'
import { skipWithout } from '@cholla/testing'

const LAUNCHERS = {
  'Open MPI':
    'mpirun.openmpi --allow-run-as-root --oversubscribe --mca pml ob1 --mca btl self,vader --mca mpi_yield_when_idle 1',
  MPICH: 'mpirun.mpich -launcher fork -hosts localhost',
}

export const IMPLEMENTATIONS = Object.keys(LAUNCHERS)

/** A job that takes longer is taken to hang. */
const PATIENCE_MS = 100_000

export function launch(context, { ranks, mpi = 'Open MPI', env = {} }, ...args: string[]) {
  const [command, ...flags] = LAUNCHERS[mpi].split(' ')
  const job = spawnSync(command, [...flags, '-n', ranks, process.execPath, ...args], {
    encoding: 'utf8',
    timeout: PATIENCE_MS,
    env: { ...process.env, UCX_TLS: 'self,sm', ...env },
  })
  if (job.error?.code === 'ENOENT') skipWithout(context, command)
  if (job.error) throw new Error(`${job.error.message}\n${job.stderr}`)
  return job
}

export const programOf = (name: string) => fileURLToPath(new URL(`ranks/${name}.mjs`, import.meta.url))

/** What each rank gave. */
export function outputsOf(context, job, program: string, input?: unknown) {
  const folder = mkdtempSync(join(tmpdir(), 'cholla-ranks-'))
  try {
    writeFileSync(join(folder, 'input'), serialize(input))
    const { status, stderr } = launch(context, job, programOf(program), folder)
    if (status !== 0) throw new Error(`The job ended with ${status}: ${stderr}`)
    return Array.from({ length: job.ranks }, (_, rank) => deserialize(readFileSync(join(folder, `${rank}`))))
  } finally {
    rmSync(folder, { recursive: true })
  }
}
