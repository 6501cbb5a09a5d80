/** What a suite returns: plain data, which the terminal tables and the JSON both show. */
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

export interface Findings {
  readonly tables: Table[]
  readonly figures: Figure[]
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
  return { tables: parts.flatMap(({ tables }) => tables), figures: parts.flatMap(({ figures }) => figures) }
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

export function largest(values: readonly number[]): number {
  return Math.max(...values)
}

export function onThreads(threads: number): string {
  return threads === 1 ? '1 thread' : `${threads} threads`
}
