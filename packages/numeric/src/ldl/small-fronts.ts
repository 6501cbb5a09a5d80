/** LDLᵀ of a run of small fronts. Each is factored in the scratch, unless delayed pivots have made it too large. */
import { block, copyInto, copyNumbers, view, widthOf } from '@cholla/core/internal'
import { type KernelSet, LEAF_SIZE } from '@cholla/kernels'
import { rowCount } from '@cholla/symbolic/internal'
import { placeOriginals } from '../front/assemble.ts'
import { Run } from '../front/run.ts'
import { eliminate } from './eliminate.ts'
import { frontOf, openFront, plannedPart, takeCandidates } from './front.ts'
import type { LdlJob } from './job.ts'
import { applySigns } from './strategy.ts'
import { subtractEliminated } from './update.ts'

export function factorRun(kernels: KernelSet, job: LdlJob, start: number, end: number): void {
  const run = new Run(kernels, job.storage, start, end)
  for (let f = start; f < end && openFront(job.storage, job.records, f, start); f++) factorFront(kernels, job, run, f)
}

function factorFront(kernels: KernelSet, { storage, records, originals, strategy }: LdlJob, run: Run, f: number): void {
  const { dtype, fronts, data } = storage
  const width = widthOf(dtype)
  const delayed = records.delayed[f]
  const fits = rowCount(fronts, f) + delayed <= LEAF_SIZE
  const front = frontOf(storage, records, f, fits ? kernels.scratch : undefined)
  const { panel, pivots } = front
  const { rows, cols } = panel
  const numbers = width * (rows + 3) * cols
  panel.data.fill(0, width * panel.offset, width * panel.offset + numbers)
  takeCandidates(storage, records, f, front, run.start)
  // The planned part always fits, and assembling it elsewhere would copy it in and out for every child.
  const home = plannedPart(front, delayed)
  const planned = fits
    ? home
    : view(dtype, home.rows, home.cols, kernels.scratch.fill(0, 0, width * home.rows * home.cols))
  placeOriginals(originals, fronts.firstColumn[f], 0, planned)
  run.addChildren(f, planned, 0)
  if (!fits) copyInto(planned, home, 'lower')
  applySigns(strategy, front)

  const count = eliminate(kernels, strategy, front, 0, rows === cols)
  records.eliminated[f] = count
  if (fits) copyNumbers(panel.data, 0, data, width * records.panelAt[f], numbers)
  if (rows === cols) return
  const update = run.updateOf(f)
  const eliminated = {
    l: block(panel, 0, 0, rows, count),
    d: block(pivots, 0, 0, 3, count),
    hermitian: originals.hermitian,
  }
  subtractEliminated(kernels, eliminated, 0, update, cols, cols)
  run.finishUpdate(f, update)
}
