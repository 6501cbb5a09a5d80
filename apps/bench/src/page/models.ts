/** The model problems that the page offers. */

export interface Model {
  readonly title: string
  /** What the size counts. */
  readonly sizeName: string
  /** By default 1. */
  readonly smallestSize?: number
  /** Solved in well under a second. */
  readonly usualSize: number
  /** The matrix alone then takes up to a gigabyte. */
  readonly largestSize: number
  unknowns(size: number): number
}

export type ModelName = 'laplace2d' | 'laplace3d' | 'brick3d' | 'lshape' | 'neumann' | 'definite' | 'indefinite'

const SIDE = 'Points a side'

export const MODELS: Readonly<Record<ModelName, Model>> = {
  laplace2d: { title: '2D Laplacian', sizeName: SIDE, usualSize: 200, largestSize: 5000, unknowns: (k) => k ** 2 },
  laplace3d: { title: '3D Laplacian', sizeName: SIDE, usualSize: 30, largestSize: 250, unknowns: (k) => k ** 3 },
  brick3d: { title: '3D brick elements', sizeName: SIDE, usualSize: 14, largestSize: 80, unknowns: (k) => 3 * k ** 3 },
  lshape: {
    title: 'L-shaped Laplacian',
    sizeName: SIDE,
    smallestSize: 4,
    usualSize: 200,
    largestSize: 5000,
    unknowns: (k) => Math.floor((k - 2) / 2) * (Math.floor((k - 1) / 2) + k - 2),
  },
  neumann: {
    title: 'Neumann, singular',
    sizeName: SIDE,
    smallestSize: 2,
    usualSize: 100,
    largestSize: 4000,
    unknowns: (k) => k ** 2,
  },
  definite: { title: 'Dense, definite', sizeName: 'Order', usualSize: 1500, largestSize: 11_000, unknowns: (n) => n },
  indefinite: {
    title: 'Dense, indefinite',
    sizeName: 'Order',
    usualSize: 1500,
    largestSize: 11_000,
    unknowns: (n) => n,
  },
}

/** Where a matrix comes from. */
export type Source = File | { readonly model: ModelName; readonly size: number }

export function isSameSource(first: Source, second: Source): boolean {
  if (first instanceof File || second instanceof File) return first === second
  return first.model === second.model && first.size === second.size
}

export function nameOf(source: Source): string {
  if (source instanceof File) return source.name
  const { model, size } = source
  return model === 'definite' || model === 'indefinite' ? MODELS[model].title : `${model}:${size}`
}
