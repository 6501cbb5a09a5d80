import { expect, test } from 'vitest'
import { ChollaError } from '../src/index.ts'

test('instanceof knows the errors of another copy of the package, and nothing else', async () => {
  const copy = await import('../src/errors.ts?copy')
  expect(copy.ChollaError).not.toBe(ChollaError)
  expect(new copy.ChollaError('PARSE', 'A copy') instanceof ChollaError).toBe(true)
  const others = [
    null,
    'ChollaError',
    { name: 'ChollaError', code: 'PARSE' },
    Object.assign(Error(), { code: 'PARSE' }),
  ]
  expect(others.filter((other) => other instanceof ChollaError)).toEqual([])
})

test('a subclass has only its own instances', () => {
  class Special extends ChollaError {
    name = 'Special'
  }
  const [plain, special] = [new ChollaError('PARSE', ''), new Special('PARSE', '')]
  expect([plain instanceof Special, special instanceof Special, special instanceof ChollaError]).toEqual([
    false,
    true,
    true,
  ])
})
