import type { DType, SparseMatrix } from '@cholla/core'
import { invalidArgument, widthOf } from '@cholla/core/internal'
import { checkEntryCount } from '../csc/csc.ts'
import { checkedShape, type SparseShape } from './arguments.ts'
import { blank } from './results.ts'

/** The argument of `randomSparse`. */
export interface RandomSparseInit<D extends DType = DType> extends SparseShape<D> {
  /** The chance, from 0 to 1, that a position holds an entry. */
  density: number
  /** A whole number, by default 0. The same seed gives the same matrix. */
  seed?: number
}

/** A matrix whose entries lie at random positions. Their real and imaginary parts are uniform between −1 and 1. */
export function randomSparse<D extends DType = 'float64'>(init: RandomSparseInit<D>): SparseMatrix<NoInfer<D>> {
  const shape = checkedShape('randomSparse', init, ['density', 'seed'])
  const { rows, cols, dtype, symmetry } = shape
  const { density, seed = 0 } = init
  if (typeof density !== 'number' || !(density >= 0 && density <= 1))
    throw invalidArgument('density', 'from 0 to 1', density)
  if (!Number.isSafeInteger(seed)) throw invalidArgument('seed', 'a whole number', seed)
  checkEntryCount(density * rows * (symmetry === 'general' ? cols : (cols + 1) / 2), 'Use a lower density')
  // The gaps between entries are geometric, so the time does not depend on the positions left empty.
  const walk = (visit: (i: number, j: number) => void): (() => number) => {
    const random = uniformNumbers(seed)
    const nextGap = (): number => Math.floor(Math.abs(Math.log(random()) / Math.log1p(-density)))
    for (let j = 0, gap = nextGap(); j < cols; j++) {
      let i = gap + (symmetry === 'general' ? 0 : j)
      for (; i < rows; i += 1 + nextGap()) visit(i, j)
      gap = i - rows
    }
    return random
  }
  let count = 0
  const random = walk(() => count++)
  const a = blank(shape, count)
  const width = widthOf(dtype)
  let p = 0
  walk((i, j) => {
    a.values[width * p] = 2 * random() - 1
    if (width === 2 && (i !== j || symmetry !== 'hermitian')) a.values[2 * p + 1] = 2 * random() - 1
    a.rowIndex[p++] = i
    a.colPtr[j + 1]++
  })
  for (let j = 0; j < cols; j++) a.colPtr[j + 1] += a.colPtr[j]
  return a
}

/** Numbers strictly between 0 and 1: a counter passed twice through an integer hash, with the seed mixed in. */
function uniformNumbers(seed: number): () => number {
  const key = hash(seed ^ hash(Math.floor(seed / 2 ** 32) + 1))
  let counter = 0
  return () => ((hash(key ^ hash(counter++)) >>> 0) + 0.5) / 2 ** 32
}

/** The finalizer of MurmurHash3. */
function hash(value: number): number {
  const once = Math.imul(value ^ (value >>> 16), 0x85ebca6b)
  const twice = Math.imul(once ^ (once >>> 13), 0xc2b2ae35)
  return twice ^ (twice >>> 16)
}
