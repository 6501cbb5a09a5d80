/** The figures of a solve. Their places are there from the start, so nothing moves when they come. */
import type { Matrix, Solution, Values } from 'cholla'
import { forwardError } from '../known-solution.ts'
import {
  count,
  counted,
  duration,
  METHODS,
  orderingTitle,
  type Precision,
  STAGES,
  scientific,
  withPrefix,
} from '../words.ts'
import { create, find } from './dom.ts'

export interface Outcome extends Solution<Values> {
  readonly a: Matrix
  readonly precision: Precision
  readonly milliseconds: number
}

type Figure = [value: string, note: string]

const FIGURES: Record<string, (outcome: Outcome) => Figure> = {
  'Total time': ({ milliseconds, precision }) => [duration(milliseconds), `in ${precision} precision`],
  'Factor speed': ({ stats: { flops, milliseconds } }) => [
    flops > 0 && milliseconds > 0 ? withPrefix((1000 * flops) / milliseconds, 'flop/s') : '–',
    flops > 0 ? `${withPrefix(flops, 'flop')} in ${duration(milliseconds)}` : 'nothing to factor',
  ],
  'Backward error': ({ backwardError, stage }) => [scientific(backwardError), STAGES[stage]],
  'Error in x': ({ a, x, rank = a.cols }) =>
    rank < a.cols ? ['–', 'x is one of many'] : [scientific(forwardError(x, a.dtype)), 'against a known solution'],
  Method: ({ method, ordering }) => [METHODS[method], ordering ? orderingTitle(ordering) : ''],
  Memory: ({ stats }) => {
    const entries = 'nnz' in stats ? Number(stats.nnz) : stats.nnzL
    return [withPrefix(stats.bytes, 'B'), `for ${counted(entries, 'entry', 'entries')}`]
  },
  Threads: ({ stats }) => [count(stats.threads), `${stats.kernels === 'simd' ? 'SIMD' : stats.kernels} kernels`],
  Spectrum: spectrumOf,
}

function spectrumOf({ inertia, rank, residualNorm }: Outcome): Figure {
  if (inertia) {
    const { positive, negative, zero } = inertia
    const kind = positive && negative ? 'Indefinite' : zero ? 'Semidefinite' : 'Definite'
    const counts = Object.entries(inertia).flatMap(([sign, number]) =>
      number > 0 ? [`${count(number)}\u00a0${sign}`] : [],
    )
    return [kind, counts.join(', ')]
  }
  if (rank === undefined) return ['–', 'not known']
  return [`Rank ${count(rank)}`, residualNorm === undefined ? '' : `residual ${scientific(residualNorm)}`]
}

/** Without an outcome, the figures are blank. */
export function showResults(outcome?: Outcome): void {
  const figures = Object.entries(FIGURES).map(([title, figureOf]) => {
    const [value, note] = outcome ? figureOf(outcome) : ['–', '']
    const description = create('dd', {}, create('b', {}, value), create('small', {}, note))
    return create('div', { className: value === '–' ? 'blank' : '' }, create('dt', {}, title), description)
  })
  find('#results').replaceChildren(...figures)
}
