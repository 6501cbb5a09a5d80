import { mkdtempSync, readFileSync, rmSync, statSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { setTimeout } from 'node:timers/promises'
import type { SparseMatrix } from '@cholla/core'
import { gallery, sparse } from '@cholla/sparse'
import { skipWithout } from '@cholla/testing'
import { afterAll, beforeEach, describe, expect, it, type TestContext, vi } from 'vitest'
import { type Contender, race } from '../src/harness/race.ts'
import { OWN_CHOICE } from '../src/peers/blas.ts'
import { CHOLMOD, cholmodSolver } from '../src/peers/cholmod.ts'
import { Driver } from '../src/peers/driver.ts'
import { MUMPS, mumpsContenders } from '../src/peers/mumps.ts'
import { OPENBLAS, openblasContenders, STORAGE } from '../src/peers/openblas.ts'
import {
  AMD,
  amdContender,
  CHOLMOD_CHOICE,
  cholmodChoiceContender,
  METIS,
  metisContender,
} from '../src/peers/orderings.ts'
import { type CompiledPeer, compile, inspect } from '../src/peers/peer.ts'
import { firstSolveContender, reuseContender, sparseProblem } from '../src/peers/solver.ts'
import { definiteMatrix } from '../src/problems/dense.ts'
import { doubled, systemFor } from '../src/problems/system.ts'

const cache = mkdtempSync(join(tmpdir(), 'cholla-bench-'))
beforeEach(() => {
  vi.unstubAllEnvs()
  vi.stubEnv('XDG_CACHE_HOME', cache)
})
afterAll(() => rmSync(cache, { recursive: true }))

async function need(context: TestContext, peer: CompiledPeer): Promise<void> {
  if ('missing' in (await inspect(peer))) skipWithout(context, `a C compiler and ${peer.packages.join(', ')}`)
}

async function runAlone(contender: Contender | undefined) {
  const rejected: string[] = []
  const { contender: standing } = await race({ contender }, { repeats: 1, onRejected: (_, why) => rejected.push(why) })
  return { ...standing, rejected }
}

describe('a missing peer', () => {
  it('says how to install a compiler', async () => {
    vi.stubEnv('CC', join(cache, 'no-compiler'))
    expect(await inspect(AMD)).toMatchObject({ missing: expect.stringMatching(/no C compiler.*apt-get install gcc/) })
  })

  it('says how to install a library', async (context) => {
    await need(context, AMD)
    const status = await inspect({ ...AMD, flags: [...AMD.flags, '-labsent'] })
    expect(status).toMatchObject({
      missing: expect.stringMatching(/AMD is left out.*-labsent.*install libsuitesparse-dev/),
    })
  })
})

describe('a driver', () => {
  it('is compiled once, and again when its flags change', async (context) => {
    await need(context, AMD)
    const { mtimeMs } = statSync(compile(AMD))
    expect(statSync(compile(AMD)).mtimeMs).toBe(mtimeMs)
    expect(compile({ ...AMD, flags: [...AMD.flags, '-O1'] })).not.toBe(compile(AMD))
  })

  it('turns its end into an error', async (context) => {
    await expect(new Driver(join(cache, 'absent')).text('version')).rejects.toThrow('ENOENT')
    await need(context, AMD)
    await expect(new Driver(compile(AMD)).text('dance')).rejects.toThrow('unknown command')
  })

  it('uses no processor time once it has replied', async (context) => {
    await need(context, OPENBLAS)
    const { a, b } = systemFor(definiteMatrix('float64', 300))
    const driver = new Driver(compile(OPENBLAS), { OPENBLAS_NUM_THREADS: '2' })
    context.onTestFinished(() => driver.close())
    const ticks = () => {
      const fields = readFileSync(`/proc/${driver.pid}/stat`, 'utf8').split(') ')[1].split(' ')
      return Number(fields[11]) + Number(fields[12])
    }
    await driver.step('load', a.rows, a.data, b, STORAGE.full)
    await driver.step('factor')
    const before = ticks()
    await setTimeout(150)
    // User and system time are each rounded to whole ticks.
    expect(ticks() - before).toBeLessThanOrEqual(2)
  })
})

describe('OpenBLAS', () => {
  const system = systemFor(definiteMatrix('float64', 70))

  it('solves on the threads that it is given', async (context) => {
    await need(context, OPENBLAS)
    const standing = await runAlone(openblasContenders(system).ownOne)
    expect(standing).toMatchObject({
      rejected: [],
      facts: { threads: 1 },
      times: { refactor: { best: expect.any(Number) } },
    })
  })

  it('is rejected when it solves another system', async (context) => {
    await need(context, OPENBLAS)
    const problem = [system.a.rows, system.a.data, system.b, STORAGE.full]
    const standing = await runAlone(
      reuseContender(
        { name: '', launch: () => new Driver(compile(OPENBLAS)) },
        { system: doubled(system), load: problem },
      ),
    )
    expect(standing).toEqual({ rejected: [expect.stringContaining('wrong solution')] })
  })
})

describe('CHOLMOD', () => {
  const solver = cholmodSolver(OWN_CHOICE, 2, 'auto')
  const reuse = (a: SparseMatrix) => reuseContender(solver, sparseProblem(a, 5))
  const triplets = { rows: 2, cols: 2, row: [0, 1, 1], col: [0, 0, 1] }

  it.for([
    ['laplace2d:8', 'simplicial'],
    ['brick3d:5', 'supernodal'],
  ])('chooses its method for %s', async ([name, method], context) => {
    await need(context, CHOLMOD)
    const standing = await runAlone(reuse(gallery(name)))
    expect(standing).toMatchObject({ rejected: [], facts: { method } })
  })

  it('starts anew for each first solve', async (context) => {
    await need(context, CHOLMOD)
    const { rejected, times } = await runAlone(firstSolveContender(solver, sparseProblem(gallery('brick3d:5'))))
    expect(rejected).toEqual([])
    expect(times?.total.best).toBeGreaterThan(times?.firstFactor.best ?? Infinity)
  })

  it('solves a Hermitian system', async (context) => {
    await need(context, CHOLMOD)
    const a = sparse({ ...triplets, values: [2, 0, 3, 4, 20, 0], dtype: 'complex128', symmetry: 'hermitian' })
    expect(await runAlone(reuse(a))).toMatchObject({ rejected: [], facts: { nnzL: 3 } })
  })

  it('reports a singular matrix', async (context) => {
    await need(context, CHOLMOD)
    const a = sparse({ ...triplets, values: [1, 1, 1], symmetry: 'symmetric' })
    const { rejected } = await runAlone(reuse(a))
    expect(rejected).toEqual(['CHOLMOD found the matrix not positive definite'])
  })
})

describe('MUMPS', () => {
  const triplets = { rows: 2, cols: 2, row: [0, 1, 1], col: [0, 0, 1], symmetry: 'symmetric' as const }

  it('solves a saddle-point system, and counts its negative eigenvalue', async (context) => {
    await need(context, MUMPS)
    const { mumpsOne } = mumpsContenders(systemFor(sparse({ ...triplets, values: [0, 2, 0] })))
    expect(await runAlone(mumpsOne)).toMatchObject({ rejected: [], facts: { negative: 1, entries: 3, threads: 1 } })
  })

  it('reports a singular matrix', async (context) => {
    await need(context, MUMPS)
    const { mumpsOne } = mumpsContenders(systemFor(sparse({ ...triplets, values: [1, 0, 0] })))
    expect((await runAlone(mumpsOne)).rejected).toEqual([expect.stringContaining('MUMPS failed')])
  })
})

it.for([
  { peer: AMD, contender: amdContender },
  { peer: METIS, contender: metisContender },
  { peer: CHOLMOD_CHOICE, contender: cholmodChoiceContender },
])('$peer.name puts the hub of an arrow last, which leaves no fill', async ({ peer, contender }, context) => {
  await need(context, peer)
  const [row, col] = [
    [0, 1, 2, 3, 1, 2, 3],
    [0, 0, 0, 0, 1, 2, 3],
  ]
  const a = sparse({ rows: 4, cols: 4, row, col, values: row.map(() => 1), symmetry: 'symmetric' })
  expect(await runAlone(contender(a))).toMatchObject({ rejected: [], facts: { fill: 7 } })
})
