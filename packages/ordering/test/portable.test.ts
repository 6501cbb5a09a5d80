import type { SparseMatrix } from '@cholla/core'
import { gallery } from '@cholla/sparse'
import { randomSparse } from '@cholla/testing'
import fc from 'fast-check'
import { afterEach, describe, expect, it, vi } from 'vitest'
import { stepsOn } from '../src/compiled.ts'
import { STEPS } from '../src/generated/steps.ts'
import { amd } from '../src/index.ts'
import { Arena, dissect, graphOf, minimumDegree, roomFor, withArena } from '../src/internal.ts'
import { CompiledArena } from '../src/portable/compiled-arena.ts'
import { arenaFor } from '../src/portable/lend.ts'
import * as steps from '../src/steps.ts'

/** Both orderings as text, which compares quickly. */
function orderings(a: SparseMatrix, arena: Arena): string {
  const graph = graphOf(a, arena)
  return `${minimumDegree(graph, { arena }).order} ${dissect(graph, { arena, threads: 1 })}`
}

/** An arena with `room` entries left, all of which hold junk. */
function arenaWith(room: number): CompiledArena {
  const arena = new CompiledArena(room)
  arena.take(Math.max(0, arena.room - room - 8))
  arena.words.fill(-77, arena.used)
  return arena
}

afterEach(() => {
  vi.unstubAllGlobals()
})

describe('compiled steps', () => {
  it('run in place of the source for all but tiny jobs', () => {
    withArena(roomFor(gallery('laplace2d:30')), (arena) => expect(stepsOn(arena).divide).not.toBe(steps.divide))
    withArena(roomFor(gallery('laplace2d:3')), (arena) => expect(stepsOn(arena).divide).toBe(steps.divide))
  })

  it.each(['laplace2d:70', 'laplace3d:16', 'brick3d:9'])('order %s as their source does', (name) => {
    const a = gallery(name)
    expect(orderings(a, arenaWith(roomFor(a))) === orderings(a, new Arena())).toBe(true)
  })

  it('give the same orderings wherever their memory runs out', () => {
    fc.assert(
      fc.property(fc.nat(1500), fc.nat(4), fc.nat(), fc.nat(1000), (n, entriesPerColumn, seed, thousandths) => {
        const a = randomSparse('float64', n, n, entriesPerColumn, seed, 'symmetric')
        const room = Math.floor((roomFor(a) * thousandths) / 1000)
        expect(orderings(a, arenaWith(room)) === orderings(a, new Arena())).toBe(true)
      }),
      { numRuns: 40 },
    )
  })

  it('work at addresses beyond 2 GiB', () => {
    const a = gallery('laplace2d:40')
    const arena = new CompiledArena(2 ** 29 + roomFor(a))
    arena.take(2 ** 29 - 4000)
    expect(orderings(a, arena)).toBe(orderings(a, new Arena()))
  })

  it('give way to their source where WebAssembly is missing or may not be compiled', () => {
    const a = gallery('laplace2d:40')
    const expected = orderings(a, arenaFor(roomFor(a)))
    expect(new CompiledArena(0).steps(steps, { ...STEPS, binary: '' })).toBe(steps)
    vi.stubGlobal('WebAssembly', undefined)
    expect(orderings(a, arenaFor(roomFor(a)))).toBe(expected)
  })
})

it('lends another arena to a job that starts within a job', () => {
  const a = gallery('laplace2d:40')
  const expected = amd(a)
  withArena(roomFor(a), (arena) => {
    const onProgress = (): unknown => amd(gallery('laplace3d:12'))
    expect(minimumDegree(graphOf(a, arena), { arena, onProgress }).order.join()).toBe(expected.join())
  })
})
