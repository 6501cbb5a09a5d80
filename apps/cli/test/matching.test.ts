import { analyze } from 'cholla'
import { readMatrix } from 'cholla/node'
import { expect, test } from 'vitest'
import { at, cholla, json, save } from './command.ts'

/** A cycle of 12 whose largest entries join each of the first six variables to the one opposite. */
function savePaired(banner: string, diagonal: number): void {
  const entries = Array.from({ length: 12 }, (_, k) => k + 1).flatMap((j) => [
    `${j} ${j} ${diagonal}`,
    j < 12 ? `${j + 1} ${j} 1` : '12 1 1',
    ...(j <= 6 ? [`${j + 6} ${j} 10`] : []),
  ])
  save('A.mtx', [`coordinate real ${banner}|12 12 ${entries.length}`, ...entries].join('|'))
}

test.each([
  ['symmetric', ''],
  ['general', '--triangle lower'],
])('every command orders a %s file by the matching of its values', async (banner, triangle) => {
  savePaired(banner, 1e-6)
  const a = await readMatrix(at('A.mtx'))
  if (a.format !== 'csc') throw new Error('A must be sparse')
  const { nnzL } = analyze(a, { ordering: 'matching', triangle: 'lower' })
  expect(nnzL).not.toBe(analyze(a, { triangle: 'lower' }).nnzL)

  const [matrix, ordering] = [`A.mtx ${triangle} --ordering matching`, 'matching']
  expect((await json(`info ${matrix}`)).prediction).toMatchObject({ ordering, nnzL })
  expect(await json(`spy ${matrix}`)).toMatchObject({ ordering, panels: [{}, {}, { entries: nnzL }] })
  expect(await json(`factor ${matrix} --method analysis -o S`)).toMatchObject({ ordering, nnzL })
  expect(await json(`factor ${matrix} -o F`)).toMatchObject({ ordering, method: 'ldl' })
  for (const line of [matrix, `A.mtx ${triangle} --factor S`]) {
    expect(await json(`solve ${line}`)).toMatchObject({ ordering, method: 'ldl', forwardError: expect.closeTo(0, 12) })
  }
})

test.each([
  ['symmetric', ''],
  ['general', '--triangle lower'],
])('factor, like solve, takes matching for a %s file with a zero diagonal', async (banner, triangle) => {
  savePaired(banner, 0)
  const orderingOf = async (line: string) => (await json(`${line} A.mtx ${triangle}`)).ordering
  expect([await orderingOf('solve'), await orderingOf('factor -o F')]).toEqual(['matching', 'matching'])
  expect(await orderingOf('factor -o F --ordering auto')).toBe('amd')
  expect(await orderingOf('factor -o F --method analysis')).toBe('amd')
})

test('an unsymmetric matrix goes to LU, and has no matching to show', async () => {
  savePaired('general', 20)
  for (const line of ['solve', 'factor -o F']) {
    expect(await cholla(`${line} A.mtx --ordering matching`)).toMatchObject({ status: 0, stderr: '' })
  }
  expect((await json('info A.mtx --ordering matching')).error).toMatchObject({ code: 'NOT_SYMMETRIC' })
})

test.each(['array real general|1 1|3', 'coordinate real general|1 2 1|1 1 3'])(
  'matching refuses %s',
  async (content) => {
    save('A.mtx', content)
    for (const command of ['solve', 'info']) {
      expect(await cholla(`${command} A.mtx --ordering matching`)).toMatchObject({
        status: 2,
        stderr: expect.stringMatching(/ordering.*sparse/),
      })
    }
  },
)
