/** The columns of L for a factor file: each from its diagonal down, in the order of elimination. */
import type { Values } from '@cholla/core'
import { widthOf } from '@cholla/core/internal'
import { checkDiagonal, runOf } from '@cholla/dense/internal'
import { type DiskFile, ReadBuffer, writeNumbers } from '../disk/file.ts'
import { type Access, accessOf, blockColumnsOf, type Panels } from './panels.ts'

/** A solve may come between two runs, so they have a buffer of their own. */
export function runsFrom(panels: Panels): Iterable<Values> {
  return runsOf(panels, accessOf(panels, new ReadBuffer()))
}

/** Out of core, each block column is written once its runs are filled. */
export function* runsInto(panels: Panels): Generator<Values> {
  if (!panels.file) return yield* runsOf(panels, accessOf(panels))
  const width = widthOf(panels.dtype)
  const buffer = new ReadBuffer()
  let flush = (): void => {}
  yield* runsOf(panels, (at, entries) => {
    flush()
    const data = buffer.lend(panels.data, width * entries)
    flush = (): void => writeNumbers(panels.file as DiskFile, width * at, data)
    return { data, offset: 0 }
  })
  flush()
}

function* runsOf(panels: Panels, access: Access): Generator<Values> {
  for (let f = 0; f < panels.fronts.count; f++) {
    for (const [{ matrix }, ...below] of blockColumnsOf(panels, f, 1, access)) {
      for (let j = 0; j < matrix.cols; j++) {
        const run = runOf(matrix, j, j, matrix.rows)
        yield run
        checkDiagonal(panels.dtype, run, panels.inverse !== undefined)
        for (const piece of below) yield runOf(piece.matrix, j, 0, piece.matrix.rows)
      }
    }
  }
}
