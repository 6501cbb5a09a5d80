/** Model problems by name. */
import type { SparseMatrix } from '@cholla/core'
import { invalidArgument, refuseOptions } from '@cholla/core/internal'
import { bucky, lShape, neumann } from './shapes.ts'
import { brick, laplacian, onGrid } from './stencils.ts'

const FAMILIES = new Map<string, [smallest: number, make: (k: number) => SparseMatrix<'float64'>]>([
  ['laplace2d', [1, (k) => onGrid(laplacian(2), k)]],
  ['laplace3d', [1, (k) => onGrid(laplacian(3), k)]],
  ['brick3d', [1, (k) => onGrid(brick(), k)]],
  ['lshape', [4, lShape]],
  ['neumann', [2, neumann]],
])

/** Whether `name` is meant as a gallery name, not a file: it names a family of the gallery, with a valid size or not. */
export function isGalleryName(name: string): boolean {
  const family = typeof name === 'string' ? name.split(':')[0] : ''
  return family === 'bucky' || FAMILIES.has(family)
}

/**
 * A model problem. Positive definite: `laplace2d:k` (5-point, k² unknowns), `laplace3d:k` (7-point, k³), `brick3d:k`
 * (27-point with three unknowns a point, 3k³) and `lshape:k` (5-point, inside an L on a k × k grid). Others: `bucky`
 * (the buckyball's adjacency matrix) and `neumann:k` (singular, k²), which alone is not in symmetric storage.
 */
export function gallery(name: string): SparseMatrix<'float64'>
export function gallery(name: string, options?: never): SparseMatrix<'float64'> {
  refuseOptions('gallery', options)
  if (name === 'bucky') return bucky()
  const [, family = '', size] = (typeof name === 'string' && /^(\w+):(\d+)$/.exec(name)) || []
  const [smallest = 1, make] = FAMILIES.get(family) ?? []
  if (make !== undefined && Number(size) >= smallest) return make(Number(size))
  const forms = [...FAMILIES.keys()].map((known) => `${known}:k`).join(', ')
  const sizes = `k is a whole number, ${smallest} or more${smallest > 1 ? ` for ${family}` : ''}`
  throw invalidArgument('A gallery name', `one of ${forms} or bucky, where ${sizes}`, name)
}
