import type { SparseMatrix } from '@cholla/core'
import { applyScaling, computeScaling } from '@cholla/scaling'
import { isGalleryName } from '@cholla/sparse'
import { analyze } from 'cholla'
import { definiteContender, factorTime, ldlContender } from '../contenders/ldl.ts'
import { paceFor } from '../contenders/pace.ts'
import { type Contender, fasterOf, type Standing } from '../harness/race.ts'
import {
  type Findings,
  geometricMean,
  joined,
  largest,
  type Maybe,
  ratio,
  sum,
  type Table,
  table,
} from '../harness/results.ts'
import type { Bench, Suite } from '../harness/suite.ts'
import { MUMPS, mumpsContenders } from '../peers/mumps.ts'
import { type MatrixSource, matrixSet, narrowed } from '../problems/matrices.ts'
import { consistentSystemFor } from '../problems/system.ts'
import { isSpecial, specialCases } from './indefinite-cases.ts'

/** `prescaled` is ours on a matrix that was scaled beforehand, and `mumps` is on its better thread count. */
type Sides = Record<'ours' | 'prescaled' | 'cholesky' | 'mumps', Standing | undefined> & {
  n: number
  isDefinite: boolean
  negative: number | undefined
}
type Row = Sides & { matrix: string }

const NOTES = [
  'Our refactor holds checks, matching and scaling. MUMPS scales in the phase shown. Where that is its analysis, ' +
    '"like with like" times ours on a matrix that was scaled beforehand.',
  'A factorization above 1e9 operations is repeated at most twice. One above 3e11 runs once, and that run is its time.',
]

export const indefinite: Suite = {
  name: 'indefinite',
  summary: 'sparse LDLᵀ beside MUMPS and beside Cholesky; inertia; singular and complex symmetric matrices',
  peers: [MUMPS],
  needs: 'symmetric',
  run: async (bench: Bench): Promise<Findings> => joined([await compare(bench), await specialCases(bench)]),
}

async function compare(bench: Bench): Promise<Findings> {
  const all = matrixSet(bench.settings, { groups: ['indefinite', 'spd'] })
  const set = narrowed(all, (source) => !isSpecial(source))
  const { rows, figure } = await bench.survey(set, (a, source) => measure(bench, source, a))
  bench.notes.push(...NOTES)
  const overMumps = (what: string): string => `${what} over MUMPS, geometric mean`
  return {
    tables: [entriesTable(rows), timeTable(rows)],
    figures: [
      figure(overMumps('Factor entries'), geometricMean, entriesRatio, { atMost: 1.1 }),
      figure(overMumps('Factor time with our scaling'), geometricMean, timeRatio, { atMost: 1.25 }),
      figure(overMumps('Factor time like with like'), geometricMean, likeRatio, { atMost: 1.25 }),
      figure(overMumps('Analysis and first factor'), geometricMean, (row) => ratio(cold(row.ours), cold(row.mumps))),
      figure('LDLᵀ time over Cholesky, geometric mean', geometricMean, choleskyRatio, { atMost: 1.3 }),
      figure('LDLᵀ time over Cholesky, largest', largest, choleskyRatio, { atMost: 1.3 }),
      figure("Matrices whose inertia is not the corpus's", sum, wrongInertia, { atMost: 0 }),
    ],
  }
}

async function measure(bench: Bench, { name, address, reference }: MatrixSource, a: SparseMatrix): Promise<Sides> {
  const system = consistentSystemFor(a)
  const pace = paceFor(analyze(a, { ordering: 'amd' }).flops)
  const isDefinite = reference ? reference.group === 'spd' : isGalleryName(address)
  const hasPeer = bench.has(MUMPS) && a.dtype === 'float64'
  const contenders = {
    ours: ldlContender('Cholla, LDLᵀ', system),
    prescaled: hasPeer && !isDefinite && pace !== 'once' ? prescaledContender(a) : undefined,
    cholesky: isDefinite ? definiteContender(system) : undefined,
    ...(hasPeer && mumpsContenders(system)),
  }
  const { ours, prescaled, cholesky, mumpsOne, mumpsTwo } = await bench.race(name, contenders, pace)
  const mumps = fasterOf(pace === 'once' ? 'firstFactor' : 'refactor', mumpsOne, mumpsTwo)
  return { n: a.rows, isDefinite, negative: reference?.negative, ours, prescaled, cholesky, mumps }
}

function prescaledContender(a: SparseMatrix): Contender {
  const scaled = applyScaling(a, computeScaling(a, ['matching', 'power-of-two']))
  return ldlContender('Cholla, LDLᵀ, scaled beforehand', consistentSystemFor(scaled), { scaling: 'none' })
}

function over(ours: Standing | undefined, other: Standing | undefined): number | undefined {
  return ratio(factorTime(ours)?.best, factorTime(other)?.best)
}

function timeRatio({ ours, mumps }: Sides): number | undefined {
  return over(ours, mumps)
}

function likeRatio({ ours, prescaled, mumps }: Sides): number | undefined {
  return over(mumps?.facts.scaledIn === 'analysis' ? (prescaled ?? ours) : ours, mumps)
}

function choleskyRatio({ isDefinite, ours, cholesky }: Sides): Maybe {
  return isDefinite ? over(ours, cholesky) : null
}

function entriesRatio({ ours, mumps }: Sides): number | undefined {
  return ours && mumps && Number(ours.facts.entries) / Number(mumps.facts.entries)
}

function cold(side: Standing | undefined): number | undefined {
  return side && side.times.analyze.best + side.times.firstFactor.best
}

function wrongInertia({ ours, negative }: Sides): Maybe {
  return negative === undefined ? null : ours && Number(ours.facts.negative !== negative || ours.facts.zero !== 0)
}

function entriesTable(rows: Row[]): Table {
  const columns = {
    matrix: 'Matrix',
    n: 'n',
    entries: 'Entries\nCholla',
    mumpsEntries: 'Entries\nMUMPS',
    ratio: 'Over\nMUMPS',
    delayed: 'Delayed\nCholla',
    mumpsDelayed: 'Delayed\nMUMPS',
    negative: 'Negative\nCholla',
    expected: 'Negative\ncorpus',
    zero: 'Zero\nCholla',
  }
  const lines = rows.map((row) => ({
    matrix: row.matrix,
    n: row.n,
    entries: row.ours?.facts.entries,
    mumpsEntries: row.mumps?.facts.entries,
    ratio: entriesRatio(row),
    delayed: row.ours?.facts.delayed,
    mumpsDelayed: row.mumps?.facts.delayed,
    negative: row.ours?.facts.negative,
    expected: row.negative,
    zero: row.ours?.facts.zero,
  }))
  return table('Stored entries, delayed pivots and inertia, with defaults', columns, lines)
}

function timeTable(rows: Row[]): Table {
  const columns = {
    matrix: 'Matrix',
    ours: 'Cholla',
    prescaled: 'Scaled\nbeforehand',
    mumps: 'MUMPS',
    scaledIn: 'MUMPS\nscales in',
    ratio: 'Over\nMUMPS',
    likeRatio: 'Like with\nlike',
    cholesky: 'Cholesky',
    choleskyRatio: 'Over\nCholesky',
  }
  const lines = rows.map((row) => ({
    matrix: row.matrix,
    ours: factorTime(row.ours),
    prescaled: factorTime(row.prescaled),
    mumps: factorTime(row.mumps),
    scaledIn: row.mumps?.facts.scaledIn,
    ratio: timeRatio(row),
    likeRatio: likeRatio(row),
    cholesky: factorTime(row.cholesky),
    choleskyRatio: choleskyRatio(row),
  }))
  return table('Numerical factorization on two threads, ms', columns, lines)
}
