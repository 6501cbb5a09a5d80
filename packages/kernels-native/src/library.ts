/** A shared library with the Fortran BLAS, opened in this thread and held to one thread of its own. */
import { ChollaError } from '@cholla/core'

export type Koffi = Pick<typeof import('koffi'), 'address' | 'load'>
type Handle = ReturnType<Koffi['load']>

/** Takes addresses, and then the length of each string among them. */
export type Routine = (...words: number[]) => void

/** What builds put around a routine's name: Accelerate's current interface, the usual, 64-bit integers, SciPy's. */
const SPELLINGS: readonly [prefix: string, suffix: string][] = [
  ['', '$NEWLAPACK'],
  ['', '_'],
  ['', '_64_'],
  ['scipy_', '_'],
  ['scipy_', '_64_'],
  ['', ''],
]

/** Each of these, given 1, keeps a library on the thread that calls it. Some hold only for that thread. */
const THREAD_LIMITS = [
  'openblas_set_num_threads',
  'MKL_Set_Threading_Layer',
  'MKL_Set_Num_Threads_Local',
  'BLASSetThreading',
  'bli_thread_set_num_threads',
  'flexiblas_set_num_threads',
]

/** Libraries read these as they load. OpenBLAS would otherwise start a thread for each core, and they spin. */
const THREAD_VARIABLES = ['OPENBLAS_NUM_THREADS', 'VECLIB_MAXIMUM_THREADS']

export class Library {
  /** Its name and version if it tells them, or else its file. */
  readonly description: string
  /** Whether several threads may call it at once. OpenBLAS built without threads may have no locks. */
  readonly isReentrant: boolean
  private readonly handle: Handle
  private readonly spelling: readonly [prefix: string, suffix: string]

  constructor(
    readonly koffi: Koffi,
    readonly file: string,
  ) {
    try {
      this.handle = withOneThread(() => koffi.load(file))
    } catch (cause) {
      throw this.refusal(cause instanceof Error ? cause.message : String(cause))
    }
    const spelling = SPELLINGS.find(([prefix, suffix]) => this.find(`${prefix}dgemm${suffix}`, 'void', 0))
    if (!spelling) throw this.refusal('it is not a BLAS, since it has no dgemm')
    this.spelling = spelling

    for (const name of THREAD_LIMITS) this.extension(name, 'void', 1)?.(1)
    const config: string | undefined = this.extension('openblas_get_config', 'str', 0)?.()
    const core: string | undefined = this.extension('openblas_get_corename', 'str', 0)?.()
    this.description = config ? `${config.split(' ', 2).join(' ')}, ${core}` : file
    this.isReentrant = this.extension('openblas_get_parallel', 'int', 0)?.() !== 0 || !!config?.includes('USE_LOCKING')
  }

  /** A Fortran routine that takes so many `words`, if the library has it. */
  optional(name: string, words: number): Routine | undefined {
    const [prefix, suffix] = this.spelling
    return this.find(`${prefix}${name}${suffix}`, 'void', words)
  }

  required(name: string, words: number): Routine {
    const routine = this.optional(name, words)
    if (!routine) throw this.refusal(`it is not a whole BLAS, since it has no ${name}`)
    return routine
  }

  refusal(reason: string): ChollaError {
    return new ChollaError('BACKEND_UNAVAILABLE', `${this.file}: ${reason}`)
  }

  /** A vendor's own C function. A name that ends in a single underscore would be its Fortran twin. */
  private extension(name: string, result: string, words: number): ReturnType<Handle['func']> | undefined {
    const [prefix, suffix] = this.spelling
    return this.find(`${prefix}${name}${suffix === '_64_' ? '64_' : ''}`, result, words)
  }

  private find(symbol: string, result: string, words: number): ReturnType<Handle['func']> | undefined {
    try {
      return this.handle.func(symbol, result, Array(words).fill('uintptr_t'))
    } catch {
      return undefined
    }
  }
}

/** Leaves the environment as it was, for the caller and for the processes that it starts. */
function withOneThread(load: () => Handle): Handle {
  const { env } = process
  const saved = THREAD_VARIABLES.map((name) => [name, env[name]] as const)
  for (const name of THREAD_VARIABLES) env[name] = '1'
  try {
    return load()
  } finally {
    for (const [name, value] of saved) {
      if (value === undefined) delete env[name]
      else env[name] = value
    }
  }
}
