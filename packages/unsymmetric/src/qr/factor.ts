import {
  ChollaError,
  type DenseMatrix,
  type DType,
  type Operand,
  type ProgressListener,
  type ResultFor,
  type SparseMatrix,
} from '@cholla/core'
import {
  bytesPerEntry,
  checkFinite,
  checkOptionKeys,
  copyInto,
  copyOperand,
  isList,
  resultFor,
} from '@cholla/core/internal'
import type { GeneralFactorStats } from '@cholla/dense'
import {
  checkInRange,
  DIRECTIONS,
  type Execution,
  executionFor,
  FactorBase,
  type OperationOptions,
  type Outcome,
  operationOf,
  shift,
  shiftColumns,
} from '@cholla/dense/internal'
import { norm } from '@cholla/sparse'
import { csc } from '@cholla/sparse/internal'
import { checkSamePattern } from '@cholla/symbolic/internal'
import { checkedGeneral, checkLike } from '../arguments.ts'
import { type OrderedAnalysis, orderAndAnalyze } from './analysis/ordering.ts'
import { arrangedUpper, permutationOf, rowOrderOf } from './arrangement.ts'
import { reflectRows } from './fronts/apply-q.ts'
import type { Direction } from './fronts/reflections.ts'
import { entriesOf } from './fronts/upper.ts'
import type { SparseQrFactor } from './interface.ts'
import { type Settings, type SparseQrOptions, settingsOf } from './options.ts'
import { type Decomposition, decompose, flopsOf, solveAdjoint, solveLeastSquares } from './rank/decompose.ts'
import { smallestSingularValue } from './rank/gain.ts'
import { selectRows, spreadRows } from './rows.ts'
import { bringIntoRange, type Scaled, scaleColumns } from './scaling.ts'
import { solveSemiNormal } from './semi-normal.ts'

/** Factors a sparse matrix of any shape and rank by multifrontal Householder QR, and leaves `a` as it is. */
export function sparseQr<D extends DType, B extends Operand = Operand>(
  a: SparseMatrix<D>,
  options: SparseQrOptions<B> = {},
): SparseQrFactor<D, B> {
  const own = checkedCopyOf(a)
  return new SparseQr<D, B>(own, settingsOf(a, options), options)
}

function checkedCopyOf(a: SparseMatrix): SparseMatrix {
  const { dtype, rows, cols, colPtr, rowIndex, values } = checkedGeneral(a)
  return csc(dtype, { rows, cols, colPtr: colPtr.slice(), rowIndex: rowIndex.slice() }, values.slice(), 'general')
}

interface GivenRhs extends Scaled {
  readonly isVector: boolean
}

class SparseQr<D extends DType, Rhs extends Operand>
  extends FactorBase<D, GeneralFactorStats>
  implements SparseQrFactor<D, Rhs>
{
  readonly #settings: Settings
  readonly #execution: Execution
  readonly #analysis: OrderedAnalysis
  /** 2^`#exponent` A */
  #a: SparseMatrix
  #exponent = 0
  #rhs: GivenRhs | undefined
  #last: Decomposition | undefined

  constructor(a: SparseMatrix, settings: Settings, options: SparseQrOptions) {
    super(a.dtype as D, a.rows)
    const { onProgress } = options
    this.#a = a
    this.#settings = settings
    this.#execution = executionFor(a.dtype, options)
    this.#takeRhs(options.rhs)
    this.#analysis = orderAndAnalyze(a, settings.ordering, this.#execution.threads, onProgress)
    this.factorWith(() => this.#factor(a, onProgress))
  }

  get permutation(): Int32Array {
    return permutationOf(this.#decomposition.pass)
  }

  get ordering(): OrderedAnalysis['ordering'] {
    return this.#analysis.ordering
  }

  get rank(): number {
    return this.#decomposition.rank
  }

  get isRankDoubtful(): boolean {
    return this.#decomposition.isDoubtful
  }

  refactor(a: SparseMatrix<D>, options: { rhs?: Rhs } = {}): void {
    this.factorWith(() => {
      checkOptionKeys(options, ['rhs'], 'refactor')
      const own = checkedCopyOf(a)
      checkLike(a, this.#a)
      checkSamePattern(this.#a, own)
      this.#takeRhs(options.rhs)
      return this.#factor(own)
    })
  }

  override solve<B extends Operand>(b: B, options: OperationOptions<Direction> = {}): ResultFor<B, D> {
    const operation = operationOf(options, DIRECTIONS)
    const [a, decomposition] = [this.#a, this.#decomposition]
    const scaled = this.#scaledCopy('b', b, operation === 'none' ? a.rows : a.cols)
    const x = this.#settings.keepQ
      ? (operation === 'none' ? solveLeastSquares : solveAdjoint)(decomposition, scaled.columns)
      : solveSemiNormal(a, decomposition.inverse, scaled.columns, operation)
    return resultFor(b, this.#unscaled(x, scaled, this.#exponent))
  }

  multiplyQ<B extends Operand>(b: B, options: OperationOptions<Direction> = {}): ResultFor<B, D> {
    const operation = operationOf(options, DIRECTIONS)
    const pass = this.#passWithQ('multiplyQ')
    const scaled = this.#scaledCopy('b', b, this.#a.rows)
    const order = rowOrderOf(pass)
    const product = operation === 'none' ? spreadRows(scaled.columns, order, this.#a.rows) : scaled.columns
    reflectRows(pass, product, operation)
    return resultFor(b, this.#unscaled(operation === 'none' ? product : selectRows(product, order), scaled, 0))
  }

  transformedRhs(): ResultFor<Rhs, D> {
    const { pass } = this.#decomposition
    return this.#resultForRhs(selectRows(pass.rhs, rowOrderOf(pass)), 0)
  }

  solveRhs(): ResultFor<Rhs, D> {
    const { pass, inverse } = this.#decomposition
    return this.#resultForRhs(inverse.apply(selectRows(pass.rhs, pass.homes)), this.#exponent)
  }

  override rcond(): number {
    const { dtype, rows, cols } = this.#a
    const { rank, inverse } = this.#decomposition
    if (rank < Math.min(rows, cols)) return 0
    return Math.min(1, smallestSingularValue(dtype, inverse) / this.matrixNorm())
  }

  upper(): SparseMatrix<D> {
    const r = arrangedUpper(this.#decomposition.pass)
    shift(r.values, 0, r.values.length, -this.#exponent)
    checkInRange('upper factor', { dtype: r.dtype, data: r.values })
    return r as SparseMatrix<D>
  }

  /** For a square A. */
  protected solveInPlace(x: DenseMatrix): void {
    copyInto(this.solve(x), x)
  }

  /** A bound on the 2-norm of the scaled A. */
  protected matrixNorm(): number {
    return Math.min(norm(this.#a, 'frobenius'), Math.sqrt(norm(this.#a, 'one')) * Math.sqrt(norm(this.#a, 'infinity')))
  }

  get #decomposition(): Decomposition {
    this.checkUsable()
    return this.#last as Decomposition
  }

  #passWithQ(call: string): Decomposition['pass'] {
    if (this.#settings.keepQ) return this.#decomposition.pass
    const message = `${call} needs Q, which keepQ: false discarded. Keep Q, or give b as the option rhs and call transformedRhs`
    throw new ChollaError('INVALID_ARGUMENT', message)
  }

  #scaledCopy(name: string, b: Operand, rows: number): Scaled {
    const copy = copyOperand(name, b, this.#a.dtype, rows)
    checkFinite(name, copy)
    return scaleColumns(copy, this.#settings)
  }

  /** Undoes the scaling of the operand in its result, and multiplies that by 2^exponent. */
  #unscaled(x: DenseMatrix, { exponents }: Scaled, exponent: number): DenseMatrix<D> {
    const undoing = exponents.map((used) => exponent - used)
    shiftColumns(x, undoing)
    checkInRange('result', x)
    return x as DenseMatrix<D>
  }

  #takeRhs(rhs: Operand | undefined): void {
    if (rhs !== undefined) this.#rhs = { ...this.#scaledCopy('rhs', rhs, this.#a.rows), isVector: isList(rhs) }
  }

  #resultForRhs(x: DenseMatrix, exponent: number): ResultFor<Rhs, D> {
    if (!this.#rhs)
      throw new ChollaError('INVALID_ARGUMENT', 'This factor has no right-hand side. Give it the option rhs')
    const result = this.#unscaled(x, this.#rhs, exponent)
    return (this.#rhs.isVector ? result.data : result) as ResultFor<Rhs, D>
  }

  #factor(a: SparseMatrix, onProgress?: ProgressListener): Outcome<GeneralFactorStats> {
    this.#a = a
    this.#exponent = bringIntoRange(a.dtype, a.values, this.#settings)
    this.#last = decompose(a, this.#analysis, {
      ...this.#settings,
      execution: this.#execution,
      rhs: this.#rhs?.columns,
      onProgress: onProgress && ((fraction) => onProgress({ phase: 'factor', fraction })),
      spent: this.#last?.pass,
    })
    const { pass, further, basisEntries } = this.#last
    const passes = [pass, ...further]
    const entries = passes.map(entriesOf)
    return {
      nnz: entries.reduce((sum, { upper, reflectors }) => sum + upper + reflectors, basisEntries),
      nnzL: entries[0].upper,
      flops: flopsOf(this.#last),
      bytes: passes.reduce((sum, { bytes }) => sum + bytes, basisEntries * bytesPerEntry(a.dtype)),
      kernels: this.#execution.kernels.name,
      threads: Math.max(1, pass.threads),
    }
  }
}
