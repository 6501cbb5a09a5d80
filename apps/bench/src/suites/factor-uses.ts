import type { SparseMatrix } from '@cholla/core'
import { analyze, cholesky } from 'cholla'
import {
  fileContender,
  growthContender,
  inverseContender,
  type Subject,
  updateContender,
} from '../contenders/factor-uses.ts'
import { THREADS } from '../contenders/pace.ts'
import { choleskyContender } from '../contenders/refactor.ts'
import { type Findings, geometricMean, type Maybe, ratio, table } from '../harness/results.ts'
import type { Bench, Suite } from '../harness/suite.ts'
import type { Timing } from '../harness/timing.ts'
import { quickOrStandardSet } from '../problems/matrices.ts'
import { systemFor } from '../problems/system.ts'

const CHANGES = {
  matrix: 'Matrix',
  refactor: 'Refactor',
  update: 'Update',
  downdate: 'Downdate',
  growth: 'Growing\nupdate',
  gained: 'Entries\nit adds',
}
const INVERSE = { matrix: 'Matrix', factor: 'New factor', inverse: 'selectedInverse()', entries: 'matrix()' }
const FILES = { matrix: 'Matrix', megabytes: 'File\nMB', save: 'Save\nms', load: 'Load\nms' }

type Phase = 'refactor' | 'update' | 'downdate' | 'growth' | 'factor' | 'inverse' | 'entries' | 'save' | 'load'
type Row = Record<Phase, Timing | undefined> & Record<'gained' | 'megabytes', number | undefined>

export const factorUses: Suite = {
  name: 'factor-uses',
  summary: 'updates, the selected inverse, and saving and loading, beside a factorization',
  peers: [],
  needs: 'definite',
  async run(bench: Bench): Promise<Findings> {
    const set = quickOrStandardSet(bench.settings, ['laplace2d:500'], ['laplace2d:100'])
    const { rows, figure } = await bench.survey(set, (a, { name }) => measure(bench, name, a))
    return {
      tables: [
        table('Milliseconds for a change of rank 1, as a mean over its places', CHANGES, rows),
        table('Milliseconds for the selected inverse, given the analysis', INVERSE, rows),
        table('The factor in a file', FILES, rows),
      ],
      figures: [
        figure('Refactor over an update within the pattern', geometricMean, over('refactor', 'update'), {
          atLeast: 10,
        }),
        figure('Refactor over a downdate', geometricMean, over('refactor', 'downdate')),
        figure('Refactor over an update that grows the pattern', geometricMean, over('refactor', 'growth')),
        figure('Selected inverse over a new factor', geometricMean, over('inverse', 'factor'), { atMost: 3 }),
        figure('Selected inverse over refactor', geometricMean, over('inverse', 'refactor')),
        figure('Save, MB/s', geometricMean, speed('save')),
        figure('Load, MB/s', geometricMean, speed('load')),
      ],
    }
  },
}

async function measure(bench: Bench, name: string, a: SparseMatrix): Promise<Row> {
  const system = systemFor(a)
  const analysis = analyze(a)
  const subject: Subject = { system, newFactor: () => cholesky(a, { analysis, threads: THREADS }) }
  const { again, within, growing, inverted, file } = await bench.race(name, {
    again: choleskyContender(system, THREADS),
    within: updateContender(subject),
    growing: growthContender(subject),
    inverted: inverseContender(subject),
    file: fileContender(subject),
  })
  return {
    refactor: again?.times.refactor,
    update: within?.times.update,
    downdate: within?.times.downdate,
    growth: growing?.times.growth,
    gained: growing && Number(growing.facts.gained),
    factor: inverted?.times.factor,
    inverse: inverted?.times.inverse,
    entries: inverted?.times.matrix,
    save: file?.times.save,
    load: file?.times.load,
    megabytes: file && Number(file.facts.megabytes),
  }
}

function over(above: Phase, below: Phase): (row: Row) => Maybe {
  return (row) => ratio(row[above]?.best, row[below]?.best)
}

function speed(phase: Phase): (row: Row) => Maybe {
  return (row) => ratio(row.megabytes && 1000 * row.megabytes, row[phase]?.best)
}
