/** Performance profiles (Dolan and Moré, 2002), as tables. */
import { type Table, table } from './results.ts'

/**
 * For each factor α, the share of problems on which a variant is within α times the best. A problem gives each
 * variant's statistic, or undefined where it failed.
 */
export function profileTable(
  title: string,
  variants: Record<string, string>,
  problems: readonly Record<string, number | undefined>[],
  factors: readonly number[],
): Table {
  const keys = Object.keys(variants)
  const share = (key: string, factor: number): number => {
    const within = problems.filter((problem) => {
      const best = Math.min(...keys.map((other) => problem[other] ?? Infinity))
      const own = problem[key]
      return own !== undefined && (factor === Infinity || own <= factor * best)
    })
    return within.length / problems.length
  }
  const rows = [...factors, Infinity].map((factor) => ({
    factor: factor === Infinity ? 'solved' : String(factor),
    ...Object.fromEntries(keys.map((key) => [key, share(key, factor)])),
  }))
  return table<string>(title, { factor: 'α', ...variants }, problems.length > 0 ? rows : [])
}
