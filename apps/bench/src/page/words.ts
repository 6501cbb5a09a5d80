/** How the page names things and writes numbers. */
import type { SolveMethod, SolveStage } from 'cholla'

export const ORDERINGS = {
  auto: 'Automatic',
  amd: 'Minimum degree',
  'nested-dissection': 'Nested dissection',
  rcm: 'Reverse Cuthill-McKee',
  natural: 'Natural order',
  matching: 'Matching (for LDLᵀ)',
} as const
export type OrderingName = keyof typeof ORDERINGS

/** Left to itself, `solve` also considers matching, which its option `'auto'` does not. */
export function orderingOption(name: OrderingName): OrderingName | undefined {
  return name === 'auto' ? undefined : name
}

export const PRECISIONS = { double: 'Double', mixed: 'Mixed', single: 'Single' } as const
export type Precision = keyof typeof PRECISIONS

export const METHODS: Readonly<Record<SolveMethod, string>> = {
  cholesky: 'Cholesky',
  ldl: 'LDLᵀ',
  lu: 'LU',
  qr: 'QR',
  'band-cholesky': 'Band Cholesky',
  'band-lu': 'Band LU',
  diagonal: 'Diagonal',
  triangular: 'Triangular',
  'permuted-triangular': 'Permuted triangular',
}

export const STAGES: Readonly<Record<SolveStage, string>> = {
  direct: 'from the first solve',
  refinement: 'after refinement',
  fgmres: 'after FGMRES',
  double: 'after single precision failed',
}

export function orderingTitle(name: string): string {
  return name === 'matching'
    ? 'matching'
    : (ORDERINGS[name as OrderingName] ?? name).replace(/^./, (first) => first.toLowerCase())
}

export function count(value: number): string {
  return value.toLocaleString('en-US')
}

export function counted(value: number, one: string, many = `${one}s`): string {
  return `${count(value)} ${value === 1 ? one : many}`
}

export function threeDigits(value: number): string {
  return value.toLocaleString('en-US', { maximumSignificantDigits: 3 })
}

export function duration(milliseconds: number): string {
  if (milliseconds >= 999.5) return `${(milliseconds / 1000).toFixed(2)} s`
  return `${milliseconds.toFixed(milliseconds < 9.95 ? 1 : 0)} ms`
}

export function withPrefix(value: number, unit: string): string {
  const power = Math.min(5, Math.floor(Math.log10(Math.max(Number(value.toPrecision(3)), 1)) / 3))
  return `${threeDigits(value / 1000 ** power)} ${['', 'k', 'M', 'G', 'T', 'P'][power]}${unit}`
}

export function scientific(value: number): string {
  return value === 0 ? '0' : value.toExponential(1).replace('-', '−')
}
