import { isMainThread } from 'node:worker_threads'
import { ChollaError } from '@cholla/core'
import { invalidArgument } from '@cholla/core/internal'
import { agreed, awaitTheOthers } from './agree.ts'
import { type Communicator, Group, innerGroups } from './binding/communicator.ts'
import { launcher, loadLibrary } from './binding/library.ts'

/** MPI_THREAD_FUNNELED: the process has threads, and only one calls MPI. */
const FUNNELED = 1

let started: Group | undefined

/**
 * All the ranks of the job. The first call starts MPI, which then ends with the process. Throws `BACKEND_UNAVAILABLE`,
 * with what to install, if there is none.
 */
export function world(): Communicator {
  if (started) return started
  if (!isMainThread)
    throw new ChollaError('BACKEND_UNAVAILABLE', 'MPI can be used only on the main thread of a process')
  const library = loadLibrary()
  const { constants } = library
  library.result('MPI_Init_thread', 0, 0, FUNNELED)
  library.call('MPI_Comm_set_errhandler', constants.world, constants.errorsReturn)
  const group = new Group(library, constants.world)
  const launched = launcher()
  if (launched && launched.size !== group.size) {
    const message = `The job was started by ${launched.implementation}, but the library is ${library.implementation}`
    throw new ChollaError('BACKEND_UNAVAILABLE', `${message}. Use the mpirun that belongs to it, or change CHOLLA_MPI`)
  }
  // A rank that fails leaves without this, and the launcher then ends the job.
  process.on('exit', (code) => {
    if (code !== 0) return
    awaitTheOthers(innerGroups)
    library.call('MPI_Finalize')
  })
  started = group
  return group
}

/**
 * For an argument so wrong that it does not tell its ranks. Among several groups a guess could hang the job, so it
 * ends.
 */
export function failTogether(error: ChollaError): never {
  const fail = (): never => {
    throw error
  }
  const groups = innerGroups.filter(({ size }) => size > 1)
  if (groups.length <= 1) return groups[0] ? agreed(groups[0], fail, () => '') : fail()
  process.stderr.write(`${error.stack}\n`)
  return process.exit(1)
}

/** The solvers' own copy of a caller's communicator. */
export function groupOf(communicator: Communicator): Group {
  if (communicator instanceof Group && communicator.inner) return communicator.inner
  return failTogether(invalidArgument('communicator', 'the result of world(), or of its split', communicator))
}
