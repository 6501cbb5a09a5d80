/** Cholesky of a run of small fronts, inside the scratch. */
import { block, copyNumbers, firstAtLeast, view, widthOf } from '@cholla/core/internal'
import type { KernelSet } from '@cholla/kernels'
import { LOWER_RANK, RIGHT_LOWER_ADJOINT } from '@cholla/kernels/internal'
import { boundaryCount, PANEL_BATCH, pivotCount } from '@cholla/symbolic/internal'
import { type Originals, placeOriginals } from '../front/assemble.ts'
import { Run } from '../front/run.ts'
import type { Storage } from '../front/storage.ts'

export class SmallFronts {
  constructor(
    private readonly kernels: KernelSet,
    private readonly storage: Storage,
    private readonly originals: Originals,
  ) {}

  /** Gives the column whose pivot failed, or −1. */
  factorRun(start: number, end: number): number {
    const { scratch } = this.kernels
    const { dtype, layout, data } = this.storage
    const { panelAt, workAt } = layout
    const width = widthOf(dtype)
    const run = new Run(this.kernels, this.storage, start, end)
    // Panels lie side by side, so a batch of them is cleared at once and stored at once.
    for (let f = start; f < end; ) {
      const batchEnd = firstAtLeast(panelAt, f + 1, end, panelAt[f] + PANEL_BATCH)
      const home = panelAt[f]
      const entries = panelAt[batchEnd] - home
      const target = workAt[f]
      const alignment = home % 2
      scratch.fill(0, 0, width * (alignment + entries))
      for (; f < batchEnd; f++) {
        const failed = this.factorFront(run, f, alignment + panelAt[f] - home)
        if (failed >= 0) return this.storage.fronts.firstColumn[f] + failed
      }
      copyNumbers(scratch, width * alignment, data, width * target, width * entries)
    }
    return -1
  }

  private factorFront(run: Run, f: number, panelOffset: number): number {
    const { kernels } = this
    const { dtype, fronts } = this.storage
    const pivots = pivotCount(fronts, f)
    const below = boundaryCount(fronts, f)
    const panel = view(dtype, pivots + below, pivots, kernels.scratch, panelOffset)
    placeOriginals(this.originals, fronts.firstColumn[f], 0, panel)
    run.addChildren(f, panel, 0)

    const l11 = block(panel, 0, 0, pivots, pivots)
    const failed = kernels.potrf(l11, 'lower')
    if (failed >= 0 || below === 0) return failed
    const l21 = block(panel, pivots, 0, below, pivots)
    const update = run.updateOf(f)
    kernels.trsm(l11, l21, RIGHT_LOWER_ADJOINT) //  L21 = F21 L11⁻ᴴ
    kernels.herk(-1, l21, 0, update, LOWER_RANK) // U = −L21 L21ᴴ
    run.finishUpdate(f, update)
    return -1
  }
}
