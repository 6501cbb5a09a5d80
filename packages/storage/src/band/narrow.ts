/** Bands with too little arithmetic in a column to repay a call of the kernels. */
import type { BandMatrix, DenseMatrix } from '@cholla/core'
import { isComplex } from '@cholla/core/internal'

/** Overwrites a lower band with L, entry by entry. Gives the first pivot that is not positive, or −1. */
export function factorNarrow(a: BandMatrix): number {
  return isComplex(a.dtype) ? factorComplex(a) : factorReal(a)
}

function factorReal({ rows: n, bandwidth, data, ld }: BandMatrix): number {
  const across = ld - 1
  for (let j = 0; j < n; j++) {
    const last = Math.min(n - 1, j + bandwidth)
    for (let i = j; i <= last; i++) {
      let sum = data[i + j * across]
      for (let p = Math.max(0, i - bandwidth); p < j; p++) sum -= data[i + p * across] * data[j + p * across]
      if (i === j && !(sum > 0)) return j
      data[i + j * across] = i === j ? Math.sqrt(sum) : sum / data[j * ld]
    }
  }
  return -1
}

function factorComplex({ rows: n, bandwidth, data, ld }: BandMatrix): number {
  const across = 2 * (ld - 1)
  for (let j = 0; j < n; j++) {
    const last = Math.min(n - 1, j + bandwidth)
    for (let i = j; i <= last; i++) {
      const at = 2 * i + j * across
      let re = data[at]
      let im = data[at + 1]
      for (let p = Math.max(0, i - bandwidth); p < j; p++) {
        const left = 2 * i + p * across
        const right = 2 * j + p * across
        re -= data[left] * data[right] + data[left + 1] * data[right + 1]
        im -= data[left + 1] * data[right] - data[left] * data[right + 1]
      }
      if (i === j && !(re > 0)) return j
      data[at] = i === j ? Math.sqrt(re) : re / data[2 * j * ld]
      data[at + 1] = i === j ? 0 : im / data[2 * j * ld]
    }
  }
  return -1
}

/** A lower triangular system. Entry (i, j) is at `corner + i * down + j * across`, and unknown i at `first + i * step`. */
interface Walk {
  readonly corner: number
  readonly down: number
  readonly across: number
  /** Of the imaginary parts. */
  readonly sign: number
  readonly first: number
  readonly step: number
}

/** X = L⁻¹ X or L⁻ᴴ X, column by column. With its rows and columns in reverse order, Lᴴ is lower triangular too. */
export function solveNarrow(l: BandMatrix, adjoint: boolean, x: DenseMatrix): void {
  const last = l.rows - 1
  const [corner, down, across, sign] = l.triangle === 'lower' ? [0, 1, l.ld - 1, 1] : [l.bandwidth, l.ld - 1, 1, -1]
  const substitute = isComplex(l.dtype) ? substituteComplex : substituteReal
  for (let col = 0; col < x.cols; col++) {
    const first = x.offset + col * x.ld
    const walk = adjoint
      ? { corner: corner + last * l.ld, down: -across, across: -down, sign: -sign, first: first + last, step: -1 }
      : { corner, down, across, sign, first, step: 1 }
    substitute(l, walk, x)
  }
}

function substituteReal({ rows: n, bandwidth, data }: BandMatrix, walk: Walk, { data: x }: DenseMatrix): void {
  const { corner, down, across, first, step } = walk
  for (let i = 0; i < n; i++) {
    const start = Math.max(0, i - bandwidth)
    let at = corner + i * down + start * across
    let unknown = first + start * step
    let sum = x[first + i * step]
    for (let j = start; j < i; j++, at += across, unknown += step) sum -= data[at] * x[unknown]
    x[unknown] = sum / data[at]
  }
}

function substituteComplex({ rows: n, bandwidth, data }: BandMatrix, walk: Walk, { data: x }: DenseMatrix): void {
  const { corner, down, across, sign, first, step } = walk
  for (let i = 0; i < n; i++) {
    const start = Math.max(0, i - bandwidth)
    let at = 2 * (corner + i * down + start * across)
    let unknown = 2 * (first + start * step)
    let re = x[2 * (first + i * step)]
    let im = x[2 * (first + i * step) + 1]
    for (let j = start; j < i; j++, at += 2 * across, unknown += 2 * step) {
      re -= data[at] * x[unknown] - sign * data[at + 1] * x[unknown + 1]
      im -= data[at] * x[unknown + 1] + sign * data[at + 1] * x[unknown]
    }
    x[unknown] = re / data[at]
    x[unknown + 1] = im / data[at]
  }
}
