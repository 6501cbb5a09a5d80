import { invalidArgument, OPERATIONS, TRIANGLES } from '@cholla/core/internal'
import { type KernelSet, LEAF_SIZE } from '../contract.ts'
import {
  checkExtendAdd,
  checkGemm,
  checkGemmt,
  checkGemv,
  checkPotrf,
  checkRankUpdate,
  checkSolve,
  checkTrsm,
  type Shape,
} from './checks.ts'
import { checkPivotPanel, checkScaleByPivots } from './pivoting.ts'
import { type Home, Trial } from './trial.ts'

/** One check of a kernel set, for any test runner. */
export interface ConformanceCase {
  /** The kernel and its form, such as `'gemm none adjoint'`. */
  readonly name: string
  /** Throws an error that names the first wrong entry. */
  run(): void
}

type Check = (trial: Trial, shape: Shape) => void

const HOMES: readonly Home[] = ['ordinary', 'shared', 'scratch']

/** Empty, and around the edges of vectors and of register tiles. */
const SMALL_SIZES = [0, 1, 2, 3, 4, 5, 7, 8, 9, 13, 16, 17, 31, 33]
const SMALL_TRIALS = 15

/** Past the edges of cache blocks. The forms of a kernel take turns with these, to keep the suite quick. */
const LONG_SHAPES: readonly Shape[] = [
  [LEAF_SIZE, 5, 3],
  [6, LEAF_SIZE, 2],
  [29, 27, LEAF_SIZE],
  [65, 63, 67],
]
const SQUARE_SHAPES: readonly Shape[] = [
  [65, 63, 67],
  [129, 5, 3],
  [6, 127, 2],
  [29, 27, LEAF_SIZE],
  [31, 33, 129],
]

function largeShape(name: string, turn: number): Shape {
  if (/Solve|gemv/.test(name)) return [131, 129, 2]
  if (name.startsWith('pivotPanel')) return [LEAF_SIZE, 37, 0]
  const shapes = name.startsWith('gemm ') ? LONG_SHAPES : SQUARE_SHAPES
  return shapes[turn % shapes.length]
}

/** One form of each kernel, and of each side of `trsm`, meets operands of order `LEAF_SIZE`. */
function largestCases(kernels: KernelSet, checks: Map<string, Check>, seed: number): ConformanceCase[] {
  const formsOf = new Map<string, Check[]>()
  for (const [name, check] of checks) {
    const kernel = name.split(' ', name.startsWith('trsm') ? 2 : 1).join(' ')
    formsOf.set(kernel, [...(formsOf.get(kernel) ?? []), check])
  }
  return Array.from(formsOf, ([kernel, forms]) => ({
    name: `${kernel} at the largest size`,
    run(): void {
      const trial = new Trial(kernels, 'shared', seed)
      const rows = /pivotPanel|Solve/.test(kernel) ? 0 : LEAF_SIZE // These add the columns to the rows.
      forms[seed % forms.length](trial, [rows, LEAF_SIZE, LEAF_SIZE])
    },
  }))
}

function checksByName(): Map<string, Check> {
  const checks = new Map<string, Check>()
  for (const a of OPERATIONS) {
    checks.set(`gemv ${a}`, (trial, shape) => checkGemv(trial, shape, a))
    for (const b of OPERATIONS) checks.set(`gemm ${a} ${b}`, (trial, shape) => checkGemm(trial, shape, { a, b }))
  }
  for (const triangle of TRIANGLES) {
    for (const transposed of [false, true]) {
      for (const kernel of ['herk', 'syrk'] as const) {
        const name = `${kernel} ${triangle}${transposed ? ' transposed' : ''}`
        checks.set(name, (trial, shape) => checkRankUpdate(trial, shape, kernel, { triangle, transposed }))
      }
    }
    for (const side of ['left', 'right'] as const) {
      for (const operation of OPERATIONS) {
        checks.set(`trsm ${side} ${triangle} ${operation}`, (trial, shape) =>
          checkTrsm(trial, shape, { side, triangle, operation, unit: trial.next() < 0.3 }),
        )
      }
    }
    checks.set(`gemmt ${triangle}`, (trial, shape) =>
      checkGemmt(trial, shape, { a: trial.pick(OPERATIONS), b: trial.pick(OPERATIONS), triangle }),
    )
    checks.set(`potrf ${triangle}`, (trial, shape) => checkPotrf(trial, shape, triangle))
  }
  for (const hermitian of [true, false]) {
    const symmetry = hermitian ? 'hermitian' : 'symmetric'
    checks.set(`pivotPanel ${symmetry}`, (trial, shape) => checkPivotPanel(trial, shape, hermitian))
    checks.set(`scaleByPivots ${symmetry}`, (trial, shape) => checkScaleByPivots(trial, shape, hermitian))
  }
  checks.set('extendAdd', checkExtendAdd)
  for (const kernel of ['forwardSolve', 'backwardSolve'] as const) {
    checks.set(kernel, (trial, shape) => checkSolve(trial, shape, kernel))
  }
  return checks
}

/**
 * The cases that a kernel set must pass, for any test runner. Each tries one form of one kernel on many shapes, with
 * padded strides, guard cells, and NaN wherever the kernel must not look. The same `seed` gives the same operands.
 */
export function conformanceCases(kernels: KernelSet, { seed = 0 }: { seed?: number } = {}): ConformanceCase[] {
  if (!Number.isInteger(seed)) throw invalidArgument('seed', 'a whole number', seed)
  const [checks, first] = [checksByName(), Math.abs(seed % 1e5)]
  const forms = Array.from(checks, ([name, check], index) => ({
    name,
    run(): void {
      const turn = first + index
      for (let k = 0; k <= SMALL_TRIALS; k++) {
        const trial = new Trial(kernels, HOMES[(turn + k) % HOMES.length], 100 * turn + k)
        const size = (): number => trial.pick(SMALL_SIZES)
        check(trial, k < SMALL_TRIALS ? [size(), size(), size()] : largeShape(name, turn))
      }
    },
  }))
  return [...forms, ...largestCases(kernels, checks, first)]
}
