/** Never run: types.test.ts has the compiler check this against the built declarations. */
import {
  add,
  analyze,
  type BandMatrix,
  band,
  type CholeskyFactor,
  type Complex,
  cholesky,
  convert,
  type DenseMatrix,
  dense,
  fromBlocks,
  fromDiagonals,
  gallery,
  type Inertia,
  identity,
  ldl,
  lu,
  type Matrix,
  mapEntries,
  multiply,
  type PackedMatrix,
  permute,
  qr,
  type SparseMatrix,
  scale,
  solve,
  sparse,
  sparseBuilder,
  toCsr,
  toRows,
  transpose,
} from 'cholla'
import { nrm2 } from 'cholla/lapack'
import { readMatrix } from 'cholla/node'
import { expectTypeOf } from 'vitest'

const triplets = { rows: 1, cols: 1, row: [0], col: [0], values: [1] }
const single = dense([[1]], { dtype: 'float32' })
const complex = dense([[{ re: 1, im: 0 }]])
const model = gallery('laplace2d:1')

expectTypeOf(sparse(triplets)).toEqualTypeOf<SparseMatrix<'float64'>>()
expectTypeOf(sparse({ ...triplets, values: Float32Array.of(1) })).toEqualTypeOf<SparseMatrix<'float32'>>()
expectTypeOf(sparse({ ...triplets, dtype: 'complex64' })).toEqualTypeOf<SparseMatrix<'complex64'>>()

const csr = { shape: [1, 1], indptr: BigInt64Array.of(0n, 1n), indices: [0], data: [1] }
expectTypeOf(sparse({ ...csr, format: 'csr' })).toEqualTypeOf<SparseMatrix<'float64'>>()
expectTypeOf(sparse({ ...csr, format: 'csc', data: Float32Array.of(1) })).toEqualTypeOf<SparseMatrix<'float32'>>()
expectTypeOf(sparse(toCsr(model))).toEqualTypeOf<SparseMatrix<'float64'>>()
expectTypeOf(toRows(single)).toEqualTypeOf<number[][]>()
expectTypeOf(toRows(complex)).toEqualTypeOf<Complex[][]>()
expectTypeOf(transpose(permute(model, [0]))).toEqualTypeOf<SparseMatrix<'float64'>>()

expectTypeOf(multiply(single, [1])).toEqualTypeOf<Float32Array>()
const eye = identity(2, { dtype: 'float32' })
expectTypeOf(add(eye, eye)).toEqualTypeOf<SparseMatrix<'float32'>>()
expectTypeOf(add(eye, identity(2), { alpha: 2, beta: { re: 0, im: 1 } })).toEqualTypeOf<SparseMatrix<'complex128'>>()
expectTypeOf(scale(eye, { re: 0, im: 1 })).toEqualTypeOf<SparseMatrix<'complex64'>>()
expectTypeOf(multiply(eye, model)).toEqualTypeOf<SparseMatrix<'float64'>>()
expectTypeOf(multiply(complex, eye)).toEqualTypeOf<DenseMatrix<'complex128'>>()
expectTypeOf(
  fromBlocks([
    [eye, null],
    [null, model],
  ]),
).toEqualTypeOf<SparseMatrix<'float64'>>()
expectTypeOf(fromDiagonals({ rows: 2, cols: 2, offsets: [0], diagonals: [1] })).toEqualTypeOf<SparseMatrix<'float64'>>()
expectTypeOf(mapEntries(eye, (re) => ({ re, im: re }), { dtype: 'complex64' })).toEqualTypeOf<
  SparseMatrix<'complex64'>
>()
expectTypeOf(mapEntries(eye, Math.abs)).toEqualTypeOf<SparseMatrix<'float32'>>()
expectTypeOf(sparseBuilder(eye).build()).toEqualTypeOf<SparseMatrix<'float32'>>()
expectTypeOf(multiply(model, complex)).toEqualTypeOf<DenseMatrix<'complex128'>>()

expectTypeOf(solve(model, [1]).x).toEqualTypeOf<Float64Array>()
expectTypeOf(solve(single, Float64Array.of(1)).x).toEqualTypeOf<Float32Array>()
expectTypeOf(solve(single, single).x).toEqualTypeOf<DenseMatrix<'float32'>>()
expectTypeOf(solve(single, complex).x).toEqualTypeOf<DenseMatrix<'complex64'>>()
expectTypeOf(solve(complex, single).x).toEqualTypeOf<DenseMatrix<'complex128'>>()

expectTypeOf(cholesky(single).lower()).toEqualTypeOf<DenseMatrix<'float32'>>()
expectTypeOf(cholesky(single).solve([1])).toEqualTypeOf<Float32Array>()
expectTypeOf(cholesky(model, { analysis: analyze(model) }).lower()).toEqualTypeOf<SparseMatrix<'float64'>>()
expectTypeOf(cholesky(model).solve(single)).toEqualTypeOf<DenseMatrix<'float64'>>()
expectTypeOf(cholesky(model).refactor).parameter(0).toEqualTypeOf<SparseMatrix<'float64'>>()

const tridiagonal = band({ rows: 1, bandwidth: 1, data: Float32Array.of(1, 0) })
expectTypeOf(cholesky(tridiagonal).lower()).toEqualTypeOf<BandMatrix<'float32'>>()
expectTypeOf(cholesky(convert(complex, 'packed')).inverse()).toEqualTypeOf<PackedMatrix<'complex128'>>()
expectTypeOf(solve(tridiagonal, [1]).x).toEqualTypeOf<Float32Array>()
expectTypeOf(multiply(tridiagonal, complex)).toEqualTypeOf<DenseMatrix<'complex64'>>()

expectTypeOf(ldl(single).inertia).toEqualTypeOf<Inertia>()
expectTypeOf(lu(single).determinant().mantissa).toEqualTypeOf<number>()
expectTypeOf(lu(single).solve([1])).toEqualTypeOf<Float32Array>()
expectTypeOf(qr(complex).upper()).toEqualTypeOf<DenseMatrix<'complex128'>>()
expectTypeOf(nrm2).returns.toEqualTypeOf<number>()

const fromFile = await readMatrix('a.mtx')
expectTypeOf(cholesky(fromFile)).toExtend<CholeskyFactor<Matrix>>()
expectTypeOf(solve(fromFile, [1]).x).toExtend<Float32Array | Float64Array>()
