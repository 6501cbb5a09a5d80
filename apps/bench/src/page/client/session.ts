/** The course of the work: load, draw, order, solve. What is done is kept, and a new choice ends what is under way. */
import { isComplex } from '@cholla/core/internal'
import { type Matrix, type ProgressListener, type Solution, solveAsync } from 'cholla'
import type { TableOptions } from '../advice.ts'
import { isSameSource, nameOf, type Source } from '../models.ts'
import { PATHS } from '../paths.ts'
import {
  count,
  counted,
  duration,
  METHODS,
  type OrderingName,
  orderingOption,
  orderingTitle,
  threeDigits,
} from '../words.ts'
import type { Loaded } from '../worker/matrices.ts'
import type { Actions, Controls } from './controls.ts'
import { find } from './dom.ts'
import { runJob } from './jobs.ts'
import { showError, showStatus, showWarnings } from './messages.ts'
import { PatternView } from './pattern.ts'
import { type Phase, Phases } from './phases.ts'
import { showResults } from './results.ts'

interface Run {
  readonly controller: AbortController
  goal: 'preview' | 'solve'
}

export class Session implements Actions {
  readonly #controls: Controls
  readonly #matrixView = new PatternView('#matrix')
  readonly #factorView = new PatternView('#factor')
  #phases = new Phases([])
  #loaded: (Loaded & { readonly source: Source }) | undefined
  /** The ordering under which L is shown. */
  #ordering: OrderingName | undefined
  #run: Run | undefined
  /** What the user has said about how each file is written. */
  readonly #tableOptions = new WeakMap<Source, TableOptions>()

  constructor(controls: Controls) {
    this.#controls = controls
  }

  preview(): void {
    void this.#start('preview')
  }

  solve(): void {
    if (this.#run?.goal === 'preview') this.#run.goal = 'solve'
    else void this.#start('solve')
  }

  cancel(): void {
    this.#run?.controller.abort()
  }

  async #start(goal: Run['goal']): Promise<void> {
    this.cancel()
    const run: Run = { controller: new AbortController(), goal }
    const { signal } = run.controller
    this.#run = run
    this.#controls.isBusy = true
    showWarnings([])
    showResults()
    try {
      const loaded = await this.#showPatterns(signal)
      signal.throwIfAborted()
      this.#phases = new Phases(solvePhasesOf(loaded.a))
      if (run.goal === 'solve') await this.#solve(loaded, signal)
      else showStatus('Ready to solve')
    } catch (error) {
      if (this.#run !== run) return
      this.#phases.stop()
      if (signal.aborted) showStatus('Cancelled')
      else showError(error, (options) => this.#reread(options))
    }
    this.#run = undefined
    this.#controls.isBusy = false
  }

  #reread(options: TableOptions): void {
    const { source } = this.#controls.choices
    this.#tableOptions.set(source, { ...this.#tableOptions.get(source), ...options })
    this.preview()
  }

  async #showPatterns(signal: AbortSignal): Promise<Loaded> {
    const { source, ordering } = this.#controls.choices
    const first = source instanceof File ? 'read' : 'build'
    this.#phases = new Phases([first, 'order', 'draw'])
    const loaded =
      this.#loaded && isSameSource(this.#loaded.source, source) ? this.#loaded : await this.#load(source, first, signal)
    const { a, symmetry } = loaded
    const entries = this.#matrixView.entries ?? (await this.#matrixView.show({ a }, signal))
    const share = threeDigits(entries && (100 * entries) / (a.rows * a.cols))
    this.#matrixView.facts = `${counted(entries, 'entry', 'entries')} · ${share}% full`

    if (a.format !== 'csc' || !symmetry) this.#factorView.clear(whyNoFactor(a))
    else if (ordering !== this.#ordering) {
      this.#ordering = undefined
      this.#factorView.clear()
      this.#phases.advance('order')
      const { permutation, ordering: chosen } = await runJob('order', { a, ordering }, signal, this.#onProgress)
      this.#phases.advance('draw')
      const nnzL = await this.#factorView.show({ a, permutation }, signal)
      const fill = loaded.lowerEntries ? [`fill ${threeDigits(nnzL / loaded.lowerEntries)}×`] : []
      this.#factorView.facts = [counted(nnzL, 'entry', 'entries'), ...fill, orderingTitle(chosen)].join(' · ')
      this.#ordering = ordering
    }
    return loaded
  }

  async #load(source: Source, phase: Phase, signal: AbortSignal): Promise<Loaded> {
    this.#loaded = this.#ordering = undefined
    for (const view of [this.#matrixView, this.#factorView]) view.clear()
    find('#name').textContent = nameOf(source)
    find('#facts').textContent = ''
    this.#phases.advance(phase)
    const loaded = await runJob('load', { source, options: this.#tableOptions.get(source) }, signal, this.#onProgress)
    find('#facts').textContent =
      `${describe(loaded)} · ${phase === 'read' ? 'read' : 'built'} in ${duration(loaded.milliseconds)}`
    this.#controls.offersOrderings = loaded.symmetry !== undefined
    this.#loaded = { ...loaded, source }
    return loaded
  }

  async #solve(loaded: Loaded, signal: AbortSignal): Promise<void> {
    const { ordering, precision, threads } = this.#controls.choices
    showStatus('Forming b…', 'busy')
    const { a, b } = await runJob('systemOf', { a: loaded.a, inSingle: precision === 'single' }, signal)
    this.#phases.advance('prepare')
    const solution = await solveAsync(a, b, {
      ordering: loaded.symmetry && orderingOption(ordering),
      precision: precision === 'mixed' ? precision : undefined,
      threads,
      signal,
      onProgress: this.#onProgress,
      createWorker: () => new Worker(PATHS.solver),
    })
    showResults({ ...solution, a, precision, milliseconds: this.#phases.finish() })
    showWarnings(solution.warnings)
    if (loaded.symmetry) this.#factorView.note = noteOnFactor(solution, this.#factorView.entries)
    if (solution.warnings.length === 0) showStatus('Solved', 'good')
    else showStatus(`Solved, with ${counted(solution.warnings.length, 'warning')}`, 'doubt')
  }

  readonly #onProgress: ProgressListener = ({ phase, fraction }) => this.#phases.advance(phase, fraction)
}

function solvePhasesOf({ format }: Matrix): Phase[] {
  return format === 'csc' ? ['prepare', 'order', 'analyze', 'factor', 'solve'] : ['prepare', 'factor', 'solve']
}

function describe({ a, symmetry }: Loaded): string {
  const structure = a.format === 'dense' || a.rows !== a.cols ? [] : [symmetry ?? 'unsymmetric']
  const kind = [a.format === 'csc' ? 'sparse' : 'dense', isComplex(a.dtype) ? 'complex' : 'real', ...structure]
  return `${count(a.rows)} × ${count(a.cols)} · ${kind.join(' ')}`
}

/** How the factor that was computed differs from the one that is drawn, with its `entries`. */
function noteOnFactor({ method, stats }: Solution, entries: number | undefined): string {
  if (method === 'diagonal') return ''
  if (method !== 'cholesky' && method !== 'ldl') return `Not used by ${METHODS[method]}`
  return stats.nnzL === entries ? '' : 'As planned, before pivoting'
}

function whyNoFactor({ format, rows, cols }: Matrix): string {
  if (format === 'dense') return 'The factors of a dense matrix are full, so there is no pattern to show.'
  return `A is not ${rows === cols ? 'symmetric' : 'square'}, so it has no Cholesky pattern.`
}
