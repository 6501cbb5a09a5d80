/** Reading Matrix Market text from the file cache into compressed columns. */

import { open, readFile, stat, writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import { gunzipSync } from 'node:zlib'
import type { SparseMatrix } from '@cholla/core'
import { isGalleryName } from '@cholla/sparse'
import { readMatrix, writeMatrix } from 'cholla/node'
import type { Contender, Runner, Trial } from '../harness/race.ts'
import { type Findings, figure, geometricMean, type Maybe, MEGABYTE, ratio, table } from '../harness/results.ts'
import type { Bench, Suite } from '../harness/suite.ts'
import type { Timing } from '../harness/timing.ts'
import { inTemporaryFolder } from '../locations.ts'
import { BLAS_CHOICES } from '../peers/blas.ts'
import { CHOLMOD, cholmodSolver } from '../peers/cholmod.ts'
import { type MatrixSource, QUICK_SET, quickOrStandardSet, SPEED_SET } from '../problems/matrices.ts'

/** Either is enough. */
const [LEAST_MEGABYTES_A_SECOND, LEAST_SPEED_OVER_PEER] = [100, 2]

/** CHOLMOD makes up values for a pattern, and gives a complex symmetric matrix both triangles. */
const READ_DIFFERENTLY = /pattern|complex\s+symmetric/i

const COLUMNS = {
  matrix: 'Matrix',
  megabytes: 'File\nMB',
  time: 'ms\nCholla',
  peerTime: 'ms\nCHOLMOD',
  rate: 'MB/s\nCholla',
  peerRate: 'MB/s\nCHOLMOD',
  speed: 'Speed over\nCHOLMOD',
}

type Row = Record<'megabytes' | 'rate' | 'peerRate' | 'speed', Maybe> & Record<'time' | 'peerTime', Timing | undefined>
type Arrays = Pick<SparseMatrix, 'colPtr' | 'rowIndex' | 'values'>

export const reading: Suite = {
  name: 'reading',
  summary: "reading Matrix Market files beside CHOLMOD's reader",
  peers: [CHOLMOD],
  async run(bench: Bench): Promise<Findings> {
    const set = quickOrStandardSet(bench.settings, SPEED_SET, QUICK_SET)
    const survey = await bench.survey(set, (a, source) => measure(bench, source, a))
    const rate = survey.figure('MB/s, geometric mean', geometricMean, (row) => row.rate)
    const speed = survey.figure("Speed over CHOLMOD's reader, geometric mean", geometricMean, (row) => row.speed)
    const [byRate, byPeer] = [(rate.value ?? 0) / LEAST_MEGABYTES_A_SECOND, (speed.value ?? 0) / LEAST_SPEED_OVER_PEER]
    const share = rate.value && Math.max(byRate, byPeer)
    // The peer may lack matrices that we have, so the caveat is that of the mean which counts.
    const { caveat } = byPeer > byRate ? speed : rate
    const name = `Speed over the lower of ${LEAST_MEGABYTES_A_SECOND} MB/s and ${LEAST_SPEED_OVER_PEER} × CHOLMOD's`
    return {
      tables: [table('Reading plain text from the file cache', COLUMNS, survey.rows)],
      figures: [rate, speed, figure(name, share, { atLeast: 1 }, caveat ?? undefined)],
    }
  },
}

function measure(bench: Bench, source: MatrixSource, a: SparseMatrix): Promise<Row> {
  return inTemporaryFolder(async (folder) => {
    const path = await plainFile(source, a, join(folder, 'a.mtx'))
    const isComparable = !READ_DIFFERENTLY.test(await bannerOf(path))
    if (!isComparable) bench.notes.push(`CHOLMOD is left out on ${source.name}: it reads such a file as another matrix`)
    const { ours, peer } = await bench.race(source.name, {
      ours: ourReader(path, a),
      ...(isComparable && bench.has(CHOLMOD) && { peer: cholmodReader(path, a) }),
    })
    const megabytes = (await stat(path)).size / MEGABYTE
    const [time, peerTime] = [ours?.times.read, peer?.times.read]
    const [rate, peerRate] = [time, peerTime].map((timing) => ratio(1000 * megabytes, timing?.best))
    return { megabytes, time, peerTime, rate, peerRate, speed: ratio(rate, peerRate) }
  })
}

/** CHOLMOD does not read gzip, so a compressed file is unpacked beforehand, to `spare`. */
async function plainFile({ address }: MatrixSource, a: SparseMatrix, spare: string): Promise<string> {
  if (isGalleryName(address)) await writeMatrix(spare, a)
  else if (address.endsWith('.gz')) await writeFile(spare, gunzipSync(await readFile(address)))
  else return address
  return spare
}

async function bannerOf(path: string): Promise<string> {
  const file = await open(path)
  const { buffer, bytesRead } = await file.read().finally(() => file.close())
  return buffer.toString('latin1', 0, bytesRead).split('\n')[0]
}

function ourReader(path: string, expected: Arrays): Contender {
  const repeat = async (): Promise<Trial> => {
    const start = performance.now()
    const found = await readMatrix(path)
    return { times: { read: performance.now() - start }, check: () => checkSame(found as Arrays, expected) }
  }
  return { name: 'Cholla', start: () => runnerOf(repeat) }
}

/** It must agree with our reader to the last bit, so each checks the other. */
function cholmodReader(path: string, expected: Arrays): Contender {
  return {
    name: 'cholmod_read_sparse',
    start(atEnd): Promise<Runner> {
      const driver = cholmodSolver(BLAS_CHOICES[0], 1, 'auto').launch()
      atEnd(() => driver.close())
      return runnerOf(async () => {
        const { milliseconds } = await driver.step('read', Buffer.from(path))
        const found = {
          colPtr: new Int32Array(await driver.bytes('readArray', 0)),
          rowIndex: new Int32Array(await driver.bytes('readArray', 1)),
          values: new Float64Array(await driver.bytes('readArray', 2)),
        }
        return { times: { read: milliseconds }, check: () => checkSame(found, expected) }
      })
    },
  }
}

async function runnerOf(repeat: () => Promise<Trial>): Promise<Runner> {
  return { first: { ...(await repeat()), times: {} }, repeat }
}

function checkSame(found: Arrays, expected: Arrays): void {
  for (const key of ['colPtr', 'rowIndex', 'values'] as const) {
    const [mine, theirs] = [found[key], expected[key]]
    if (mine.length !== theirs.length || mine.some((entry, k) => entry !== theirs[k])) {
      throw new Error(`the matrix that was read differs in its ${key}`)
    }
  }
}
