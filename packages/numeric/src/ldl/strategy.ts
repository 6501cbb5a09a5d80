/** From the settings of a factor to the rules by which its threads choose pivots. */

import { widthOf } from '@cholla/core/internal'
import type { PivotRule } from '@cholla/kernels'
import { sharedArray } from '@cholla/scheduler/internal'
import type { Front } from './front.ts'
import type { Settings } from './options.ts'

export interface Strategy {
  readonly rule: PivotRule
  /** For static pivoting: the rule for the columns that fail the first, which are then not delayed. */
  readonly lastResort?: PivotRule
  /** For a quasi-definite matrix: the sign of each pivot, and what to add to its size, in the order of the analysis. */
  readonly signs?: Int8Array
  readonly shifts?: Float64Array
}

/** For a matrix whose scaled entries reach `largest`. `order` is that of the analysis. */
export function strategyOf(
  settings: Settings,
  hermitian: boolean,
  largest: number,
  scale: Float64Array,
  order: Int32Array,
): Strategy {
  const size = largest || 1
  const tested = {
    hermitian,
    threshold: settings.threshold,
    tolerance: settings.zeroTolerance * size,
    dropsZeros: true,
    perturbation: 0,
  }
  if (settings.perturbation === 0) return { rule: tested }
  const forced = { ...tested, perturbation: settings.perturbation * size }
  if (!settings.signs)
    return { rule: { ...tested, tolerance: forced.perturbation, dropsZeros: false }, lastResort: forced }
  const signs = sharedArray(Int8Array, order.length)
  const shifts = sharedArray(Float64Array, order.length)
  for (let k = 0; k < order.length; k++) {
    signs[k] = settings.signs[order[k]]
    shifts[k] = settings.regularization * scale[order[k]] ** 2
  }
  return { rule: forced, signs, shifts }
}

/** Gives the pivots of an assembled front their signs and shifts, where the strategy sets them. */
export function applySigns({ signs, shifts }: Strategy, { panel, pivots, ids }: Front): void {
  if (!signs || !shifts) return
  const width = widthOf(panel.dtype)
  for (let j = 0; j < ids.length; j++) {
    pivots.data[width * (pivots.offset + 2 + 3 * j)] = signs[ids[j]]
    panel.data[width * (panel.offset + j + j * panel.ld)] += signs[ids[j]] * shifts[ids[j]]
  }
}
