/** The JavaScript libraries. Each makes a new factor from its own matrix type, as its documentation shows. */
import { existsSync, readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { join } from 'node:path'
import type { DenseMatrix, SparseMatrix } from '@cholla/core'
import { callContender } from '../contenders/calls.ts'
import type { Contender } from '../harness/race.ts'
import { checkSolution, type System } from '../problems/system.ts'
import type { ScriptPeer } from './peer.ts'

export const NUMPY_TS: ScriptPeer = npmPeer('numpy-ts')
export const ML_MATRIX: ScriptPeer = npmPeer('ml-matrix')
export const CHOLESKY_SOLVE: ScriptPeer = npmPeer('cholesky-solve')

type DenseSystem = System<DenseMatrix<'float64'>>

export function npmPeer(name: string): ScriptPeer {
  return {
    name,
    async versions(): Promise<string[]> {
      // Not every package exports its manifest.
      const folders = createRequire(import.meta.url).resolve.paths(name) ?? []
      const manifest = folders.map((folder) => join(folder, name, 'package.json')).find(existsSync)
      if (!manifest) throw new Error(`it is not installed. Run npm install ${name}`)
      return [`${name} ${JSON.parse(readFileSync(manifest, 'utf8')).version}`]
    },
  }
}

export function numpyContender(system: DenseSystem): Contender {
  const n = system.a.rows
  return callContender(NUMPY_TS.name, async () => {
    const np = await import('numpy-ts')
    const a = np.array(rowsOf(system.a))
    return {
      run: () => np.linalg.cholesky(a),
      check: ({ data }) => checkFactor(system, (i, j) => Number(data[i * n + j])),
      // Its WebAssembly memory would fill up before the collector freed any, and then it falls back to slower code.
      release: (l) => l.dispose(),
    }
  })
}

export function mlMatrixContender(system: DenseSystem): Contender {
  return callContender(ML_MATRIX.name, async () => {
    const { CholeskyDecomposition, Matrix } = await import('ml-matrix')
    const a = new Matrix(rowsOf(system.a))
    return {
      run: () => new CholeskyDecomposition(a),
      check: ({ lowerTriangularMatrix: l }) => checkFactor(system, (i, j) => l.get(i, j)),
    }
  })
}

/** Analysis, factorization and solve, for a real lower triangle that is in the order of elimination already. */
export function choleskySolveContender(system: System<SparseMatrix>): Contender {
  const { rows: n, colPtr, rowIndex, values } = system.a
  return callContender(CHOLESKY_SOLVE.name, async () => {
    const { prepare } = (await import('cholesky-solve')).default
    const upper: [number, number, number][] = []
    for (let j = 0; j < n; j++) for (let p = colPtr[j]; p < colPtr[j + 1]; p++) upper.push([j, rowIndex[p], values[p]])
    const b = [...system.b]
    return { run: () => prepare(upper, n)(b), check: (x) => checkSolution(system, x) }
  })
}

/** Of a symmetric matrix. */
function rowsOf({ rows: n, data }: DenseMatrix<'float64'>): number[][] {
  return Array.from({ length: n }, (_, i) => [...data.subarray(i * n, (i + 1) * n)])
}

/** Solves with L and Lᵀ by plain substitution. */
function checkFactor(system: DenseSystem, l: (row: number, col: number) => number): void {
  const x = Float64Array.from(system.b)
  for (let i = 0; i < x.length; i++) {
    for (let j = 0; j < i; j++) x[i] -= l(i, j) * x[j]
    x[i] /= l(i, i)
  }
  for (let i = x.length - 1; i >= 0; i--) {
    x[i] /= l(i, i)
    for (let j = 0; j < i; j++) x[j] -= l(i, j) * x[i]
  }
  checkSolution(system, x)
}
