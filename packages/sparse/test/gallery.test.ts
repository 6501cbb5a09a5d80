import { errorOf, tabulate, toDense } from '@cholla/testing'
import { expect, test } from 'vitest'
import { gallery, isGalleryName } from '../src/index.ts'
import { canonical, checkSparse, toGeneral } from '../src/internal.ts'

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

const stencil = (points, weight) =>
  tabulate('float64', points.length, points.length, (i, j) => {
    const [dx, dy] = [0, 1].map((axis) => Math.abs(points[i][axis] - points[j][axis]))
    return [[4, weight(points[i][dx ? 0 : 1])][dx + dy] ?? 0, 0]
  })

const gridOf = (k) => Array.from({ length: k * k }, (_, point) => coordinates(point, k))

test.each([4, 5, 6, 7, 8])('lshape:%i is the Laplacian on the points with x > 0 or y > 0', (k) => {
  const isInside = ([down, across]) =>
    Math.min(down, across) > 0 && Math.max(down, across) < k - 1 && (2 * across > k - 1 || 2 * down < k - 1)
  const a = gallery(`lshape:${k}`)
  checkSparse('A', a)
  expect(toDense(a)).toEqual(stencil(gridOf(k).filter(isInside), () => -1))
})

test.each([2, 3, 5])('neumann:%i reflects its stencil at the boundary', (k) => {
  const a = gallery(`neumann:${k}`)
  checkSparse('A', a)
  expect(canonical(a)).toBe(a)
  expect(toDense(a)).toEqual(stencil(gridOf(k), (x) => (x % (k - 1) === 0 ? -2 : -1)))
})

test("the sizes are MATLAB's", () => {
  const sizeOf = (name) => [gallery(name).rows, toGeneral(gallery(name)).rowIndex.length]
  expect(['lshape:65', 'neumann:40', 'laplace2d:198', 'bucky'].map(sizeOf)).toEqual([
    [2945, 14473],
    [1600, 7840],
    [39204, 195228],
    [60, 180],
  ])
})

test('each vertex of the buckyball lies on one pentagon and two hexagons', () => {
  const { colPtr, rowIndex } = toGeneral(gallery('bucky'))
  const cycles = (path, length) =>
    [...rowIndex.subarray(colPtr[path.at(-1)], colPtr[path.at(-1) + 1])].reduce((count, next) => {
      if (path.length === length) return count + Number(next === path[0])
      return count + (path.includes(next) ? 0 : cycles([...path, next], length))
    }, 0)
  for (let v = 0; v < 60; v++) expect([3, 4, 5, 6].map((length) => cycles([v], length) / 2)).toEqual([0, 0, 1, 2])
})

test.each([
  ['lshape:3', 'INVALID_ARGUMENT', '4 or more for lshape'],
  ['neumann:1', 'INVALID_ARGUMENT', '2 or more for neumann'],
  ['bucky:2', 'INVALID_ARGUMENT', 'or bucky'],
  ['neumann:30000', 'TOO_LARGE', 'smaller k'],
  [`lshape:${'9'.repeat(400)}`, 'TOO_LARGE', 'smaller k'],
])('a size out of range is refused: %#', (name, code, text) => {
  expect(errorOf(() => gallery(name))).toMatchObject({ code, message: expect.stringContaining(text) })
})
