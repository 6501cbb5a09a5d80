/** Performance profiles (Dolan and Moré, 2002). */
import { type ProfileChart, type Table, table } from './results.ts'

type Problems = ProfileChart['problems']

/** One variant's statistic over the best, on each problem that it solved, in rising order. */
export function ratiosToBest(variant: string, variants: readonly string[], problems: Problems): number[] {
  const ratios = problems.flatMap((problem) => {
    const own = problem[variant]
    const best = Math.min(...variants.map((other) => problem[other] ?? Infinity))
    if (own == null) return []
    return own === best ? 1 : own / best // The best may be 0.
  })
  return ratios.sort((a, b) => a - b)
}

/**
 * For each factor α, the share of problems on which a variant is within α times the best. A problem gives each
 * variant's statistic, or undefined where it failed.
 */
export function profileTable(
  title: string,
  variants: Record<string, string>,
  problems: Problems,
  factors: readonly number[],
): Table {
  const keys = Object.keys(variants)
  const share = (key: string, factor: number): number =>
    ratiosToBest(key, keys, problems).filter((ratio) => ratio <= factor).length / problems.length
  const rows = [...factors, Infinity].map((factor) => ({
    factor: factor === Infinity ? 'solved' : String(factor),
    ...Object.fromEntries(keys.map((key) => [key, share(key, factor)])),
  }))
  return table<string>(title, { factor: 'α', ...variants }, problems.length > 0 ? rows : [])
}
