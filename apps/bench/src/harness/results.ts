/** What a suite returns: plain data, which the terminal, the JSON and the HTML report all show. */
import type { Timing } from './timing.ts'

/** Null stands for what could not be measured. */
export type Cell = string | number | Timing | null

export interface Table {
  readonly title: string
  /** The heading of each key of a row. */
  readonly columns: Record<string, string>
  readonly rows: Record<string, Cell>[]
}

export type Target = { readonly atMost: number } | { readonly atLeast: number }

export interface Figure {
  readonly name: string
  readonly value: number | null
  readonly target: Target | null
  /** Null without a value or a target, and with a caveat. */
  readonly met: boolean | null
  /** How this run differs from the one that the target refers to. */
  readonly caveat: string | null
}

/** Lines through measured points, such as Gflop/s by size or speed-up by cores. */
export interface LinesChart {
  readonly kind: 'lines'
  readonly title: string
  readonly x: Axis
  readonly y: Axis
  readonly series: readonly Series[]
}

export interface Axis {
  readonly label: string
  readonly log?: boolean
}

interface Series {
  readonly name: string
  /** A point without a `y` was not measured, and is not drawn. */
  readonly points: readonly { readonly x: number; readonly y: Maybe }[]
  /** Drawn dashed and without dots: a peak, an ideal speed-up. */
  readonly isReference?: boolean
}

/** A performance profile (Dolan and Moré, 2002). */
export interface ProfileChart {
  readonly kind: 'profile'
  readonly title: string
  /** The name to show for each key of a problem. */
  readonly variants: Record<string, string>
  /** Each variant's statistic, of which less is better. It is lacking where the variant failed. */
  readonly problems: readonly Record<string, Maybe>[]
}

/** Stacked bars. Each problem has a scale of its own, on which its contenders are compared. */
export interface PhasesChart {
  readonly kind: 'phases'
  readonly title: string
  readonly bars: readonly {
    readonly problem: string
    readonly contender: string
    /** By the phase's name, in the order of stacking. */
    readonly milliseconds: Record<string, number>
  }[]
}

/** What each thread did, and when. */
export interface TimelineChart {
  readonly kind: 'timeline'
  readonly title: string
  /** `start` and `end` are milliseconds. Tasks of one `kind` share a colour. */
  readonly lanes: readonly {
    readonly name: string
    readonly tasks: readonly { readonly kind: string; readonly start: number; readonly end: number }[]
  }[]
}

export type Chart = LinesChart | ProfileChart | PhasesChart | TimelineChart

export interface Findings {
  readonly tables: Table[]
  readonly figures: Figure[]
  /** Drawn in the HTML report. */
  readonly charts?: Chart[]
}

/** Suites leave out what they lack, and arithmetic passes the gap on. */
export type Maybe = number | null | undefined

export const MEGABYTE = 1e6

export function table<Key extends string>(
  title: string,
  columns: Record<Key, string>,
  rows: readonly Record<NoInfer<Key>, Cell | undefined>[],
): Table {
  const keys = Object.keys(columns) as Key[]
  return { title, columns, rows: rows.map((row) => Object.fromEntries(keys.map((key) => [key, row[key] ?? null]))) }
}

export function figure(name: string, value: Maybe, target?: Target, caveat?: string): Figure {
  const isJudged = value != null && target !== undefined && caveat === undefined
  const met = isJudged ? ('atMost' in target ? value <= target.atMost : value >= target.atLeast) : null
  return { name, value: value ?? null, target: target ?? null, met, caveat: caveat ?? null }
}

export function joined(parts: readonly Findings[]): Findings {
  return {
    tables: parts.flatMap(({ tables }) => tables),
    figures: parts.flatMap(({ figures }) => figures),
    charts: parts.flatMap(({ charts }) => charts ?? []),
  }
}

export function ratio(above: Maybe, below: Maybe): number | undefined {
  return above == null || below == null ? undefined : above / below
}

export function geometricMean(values: readonly number[]): number {
  return Math.exp(mean(values.map(Math.log)))
}

export function sum(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0)
}

export function mean(values: readonly number[]): number {
  return sum(values) / values.length
}

export function median(values: readonly number[]): number {
  const sorted = [...values].sort((a, b) => a - b)
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2
}

export function largest(values: readonly number[]): number {
  return Math.max(...values)
}

/** Nothing if a value is lacking, since that one might have been the largest. */
export function largestOfAll(values: readonly (number | undefined)[]): number | undefined {
  return values.every((value) => value !== undefined) ? largest(values) : undefined
}

export function onThreads(threads: number): string {
  return threads === 1 ? '1 thread' : `${threads} threads`
}
