import { expect, test } from 'vitest'
import { IMPLEMENTATIONS, outputsOf } from './jobs.ts'

test.for(IMPLEMENTATIONS)('the calls of the binding work on %s', (mpi, context) => {
  const outputs = outputsOf(context, { ranks: 3, mpi }, 'messages')
  expect(outputs[0].sent).toEqual([0, 7, 7, 2])
  expect(outputs[0].short.message).toBe('Rank 1 sent 2 bytes where 3 were expected')
  expect(outputs[1].reduced).toEqual([4.5])
  for (const [rank, output] of outputs.entries()) {
    expect(output).toMatchObject({
      place: { rank, size: 3, implementation: mpi },
      broadcast: [1],
      started: [2],
      extremes: [3, 5],
      pair: [rank >> 1, 2 - (rank % 2), expect.closeTo(Math.log(92), 12)],
      refused: Array(3).fill({ code: 'INVALID_ARGUMENT' }),
      scattered: Array(2).fill(Float64Array.of(4, 2, 0, 2, 5, 1, 0, 1, 6)),
    })
    const whole = [1500 * 750, 30000 * 10].flatMap((entries) => [8 * entries, 8 * entries])
    for (const [k, bytes] of output.bytes.entries()) expect(Math.abs((3 * bytes) / whole[k] - 1)).toBeLessThan(0.06)
  }
})

test('a message of more than 2³¹ elements arrives whole', (context) => {
  const places = [0, 2 ** 30 - 1, 2 ** 30, 2 ** 31 - 1, 2 ** 31, 2 ** 31 + 4]
  expect(outputsOf(context, { ranks: 2 }, 'long-message', places)[1]).toEqual([1, 2, 3, 4, 5, 6])
})
