import { SCRATCH_ENTRIES } from '@cholla/kernels/internal'
import { gallery } from '@cholla/sparse'
import { definiteWithPattern, randomSparseDefinite } from '@cholla/testing'
import { expect, test } from 'vitest'
import { analyze } from '../src/index.ts'
import { isLarge, planOf, structureOf, updateEntries } from '../src/internal.ts'

/** Many leaves with large boundaries under one root: their update matrices do not fit in the scratch together. */
const wideStar = () =>
  definiteWithPattern('float64', 500, (j) =>
    Array.from({ length: 300 }, (_, k) => 200 + k).filter((i) => i > j && (j >= 200 || (i + j) % 4)),
  )

const PROBLEMS = {
  'a 2D grid': () => analyze(gallery('laplace2d:150')),
  'a 3D grid': () => analyze(gallery('laplace3d:24')),
  'a band': () => analyze(gallery('laplace3d:20'), { ordering: 'natural' }),
  'a random graph': () => analyze(randomSparseDefinite('float64', 4000, 2)),
  'a wide star': () => analyze(wideStar(), { ordering: 'natural' }),
}

const overlap = (a, b) => a.start < b.end && b.start < a.end

test.each(Object.keys(PROBLEMS))('units of %s that share memory never run together', (name) => {
  const { fronts } = structureOf(PROBLEMS[name]())
  const { layout, entries, units, waitsFor } = planOf(fronts)
  const { firstFront } = units
  const ancestors = []
  for (const earlier of waitsFor) ancestors.push(new Set([...earlier].flatMap((u) => [u, ...ancestors[u]])))
  const unitOf = (f) => firstFront.findLastIndex((first) => first <= f)

  // A panel is never given up. An update matrix is given up by the unit of its parent.
  const uses = waitsFor.map((_, u) => ({
    start: layout.panelAt[firstFront[u]],
    end: layout.panelAt[firstFront[u + 1]],
    writer: u,
  }))
  for (let f = 0; f < fronts.count; f++) {
    const [writer, reader] = [unitOf(f), unitOf(fronts.parent[f])]
    if (reader <= writer) continue
    expect(ancestors[reader].has(writer)).toBe(true)
    uses.push({ start: layout.updateAt[f], end: layout.updateAt[f] + updateEntries(fronts, f), writer, reader })
  }
  expect(uses.length).toBeGreaterThan(waitsFor.length)
  expect(Math.max(...uses.map(({ end }) => end))).toBe(entries)
  const precedes = (a, b) => ancestors[b.writer].has(a.reader)
  const races = uses.flatMap((a, k) =>
    uses.slice(0, k).filter((b) => overlap(a, b) && !precedes(a, b) && !precedes(b, a)),
  )
  expect(races).toEqual([])
})

test.each(Object.keys(PROBLEMS))('update matrices of %s that wait in the scratch stay apart', (name) => {
  const { fronts } = structureOf(PROBLEMS[name]())
  const { layout, units } = planOf(fronts)
  let waiting = []
  let clashes = 0
  for (let f = 0; f < fronts.count; f++) {
    if (isLarge(fronts, f)) continue
    const place = {
      start: layout.stackAt[f],
      end: layout.stackAt[f] + updateEntries(fronts, f),
      parent: fronts.parent[f],
    }
    clashes += place.start < 384 ** 2 || place.end > SCRATCH_ENTRIES || waiting.some((other) => overlap(place, other))
    const runEnd = units.firstFront.find((first) => first > f)
    waiting = [...waiting, place].filter(({ parent }) => parent > f && parent < runEnd)
  }
  expect(clashes).toBe(0)
})

test('the reuse of memory adds little to the critical path of a small mesh', () => {
  const { fronts } = structureOf(analyze(gallery('laplace2d:200'), { ordering: 'amd' }))
  const { units, waitsFor } = planOf(fronts)
  const { firstFront, cost } = units
  const feeds = (child, unit) =>
    fronts.parent
      .subarray(firstFront[child], firstFront[child + 1])
      .some((p) => p >= firstFront[unit] && p < firstFront[unit + 1])
  const longestPath = (counts) => {
    const end = []
    for (const [u, earlier] of waitsFor.entries()) {
      end.push(cost[u] + Math.max(0, ...[...earlier].filter((v) => counts(v, u)).map((v) => end[v])))
    }
    return Math.max(...end)
  }
  expect(longestPath(() => true) / longestPath(feeds)).toBeLessThan(1.3)
})
