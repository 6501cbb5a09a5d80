import { ChollaError, type ProgressListener } from '@cholla/core'
import {
  checkChoice,
  checkedPermutation,
  type FactorLimit,
  factorLimitOf,
  invalidArgument,
  isList,
} from '@cholla/core/internal'
import type { ExecutionOptions } from '@cholla/dense'
import { checkListener } from '@cholla/dense/internal'
import type { Ordering } from '@cholla/symbolic'

export type LuMethod = 'multifrontal' | 'markowitz' | 'band'

/** The options of LU for a sparse matrix. */
export interface SparseLuOptions extends ExecutionOptions, FactorLimit {
  /**
   * By default `'auto'`: multifrontal if the pattern is nearly symmetric, and else Markowitz. An option of one method
   * chooses that one. `'band'` is partial pivoting in the natural order, for a few diagonals.
   */
  method?: 'auto' | LuMethod
  /** A pivot is at least this part of the largest in its column. Above 0, up to 1; by default 0.1, or 0.01 if multifrontal. */
  threshold?: number
  /** The factorization stops with `NON_FINITE` if `growthFactor` passes this. By default 1e16. */
  growthLimit?: number
  /** Multifrontal: the order of the columns, as far as pivoting allows. By default `'auto'`. */
  ordering?: Exclude<Ordering, 'matching'>
  /** Markowitz: whether pivots are sought in the shortest rows, the shortest columns, or (the default) both. */
  search?: 'row' | 'column' | 'symmetric'
  /** Markowitz: how many rows or columns that offer a pivot are searched. By default 3. */
  searchRows?: number
  /** Markowitz: fill-in of a smaller modulus is discarded, so solutions need `refine`. By default 0. */
  dropTolerance?: number
  /** Markowitz: the rest is factored as a dense matrix once this part of it is nonzero. By default 0.4. */
  denseFrom?: number
  /** Markowitz: but only if its order is at most this. By default there is no bound. */
  maxDenseOrder?: number
  onProgress?: ProgressListener
}

const MARKOWITZ_KEYS = ['search', 'searchRows', 'dropTolerance', 'denseFrom', 'maxDenseOrder'] as const

export const LU_OPTION_KEYS: readonly string[] = [
  ...['method', 'threshold', 'growthLimit', 'ordering', ...MARKOWITZ_KEYS],
  ...['threads', 'createWorker', 'kernels', 'maxFactorBytes', 'onProgress'],
]

/** The checked options, which a factor keeps for `refactor`. */
export type Settings = Readonly<
  Required<Pick<SparseLuOptions, 'method' | 'growthLimit' | 'ordering' | (typeof MARKOWITZ_KEYS)[number]>> &
    Pick<SparseLuOptions, 'threshold' | 'maxFactorBytes'>
>

/** Fronts lose their planned shape with every delay, whereas Markowitz has other candidates at hand. */
const DEFAULT_THRESHOLDS: Readonly<Record<Exclude<LuMethod, 'band'>, number>> = { multifrontal: 0.01, markowitz: 0.1 }

export function thresholdOf({ threshold }: Settings, method: Exclude<LuMethod, 'band'>): number {
  return threshold ?? DEFAULT_THRESHOLDS[method]
}

export function settingsOf(n: number, options: SparseLuOptions): Settings {
  const { threshold, growthLimit = 1e16, ordering = 'auto', search = 'symmetric', searchRows = 3 } = options
  const { dropTolerance = 0, denseFrom = 0.4, maxDenseOrder = Infinity } = options
  checkListener(options.onProgress)
  if (threshold !== undefined) check('threshold', threshold, 'above 0 and at most 1', threshold > 0 && threshold <= 1)
  check('growthLimit', growthLimit, 'of 1 or more', growthLimit >= 1)
  check('searchRows', searchRows, 'that is whole, 1 or more', Number.isInteger(searchRows) && searchRows >= 1)
  check('dropTolerance', dropTolerance, 'that is finite, 0 or more', dropTolerance >= 0 && dropTolerance < Infinity)
  check('denseFrom', denseFrom, 'from 0 to 1', denseFrom >= 0 && denseFrom <= 1)
  check('maxDenseOrder', maxDenseOrder, 'of 0 or more', maxDenseOrder >= 0)
  checkChoice('search', search, ['row', 'column', 'symmetric'])
  if (!isList(ordering)) checkChoice('ordering', ordering, ['auto', 'amd', 'nested-dissection', 'rcm', 'natural'])
  return {
    method: methodOf(options),
    threshold,
    growthLimit,
    ordering: isList(ordering) ? checkedPermutation('ordering', ordering, n) : ordering,
    search,
    searchRows,
    dropTolerance,
    denseFrom,
    maxDenseOrder,
    maxFactorBytes: factorLimitOf(options),
  }
}

/** The options that give these settings again, but for the limit on memory. */
export function optionsOf(settings: Settings): SparseLuOptions {
  const { method, threshold, growthLimit, ordering } = settings
  const forMarkowitz = method === 'markowitz' ? MARKOWITZ_KEYS.map((key) => [key, settings[key]]) : []
  return { method, threshold, growthLimit, ordering, ...Object.fromEntries(forMarkowitz) }
}

function check(name: string, value: unknown, range: string, isInRange: boolean): void {
  if (typeof value !== 'number' || !isInRange) throw invalidArgument(name, `a number ${range}`, value)
}

function methodOf(options: SparseLuOptions): Settings['method'] {
  const { method = 'auto', ordering = 'auto', threshold } = options
  checkChoice('method', method, ['auto', 'multifrontal', 'markowitz', 'band'])
  if (method === 'band' && threshold !== undefined) throw invalidArgument('threshold', 'left out for a band', threshold)
  const wishes = MARKOWITZ_KEYS.filter((key) => options[key] !== undefined).map((key): [string, LuMethod] => [
    key,
    'markowitz',
  ])
  if (ordering !== 'auto') wishes.push(['ordering', 'multifrontal'])
  if (method !== 'auto') wishes.push([`method: '${method}'`, method])
  const other = wishes.find(([, wanted]) => wanted !== wishes[0][1])
  if (!other) return wishes[0]?.[1] ?? 'auto'
  throw new ChollaError('INVALID_ARGUMENT', `${wishes[0][0]} is for ${wishes[0][1]} LU, and cannot go with ${other[0]}`)
}
