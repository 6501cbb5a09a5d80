import { errorOf, tabulate, toDense } from '@cholla/testing'
import { expect, test } from 'vitest'
import { gallery, isGalleryName } from '../src/index.ts'
import { canonical, checkSparse } from '../src/internal.ts'

const coordinates = (point, k) => [point % k, Math.floor(point / k) % k, Math.floor(point / k ** 2)]

const gaps = (first, second, k) => coordinates(first, k).map((x, axis) => Math.abs(x - coordinates(second, k)[axis]))

const laplacian = (diagonal) => (i, j, k) => [diagonal, -1][gaps(i, j, k).reduce((sum, gap) => sum + gap)] ?? 0

const brick = (i, j, k) =>
  gaps(Math.floor(i / 3), Math.floor(j / 3), k).reduce(
    (value, gap) => value * ([4, 1][gap] ?? 0),
    i % 3 === j % 3 ? 3 : 1,
  )

test.each([
  ['laplace2d', (k) => k ** 2, laplacian(4)],
  ['laplace3d', (k) => k ** 3, laplacian(6)],
  ['brick3d', (k) => 3 * k ** 3, brick],
])('%s matches its definition', (family, order, entry) => {
  for (const k of [1, 2, 3, 4]) {
    const a = gallery(`${family}:${k}`)
    checkSparse('A', a)
    expect(canonical(a)).toBe(a)
    expect(a.values).not.toContain(0)
    expect(toDense(a)).toEqual(tabulate('float64', order(k), order(k), (i, j) => [entry(i, j, k), 0]))
  }
})

test.each(['laplace2d', 'laplace2d:0', 'laplace2d:-1', 'laplace2d:1.5', 'laplace2d:3:3', 'constructor:3', '', 7])(
  '%j is refused with the list of names',
  (name) => {
    expect(errorOf(() => gallery(name))).toMatchObject({
      code: 'INVALID_ARGUMENT',
      message: expect.stringContaining('laplace2d:k, laplace3d:k, brick3d:k'),
    })
  },
)

test.each(['laplace2d:30000', 'brick3d:1000', `brick3d:${'9'.repeat(400)}`])('a huge model is refused', (name) => {
  expect(errorOf(() => gallery(name))).toMatchObject({ code: 'TOO_LARGE' })
})

test('gallery names are told from file names', () => {
  expect(['laplace2d:5', 'brick3d:oops', 'laplace3d'].every(isGalleryName)).toBe(true)
  expect(['laplace2d.mtx', 'C:\\a.mtx', './laplace2d:5'].some(isGalleryName)).toBe(false)
})
