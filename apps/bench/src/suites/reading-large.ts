/** How the time and memory of reading grow with ten times the data, up to files that no string could hold. */

import { stat } from 'node:fs/promises'
import { join } from 'node:path'
import { dense, type Matrix } from '@cholla/core'
import { csc } from '@cholla/sparse/internal'
import { writeMatrix } from 'cholla/node'
import { FACTOR, MOST_GROWTH } from '../harness/growth.ts'
import { type Findings, figure, largest, MEGABYTE, table } from '../harness/results.ts'
import type { Bench, Suite } from '../harness/suite.ts'
import { inTemporaryFolder } from '../locations.ts'
import { runInChild } from '../probes/child.ts'
import { type FileReading, sumOf } from '../probes/read-file.ts'

/** Ten times this many columns take more than 512 MiB in every format. */
const [SMALLER_COLUMNS, QUICK_COLUMNS] = [30_000, 100]
const ENTRIES_A_COLUMN = 100

/** The best of this many readings counts. Each is the first of its process. */
const MOST_READINGS = 3

const FORMATS = { 'Matrix Market': 'a.mtx', 'Rutherford-Boeing': 'a.rb', CSV: 'a.csv' }

const COLUMNS = {
  format: 'Format',
  megabytes: 'Larger file\nMB',
  rate: 'MB/s',
  peak: 'Added peak\nMB',
  time: 'Time\nratio',
  memory: 'Memory\nratio',
}

type Row = { format: string } & Record<Exclude<keyof typeof COLUMNS, 'format'>, number>
type Cost = Pick<FileReading, 'milliseconds' | 'netBytes'> & { megabytes: number }

export const readingLarge: Suite = {
  name: 'reading-large',
  summary: 'reading ten times the data, past 512 MB; it needs 1.1 GB of disk, and runs only when named',
  peers: [],
  takes: 'nothing',
  reads: ['sizes'],
  isOptIn: true,
  async run(bench: Bench): Promise<Findings> {
    const { quick, sizes } = bench.settings
    const cols = sizes?.[0] ?? (quick ? QUICK_COLUMNS : SMALLER_COLUMNS)
    const rows: Row[] = []
    for (const format of Object.keys(FORMATS) as (keyof typeof FORMATS)[]) {
      const row = await bench.attempt(format, () =>
        measure(format, cols, Math.min(bench.settings.repeats, MOST_READINGS)),
      )
      if (row) rows.push(row)
    }
    const caveat = cols === SMALLER_COLUMNS ? undefined : 'not the standard size'
    const worst = (name: 'time' | 'memory'): number | undefined =>
      rows.length === Object.keys(FORMATS).length ? largest(rows.map((row) => row[name])) : undefined
    return {
      tables: [table('Ten times the data, from the file cache', COLUMNS, rows)],
      figures: [
        figure(`Time for ${FACTOR} times the data, worst format`, worst('time'), { atMost: MOST_GROWTH }, caveat),
        figure(`Memory for ${FACTOR} times the data, worst format`, worst('memory'), { atMost: MOST_GROWTH }, caveat),
      ],
    }
  },
}

async function measure(format: keyof typeof FORMATS, cols: number, readings: number): Promise<Row> {
  const small = await costOf(format, cols, readings)
  const { megabytes, milliseconds, netBytes } = await costOf(format, FACTOR * cols, readings)
  return {
    format,
    megabytes,
    rate: (1000 * megabytes) / milliseconds,
    peak: netBytes / MEGABYTE,
    time: milliseconds / small.milliseconds,
    memory: netBytes / Math.max(small.netBytes, 1),
  }
}

function costOf(format: keyof typeof FORMATS, cols: number, readings: number): Promise<Cost> {
  return inTemporaryFolder(async (folder) => {
    const path = join(folder, FORMATS[format])
    const values = new Float64Array(ENTRIES_A_COLUMN * cols).map((_, k) => Math.sin(k + 1))
    await writeMatrix(
      path,
      format === 'CSV' ? dense({ rows: cols, cols: ENTRIES_A_COLUMN, data: values }) : banded(values, cols),
    )
    const found: FileReading[] = []
    while (found.length < readings) found.push(await runInChild('readFileOnce', { path }))
    const expected = sumOf(values)
    if (found.some(({ entries, sum }) => entries !== values.length || sum !== expected)) {
      throw new Error('the values that were read differ from those written')
    }
    return {
      megabytes: (await stat(path)).size / MEGABYTE,
      milliseconds: Math.min(...found.map(({ milliseconds }) => milliseconds)),
      netBytes: Math.min(...found.map(({ netBytes }) => netBytes)),
    }
  })
}

function banded(values: Float64Array, cols: number): Matrix {
  const colPtr = new Int32Array(cols + 1).map((_, j) => ENTRIES_A_COLUMN * j)
  const rowIndex = new Int32Array(values.length).map(
    (_, p) => Math.floor(p / ENTRIES_A_COLUMN) + (p % ENTRIES_A_COLUMN),
  )
  return csc('float64', { rows: cols + ENTRIES_A_COLUMN, cols, colPtr, rowIndex }, values, 'general')
}
