/** Puts the operands of a level 3 call where it can use them: in shared memory, and clear of the output. */
import type { DenseMatrix, DType, Triangle, Values } from '@cholla/core'
import { arrayTypeOf, bytesPerEntry, copyInto, flopWeight } from '@cholla/core/internal'
import { viewLike } from '@cholla/kernels/internal'
import { isShared, sharedArray } from '@cholla/scheduler/internal'
import { type Execution, scaledTo } from '../execution.ts'
import { expand } from './mirror.ts'
import type { Mirror } from './options.ts'
import { overlaps } from './overlap.ts'

/** Copying an entry takes as long as about 40 operations, and a second thread saves only half of them. */
const FLOPS_PER_COPIED_ENTRY = 100

export interface Input {
  readonly matrix: DenseMatrix
  readonly triangle?: Triangle
  /** Set to have the other triangle filled in, on a copy. */
  readonly mirror?: Mirror
}

export interface Call {
  readonly inputs: readonly Input[]
  readonly output: Input & { readonly isRead: boolean }
  /** As for real entries. */
  readonly flops: number
  /** The independent pieces of the work. */
  readonly tasks: number
}

/** Fresh memory costs far more than a copy, so the work space stays for the next call until the collector takes it. */
let spare: WeakRef<ArrayBufferLike> | undefined

/** Runs `work` on the operands of `call`, or on copies of those that helpers cannot reach or the output overlaps. */
export function withOperands(
  execution: Execution,
  call: Call,
  work: (inputs: DenseMatrix[], output: DenseMatrix) => void,
): void {
  const { inputs, output } = call
  const moved = operandsToMove(execution, call)
  if (moved.length === 0) {
    work(
      inputs.map(({ matrix }) => matrix),
      output.matrix,
    )
    return
  }
  const entries = moved.reduce((sum, operand) => sum + roomFor(operand), 0)
  const space = takeSpace(output.matrix.dtype, entries)
  let next = 0
  const place = (operand: Input, isRead: boolean): DenseMatrix => {
    if (!moved.includes(operand)) return operand.matrix
    const copy = viewLike(operand.matrix, space, next)
    next += roomFor(operand)
    if (isRead) fill(operand, copy)
    return copy
  }
  const sources = inputs.map((input) => place(input, true))
  const target = place(output, output.isRead)
  work(sources, target)
  if (target !== output.matrix) copyInto(target, output.matrix, output.triangle)
  spare = new WeakRef(space.buffer)
}

function operandsToMove(execution: Execution, { inputs, output, flops, tasks }: Call): Input[] {
  const needed = inputs.filter(({ matrix, mirror }) => mirror !== undefined || overlaps(matrix, output.matrix))
  const weighted = flopWeight(output.matrix.dtype) * flops
  if (tasks < 2 || scaledTo(execution, weighted).threads === 1) return needed
  const unreachable = [...inputs, output].filter(
    (operand) => !needed.includes(operand) && !isShared(operand.matrix.data),
  )
  const copied = unreachable.reduce((sum, { matrix }) => sum + matrix.rows * matrix.cols, 0)
  return weighted >= FLOPS_PER_COPIED_ENTRY * copied ? [...needed, ...unreachable] : needed
}

function roomFor({ matrix }: Input): number {
  return (matrix.rows + 10) * matrix.cols
}

function fill({ matrix, triangle, mirror }: Input, copy: DenseMatrix): void {
  if (triangle && mirror) expand(matrix, triangle, mirror, copy)
  else copyInto(matrix, copy, triangle)
}

/** The space is taken away while in use, in case a custom kernel calls the BLAS. It grows in steps of two or more. */
function takeSpace(dtype: DType, entries: number): Values {
  const Type = arrayTypeOf(dtype)
  const bytes = entries * bytesPerEntry(dtype)
  let buffer = spare?.deref()
  spare = undefined
  if (buffer === undefined || buffer.byteLength < bytes) {
    const size = Math.max(bytes, 2 * (buffer?.byteLength ?? 0))
    buffer = sharedArray(Float64Array, Math.ceil(size / Float64Array.BYTES_PER_ELEMENT)).buffer
  }
  return new Type(buffer as ArrayBuffer, 0, bytes / Type.BYTES_PER_ELEMENT)
}
