import { errorOf, randomDense } from '@cholla/testing'
import { expect, test } from 'vitest'
import { kernelSet, LEAF_SIZE } from '../src/index.ts'
import { kernelSource, loadKernels } from '../src/internal.ts'

test('SIMD is the default', () => {
  expect(kernelSet('float64')).toBe(kernelSet('float64', 'simd'))
})

test('custom kernels replace only what they give, and are made once', () => {
  const potrf = () => 7
  const custom = { name: 'mine', create: () => ({ potrf, herk: undefined }) }
  const kernels = kernelSet('float32', custom)
  const { herk, gemm } = kernelSet('float32')
  expect([kernels.name, kernels.potrf, kernels.herk, kernels.gemm]).toEqual(['mine', potrf, herk, gemm])
  expect(kernelSet('float32', custom)).toBe(kernels)
  expect(kernelSource('float32', custom)).toBeUndefined()
})

test.each([
  ['fast', /'simd', 'reference'/],
  [null, /'simd', 'reference'/],
  [{ name: 'a', create: () => ({ dgemm() {} }) }, /got 'dgemm'/],
  [{ name: 'a', create: () => ({ gemm: 1 }) }, /kernel gemm/],
  [{ name: 'a', create() {} }, /result of kernels.create/],
  [{ name: 'a', create: async () => ({ gemm() {} }) }, /plain object/],
  [{ name: 'a', create: () => Object.create({ gemm() {} }) }, /plain object/],
  ['native', /nativeKernels\(\)/],
  [{ name: 'a', module: './mine.js', create: () => ({}) }, /absolute URL/],
])('the choice %j is refused', (choice, message) => {
  const error = errorOf(() => kernelSet('float64', choice))
  expect(error).toMatchObject({ code: 'INVALID_ARGUMENT', message: expect.stringMatching(message) })
})

test('a module that cannot be loaded is named', async () => {
  const module = new URL('./absent.js', import.meta.url).href
  await expect(loadKernels('float64', { module })).rejects.toMatchObject({ code: 'BACKEND_UNAVAILABLE' })
})

test('a set that keeps the module of another is refused by a helper', async () => {
  const module = "data:text/javascript,export default { name: 'first', create: () => ({ potrf() {} }) }"
  const load = (name, kernels) =>
    loadKernels('float64', kernelSource('float64', { name, module, create: () => kernels }))
  await expect(load('first', { potrf() {} })).resolves.toMatchObject({ name: 'first' })
  await expect(load('second', { potrf() {} })).rejects.toThrow(/module of its own/)
  await expect(load('first', { potrf() {}, gemm() {} })).rejects.toThrow(/'first' with {gemm, potrf}/)
})

test('an operand larger than a leaf is refused', () => {
  const a = randomDense('float64', LEAF_SIZE + 1, LEAF_SIZE + 1)
  expect(errorOf(() => kernelSet('float64').potrf(a, 'lower'))).toMatchObject({ code: 'INVALID_ARGUMENT' })
})
