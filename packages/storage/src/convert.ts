/** Conversions among the formats and full storage. */
import type { DenseMatrix, DType, StoredMatrix, Triangle } from '@cholla/core'
import {
  allocate,
  checkChoice,
  checkDense,
  checkOptionKeys,
  checkSquare,
  invalidArgument,
  STORED_FORMATS,
  TRIANGLES,
  zeros,
} from '@cholla/core/internal'
import { checkHermitian } from '@cholla/dense/internal'
import { copyEntries } from './layout/copy.ts'
import { fullLayout, layoutOf } from './layout/formats.ts'
import { checkRealDiagonal, occupiedBandwidth } from './layout/inspect.ts'
import type { Layout } from './layout/region.ts'
import {
  checkShape,
  checkStored,
  defaultBlockSize,
  entriesOf,
  type Shape,
  type StoredFormat,
  withData,
} from './shape.ts'

/** The options of `convert`. */
export interface ConvertOptions {
  /**
   * The triangle of the result, by default that of a stored argument, or `'lower'`. Of a dense argument only this
   * triangle is read; without it both must agree up to rounding. A dense result has zeros in the other triangle,
   * which suits a factor; without it both are filled.
   */
  triangle?: Triangle
  /** For `'rfp'`: LAPACK's TRANSR = 'T' or 'C'. By default false. */
  transposed?: boolean
  /** For `'hybrid'`. The default suits the kernels, and depends on the order alone. */
  blockSize?: number
  /** For `'band'`. By default the least that holds every nonzero entry; less than that is refused. */
  bandwidth?: number
}

const OWN_OPTIONS = { dense: [], packed: [], rfp: ['transposed'], hybrid: ['blockSize'], band: ['bandwidth'] }

type Convertible<D extends DType = DType> = DenseMatrix<D> | StoredMatrix<D>

/** A copy of the Hermitian matrix `a`, or of a Cholesky factor, in another format. */
export function convert<D extends DType, F extends StoredFormat | 'dense'>(
  a: Convertible<D>,
  format: F,
  options?: ConvertOptions,
): Extract<Convertible<D>, { format: F }>
export function convert(a: Convertible, format: StoredFormat | 'dense', options: ConvertOptions = {}): Convertible {
  checkChoice('format', format, ['dense', ...STORED_FORMATS])
  checkOptionKeys(options, ['triangle', ...OWN_OPTIONS[format]], `convert to '${format}'`)
  if (options.triangle !== undefined) checkChoice('triangle', options.triangle, TRIANGLES)
  const source = checkedSource(a, options.triangle)
  if (format === 'dense') return expand(source, options.triangle)
  const triangle = options.triangle ?? (a.format === 'dense' ? 'lower' : a.triangle)
  return copyAs(source, shapeFor(source, format, triangle, options))
}

function checkedSource(a: Convertible, triangle: Triangle | undefined): Layout {
  if (Object(a).format === 'csc')
    throw invalidArgument('A', 'dense, as toDense(A) gives, or in packed or band storage', a)
  if (a?.format === 'dense') {
    checkDense('A', a)
    checkSquare('A', a)
    if (triangle === undefined) checkHermitian(a, undefined)
  } else checkStored('A', a)
  const source = a.format === 'dense' ? fullLayout(a, triangle ?? 'lower') : layoutOf(a)
  checkRealDiagonal(source)
  return source
}

function shapeFor(source: Layout, format: StoredFormat, triangle: Triangle, options: ConvertOptions): Shape {
  const common = { dtype: source.dtype, rows: source.order, cols: source.order, triangle }
  if (format === 'packed') return { format, ...common }
  if (format === 'rfp') return { format, ...common, transposed: options.transposed ?? false }
  if (format === 'hybrid') return { format, ...common, blockSize: options.blockSize ?? defaultBlockSize(source.order) }
  const occupied = occupiedBandwidth(source)
  const { bandwidth = occupied } = options
  if (bandwidth < occupied)
    throw invalidArgument('bandwidth', `${occupied} or more, to hold every nonzero entry`, bandwidth)
  return { format, ...common, bandwidth, ld: bandwidth + 1 }
}

export function copyAs(source: Layout, shape: Shape): StoredMatrix {
  checkShape('', shape)
  const copy = withData(shape, allocate(shape.dtype, entriesOf(shape)))
  copyEntries(source, layoutOf(copy))
  return copy
}

function expand(source: Layout, triangle: Triangle | undefined): DenseMatrix {
  const full = zeros(source.dtype, source.order, source.order)
  if (triangle !== 'lower') copyEntries(source, fullLayout(full, 'upper'))
  if (triangle !== 'upper') copyEntries(source, fullLayout(full, 'lower'))
  return full
}
