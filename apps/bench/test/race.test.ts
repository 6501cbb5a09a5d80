import { describe, expect, it } from 'vitest'
import { type Contender, fasterOf, race, type Standing } from '../src/harness/race.ts'
import { figure, geometricMean } from '../src/harness/results.ts'

/** Reports the given times in turn, of which the first two are warm-up. NaN stands for a wrong result. */
function scripted(name: string, times: number[], log: string[] = []): Contender {
  const trial = (phase: string) => {
    const time = times.shift() ?? Number.NaN
    log.push(name)
    const check = () => {
      if (Number.isNaN(time)) throw new Error('wrong')
    }
    return { times: { [phase]: time }, check }
  }
  return {
    name,
    start(atEnd) {
      atEnd(async () => void log.push(`end of ${name}`))
      return { first: trial('first'), repeat: () => trial('step') }
    },
  }
}

describe('race', () => {
  it('interleaves the contenders, and keeps the best and the spread of what follows the warm-up', async () => {
    const log: string[] = []
    const contenders = { a: scripted('a', [9, 1, 6, 4], log), b: scripted('b', [8, 50, 2, 2], log) }
    const { a, b } = await race(contenders, { repeats: 2, onRejected: expect.unreachable })
    expect(log).toEqual([...'abababab', 'end of a', 'end of b'])
    expect(a?.times).toEqual({ first: { best: 9, spread: null }, step: { best: 4, spread: 0.5 } })
    expect(fasterOf('step', a, b)).toBe(b)
    expect(fasterOf('step', a, undefined)).toBeUndefined()
  })

  it.each([
    ['brief', { first: { best: 9, spread: null }, step: { best: 2, spread: 2 } }],
    ['once', { first: { best: 9, spread: null } }],
  ] as const)('takes no warm-up and fewer repeats at the pace %s', async (pace, times) => {
    const { a } = await race({ a: scripted('a', [9, 2, 6, 1]) }, { repeats: 5, pace, onRejected: expect.unreachable })
    expect(a?.times).toEqual(times)
  })

  it('stops after three repeats once its time is spent', async () => {
    const contenders = { a: scripted('a', [9, 9, 8, 6, 4, 1, 1]) }
    const { a } = await race(contenders, { repeats: 5, budgetSeconds: 0, onRejected: expect.unreachable })
    expect(a?.times.step).toEqual({ best: 4, spread: 1 })
  })

  it.each([0, 1, 2, 3])('discards all times of a contender whose run %i is wrong', async (wrong) => {
    const log: string[] = []
    const rejected: string[][] = []
    const contenders = {
      bad: scripted('bad', [1, 1, 1, 1].with(wrong, Number.NaN), log),
      good: scripted('good', [2, 2, 2, 2]),
    }
    const standings = await race(contenders, { repeats: 2, onRejected: (...why) => rejected.push(why) })
    expect(Object.values<Standing>(standings).map(({ name }) => name)).toEqual(['good'])
    expect(rejected).toEqual([['bad', 'wrong']])
    expect(log.at(-1)).toBe('end of bad')
  })
})

describe('figures', () => {
  it('are judged in the direction of their target', () => {
    expect([1, 2, 3, Number.NaN].map((value) => figure('', value, { atMost: 2 }).met)).toEqual([
      true,
      true,
      false,
      false,
    ])
    expect([1, 2, 3].map((value) => figure('', value, { atLeast: 2 }).met)).toEqual([false, true, true])
  })

  it('have no verdict without a value or with a caveat', () => {
    expect(figure('', undefined, { atMost: 2 })).toMatchObject({ value: null, met: null })
    expect(figure('', 1, { atMost: 2 }, 'incomplete')).toMatchObject({ value: 1, met: null })
  })

  it('combine by the geometric mean', () => {
    expect(geometricMean([1, 2, 32])).toBeCloseTo(4, 12)
  })
})
