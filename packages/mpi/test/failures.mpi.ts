import { spawnSync } from 'node:child_process'
import { expect, test } from 'vitest'
import { IMPLEMENTATIONS, launch, outputsOf, programOf } from './jobs.ts'

const EXPECTED = {
  denseKernel: ['INVALID_ARGUMENT', /SyntaxError/],
  bandKernel: ['INVALID_ARGUMENT', /SyntaxError/],
  factors: ['INVALID_ARGUMENT', /disagree.*factor of band matrix/],
  matrices: ['INVALID_ARGUMENT', /disagree.*dense matrix/],
  huge: ['TOO_LARGE', /TiB/],
  rows: ['INVALID_ARGUMENT', /On rank \d: rows must be/],
  sizes: ['INVALID_ARGUMENT', /disagree: rank 0 is at distributedBand .*150.*151/],
  option: ['INVALID_ARGUMENT', /kernel/],
  kernels: ['INVALID_ARGUMENT', /fast/],
  grid: ['INVALID_ARGUMENT', /gridRows must be a divisor/],
  nan: ['NON_FINITE', /row 77, column 77/],
  thrown: ['INVALID_ARGUMENT', /SyntaxError/],
  communicator: ['INVALID_ARGUMENT', /communicator must be/],
  matrix: ['INVALID_ARGUMENT', /needs a matrix from distributedDense/],
  length: ['INVALID_ARGUMENT', /b must be of length 150/],
  values: ['INVALID_ARGUMENT', /disagree.*checksum/],
  calls: ['INVALID_ARGUMENT', /rank 0 is at rcond .* is at logDet/],
  gather: ['INVALID_ARGUMENT', /gather needs/],
  asymmetric: ['NOT_SYMMETRIC', /./],
}

test.for([...[2, 3, 4].map((ranks) => ({ ranks, mpi: 'Open MPI' })), { ranks: 2, mpi: 'MPICH' }])(
  '$ranks ranks of $mpi all throw the same error, and go on',
  (job, context) => {
    const outputs = outputsOf(context, job, 'failures')
    for (const output of outputs) expect(output).toEqual(outputs[0])
    for (const { way, ...outcome } of outputs[0]) {
      const row = /pivot (\d+)/.exec(way)?.[1]
      const [code, message] = row ? ['NOT_POSITIVE_DEFINITE', /positive definite/] : EXPECTED[way]
      expect(outcome, way).toMatchObject({ name: 'ChollaError', code, message: expect.stringMatching(message) })
      if (row) expect(outcome.index, way).toBe(Number(row))
      expect(outcome.after).toBeCloseTo(0.5, 12)
    }
  },
)

test.for(IMPLEMENTATIONS)('under %s a rank that is killed, throws or finishes early ends the job', (mpi, context) => {
  const said = {
    killed: /signal 9|Killed/,
    thrown: /A mistake of the program/,
    early: /rank 1 is at the end of its program/,
    earlyInGroup: /rank 1 is at the end of its program/,
    lostInGroup: /communicator must be/,
  }
  for (const [way, text] of Object.entries(said)) {
    const { status, stdout, stderr } = launch(context, { ranks: 2, mpi }, programOf('ending'), way)
    expect(status, way).toBeGreaterThan(0)
    expect(stdout + stderr).toMatch(text)
  }
})

test('without MPI the error says what to install', () => {
  for (const file of ['libabsent.so', 'libm.so.6']) {
    const env = { ...process.env, CHOLLA_MPI: file }
    const { stderr } = spawnSync(process.execPath, [programOf('ending')], { env, encoding: 'utf8' })
    expect(stderr).toMatch(/apt-get install openmpi-bin.*BACKEND_UNAVAILABLE/s)
  }
})

test('the launcher of the other MPI is noticed', (context) => {
  const { status, stderr } = launch(context, { ranks: 2, env: { CHOLLA_MPI: 'libmpich.so.12' } }, programOf('ending'))
  expect(status).toBeGreaterThan(0)
  expect(stderr).toContain('started by Open MPI, but the library is MPICH')
})

test("UCX's memory hooks, which race with Node's threads, are off unless asked for", (context) => {
  for (const asked of [undefined, 'n']) {
    const job = { ranks: 1, mpi: 'MPICH', env: { UCX_MEM_EVENTS: asked } }
    expect(outputsOf(context, job, 'environment')).toEqual([asked ?? 'no'])
  }
})
