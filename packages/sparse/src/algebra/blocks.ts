import { ChollaError, type DType, type SparseMatrix } from '@cholla/core'
import { checkCount, invalidArgument, widthOf } from '@cholla/core/internal'
import { copyEntry } from '../csc/entry.ts'
import { operand } from './arguments.ts'
import { commonDType, commonSymmetry, conformed } from './promotion.ts'
import { blank, foldedIfMirrored } from './results.ts'

type Grid = readonly (readonly (SparseMatrix | null)[])[]

/** The smallest dtype that holds every member of the union `D`. */
type Joined<D extends DType> = [D] extends ['float32']
  ? D
  : DType extends D
    ? DType
    : [D] extends ['float32' | 'float64']
      ? 'float64'
      : [D] extends ['float32' | 'complex64']
        ? 'complex64'
        : 'complex128'

/**
 * A matrix from rows of blocks, where `null` is a block of zeros: `[[A, B]]` puts two side by side, and `[[A], [B]]`
 * stacks them. It keeps the symmetry of the blocks on the diagonal if the whole has it exactly.
 */
export function fromBlocks<G extends Grid>(blocks: G): SparseMatrix<Joined<NonNullable<G[number][number]>['dtype']>>
export function fromBlocks(blocks: Grid): SparseMatrix {
  const grid = checkedGrid(blocks)
  const rowStarts = startsOf(grid, 'rows')
  const colStarts = startsOf(
    grid[0].map((_, l) => grid.map((line) => line[l])),
    'cols',
  )
  const dtype = commonDType(grid.flat().filter((block) => block !== null))
  const whole = grid.map((line) => line.map((block) => block && conformed(block, dtype)))
  const count = whole.flat().reduce((sum, block) => sum + (block?.rowIndex.length ?? 0), 0)
  const c = blank({ rows: rowStarts[grid.length], cols: colStarts[grid[0].length], dtype, symmetry: 'general' }, count)
  const width = widthOf(dtype)
  for (let l = 0, col = 0, r = 0; l < grid[0].length; l++) {
    const stack = whole.flatMap((line, k) =>
      line[l]?.rowIndex.length ? [{ block: line[l] as SparseMatrix, top: rowStarts[k] }] : [],
    )
    for (let j = 0; col < colStarts[l + 1]; j++, c.colPtr[++col] = r) {
      for (const { block, top } of stack) {
        for (let p = block.colPtr[j]; p < block.colPtr[j + 1]; p++) {
          c.rowIndex[r] = top + block.rowIndex[p]
          copyEntry(width, block.values, p, c.values, r++)
        }
      }
    }
  }
  const onDiagonal = grid.flatMap((line, k) => line[k] ?? [])
  const symmetry = commonSymmetry(onDiagonal)
  if (symmetry === 'general') return c
  // Real blocks on the diagonal suit either symmetry, so complex ones beside them decide.
  const folded = foldedIfMirrored(c, symmetry)
  return folded !== c || width === 1
    ? folded
    : foldedIfMirrored(c, symmetry === 'hermitian' ? 'symmetric' : 'hermitian')
}

function checkedGrid(blocks: Grid): Grid {
  if (!Array.isArray(blocks) || !Array.isArray(blocks[0]) || blocks[0].length === 0) {
    throw invalidArgument('blocks', 'an array of rows of blocks, such as [[A, B]] or [[A], [B]]', blocks)
  }
  const { length } = blocks[0]
  return Array.from(blocks, (line, k) => {
    if (!Array.isArray(line) || line.length !== length)
      throw invalidArgument(`blocks[${k}]`, `an array of ${length} blocks`, line)
    return Array.from(line, (block, l) => (block === null ? null : operand(`blocks[${k}][${l}]`, block)))
  })
}

/** Where each line of blocks starts, and at the end their total size. */
function startsOf(lines: Grid, size: 'rows' | 'cols'): number[] {
  const word = size === 'rows' ? 'row' : 'column'
  const starts = [0]
  for (const [k, line] of lines.entries()) {
    const sizes = [...new Set(line.flatMap((block) => block?.[size] ?? []))]
    if (sizes.length !== 1) {
      const found = sizes.length > 0 ? `they have ${sizes.join(' and ')}` : 'all are null. Give one as an empty matrix'
      throw new ChollaError(
        'INVALID_ARGUMENT',
        `The blocks in block ${word} ${k} must share a number of ${word}s, but ${found}`,
      )
    }
    starts.push(starts[k] + sizes[0])
  }
  checkCount(`The number of ${word}s`, starts[lines.length])
  return starts
}
