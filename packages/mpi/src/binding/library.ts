/** Finds an MPI library, tells which kind it is, and gives its constants and calls. Every argument is one machine word. */
import { createRequire } from 'node:module'
import { ChollaError } from '@cholla/core'

type Koffi = Pick<typeof import('koffi'), 'address' | 'load'>
type Handle = ReturnType<Koffi['load']>

export type Word = number | bigint

/** Each constant as a symbol of Open MPI, whose address it is, and as a number of MPICH's binary interface. */
const CONSTANTS = {
  world: ['ompi_mpi_comm_world', 0x44000000],
  errorsReturn: ['ompi_mpi_errors_return', 0x54000001],
  byte: ['ompi_mpi_byte', 0x4c00010d],
  float32: ['ompi_mpi_float', 0x4c00040a],
  float64: ['ompi_mpi_double', 0x4c00080b],
  int32: ['ompi_mpi_int', 0x4c000405],
  max: ['ompi_mpi_op_max', 0x58000001],
  min: ['ompi_mpi_op_min', 0x58000002],
  sum: ['ompi_mpi_op_sum', 0x58000003],
} as const

export type Implementation = 'Open MPI' | 'MPICH'

const FILES: Record<Implementation, readonly string[]> = {
  'Open MPI': ['libmpi.so.40', 'libmpi.40.dylib'],
  MPICH: ['libmpich.so.12', 'libmpi.so.12', 'libmpi.12.dylib'],
}

/** No version text or error message of either is longer. */
const TEXT_BYTES = 8192

const INSTALL =
  'Install Open MPI (apt-get install openmpi-bin libopenmpi-dev) or MPICH (apt-get install mpich), or name its library in CHOLLA_MPI'

export class Library {
  readonly implementation: Implementation
  readonly constants: Readonly<Record<keyof typeof CONSTANTS | 'inPlace', Word>>
  readonly #functions = new Map<string, (...words: Word[]) => number>()

  constructor(
    private readonly koffi: Koffi,
    private readonly handle: Handle,
  ) {
    // The libraries that share MPICH's binary interface go by many names.
    const version = this.#text('MPI_Get_library_version')
    const isOpen = version.includes('Open MPI')
    if (!isOpen && !/MPICH|Intel\(R\) MPI/.test(version))
      throw new Error(`it is neither Open MPI nor MPICH, but ${version.split('\n')[0]}`)
    this.implementation = isOpen ? 'Open MPI' : 'MPICH'
    const entries = Object.entries(CONSTANTS).map(([name, [symbol, value]]) => [
      name,
      isOpen ? koffi.address(handle.symbol(symbol, 'char')) : value,
    ])
    this.constants = { ...Object.fromEntries(entries), inPlace: isOpen ? 1 : 2n ** 64n - 1n }
  }

  /** The memory of an `ArrayBuffer` does not move, but the caller must keep it alive while MPI uses it. */
  addressOf({ buffer, byteOffset }: ArrayBufferView): bigint {
    return buffer.byteLength === 0 ? 0n : this.koffi.address(new Uint8Array(buffer, 0, 1)) + BigInt(byteOffset)
  }

  call(name: string, ...words: Word[]): void {
    const code = this.#raw(name, words)
    if (code !== 0)
      throw new ChollaError('BACKEND_UNAVAILABLE', `${name} failed: ${this.#text('MPI_Error_string', code)}`)
  }

  /** Calls a function whose last argument takes an integer or a handle, and gives that. */
  result(name: string, ...words: Word[]): bigint {
    const cell = new BigUint64Array(1)
    this.call(name, ...words, this.addressOf(cell))
    return cell[0]
  }

  #raw(name: string, words: Word[]): number {
    const known = this.#functions.get(name) ?? this.handle.func(name, 'int', Array(words.length).fill('uintptr_t'))
    this.#functions.set(name, known)
    return known(...words)
  }

  #text(name: string, ...words: Word[]): string {
    const [bytes, length] = [new Uint8Array(TEXT_BYTES), new Int32Array(1)]
    this.#raw(name, [...words, this.addressOf(bytes), this.addressOf(length)])
    return new TextDecoder().decode(bytes.subarray(0, length[0])).replaceAll('\0', '')
  }
}

/**
 * Which launcher started this process, and on how many ranks. The other's library would run each rank as a job of its
 * own.
 */
export function launcher(): { implementation: Implementation; size: number } | undefined {
  const { OMPI_COMM_WORLD_SIZE: open, PMI_SIZE: other } = process.env
  if (open) return { implementation: 'Open MPI', size: Number(open) }
  return other ? { implementation: 'MPICH', size: Number(other) } : undefined
}

export function loadLibrary(): Library {
  // As it loads, UCX tests its memory hooks by moving the end of the heap without malloc's lock. If one of Node's own
  // threads frees memory just then, the heap is corrupt.
  process.env.UCX_MEM_EVENTS ??= 'no'
  const kind = launcher()?.implementation
  const files = process.env.CHOLLA_MPI ? [process.env.CHOLLA_MPI] : kind ? FILES[kind] : Object.values(FILES).flat()
  const refusals: string[] = []
  for (const file of files) {
    try {
      const koffi: Koffi = createRequire(import.meta.url)('koffi')
      // Open MPI's plug-ins look for its symbols among the global ones.
      return new Library(koffi, koffi.load(file, { global: true }))
    } catch (error) {
      refusals.push(`  ${file}: ${(error as Error).message}`)
    }
  }
  throw new ChollaError(
    'BACKEND_UNAVAILABLE',
    [`No usable MPI library was found. ${INSTALL}. These were tried:`, ...refusals].join('\n'),
  )
}
