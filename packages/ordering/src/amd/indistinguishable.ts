/** Variables with the same neighbours stay alike until one is eliminated, so one of them can stand for all. */
import { discard, Field, NONE, type QuotientGraph } from './quotient-graph.ts'

/** 2³² over the golden ratio: multiplying by it spreads nearby hashes over the high bits. */
const SPREAD = 0x9e3779b9 | 0

/** Empties enough of the table to hold `count` variables at most half full, and returns log₂ of that size. */
export function clearTable(q: QuotientGraph, count: number): number {
  const bits = 33 - Math.clz32(count)
  const size = 1 << bits
  const { table } = q
  for (let slot = 0; slot < size; slot++) table[slot] = NONE
  return bits
}

/** Merges i with a variable in the table that has the same list, or else enters it there. */
export function mergeIndistinguishable(q: QuotientGraph, i: number, tableBits: number): void {
  const { nodes, table } = q
  const hash = nodes[i + Field.Hash]
  let slot = Math.imul(hash, SPREAD) >>> (32 - tableBits)
  for (let j = table[slot]; j !== NONE; j = table[slot]) {
    if (nodes[j + Field.Hash] === hash && haveSameList(q, i, j)) {
      merge(nodes, j, i)
      return
    }
    slot = (slot + 1) & ((1 << tableBits) - 1)
  }
  table[slot] = i
}

/** Variables are listed in ascending order and elements by age, so equal sets are equal sequences. */
function haveSameList({ nodes, lists }: QuotientGraph, i: number, j: number): boolean {
  const length = nodes[i + Field.Variables] + nodes[i + Field.Elements]
  if (nodes[j + Field.Variables] + nodes[j + Field.Elements] !== length) return false
  const ofI = nodes[i + Field.Start]
  const ofJ = nodes[j + Field.Start]
  for (let k = 0; k < length; k++) if (lists[ofI + k] !== lists[ofJ + k]) return false
  return true
}

function merge(nodes: Int32Array, kept: number, gone: number): void {
  nodes[kept + Field.Weight] += nodes[gone + Field.Weight]
  nodes[kept + Field.Degree] = Math.min(nodes[kept + Field.Degree], nodes[gone + Field.Degree])
  const member = nodes[kept + Field.Member] // Swapping two links joins two rings
  nodes[kept + Field.Member] = nodes[gone + Field.Member]
  nodes[gone + Field.Member] = member
  discard(nodes, gone)
}
