// Checks the kernel set of compensated.js, and then uses it on two threads in a dense and a sparse factorization.
import { kernelSet } from '@cholla/kernels'
import { conformanceCases } from '@cholla/kernels/conformance'
import { cholesky, dense, gallery, multiply } from 'cholla'
import compensated from './compensated.js'

const cases = conformanceCases(kernelSet('float64', compensated))
for (const { run } of cases) run() // A case that fails throws, and names the first wrong entry.
console.log(`conformance: ${cases.length} cases pass`)

const n = 700
const decaying = dense(Array.from({ length: n }, (_, i) => Array.from({ length: n }, (_, j) => 0.9 ** Math.abs(i - j))))
report('dense', decaying)
report('sparse', gallery('laplace3d:18'))

function report(name, A) {
  const factor = cholesky(A, { kernels: compensated, threads: 2 })
  // A worker joins once it has started, which takes longer than factoring these small matrices.
  const deadline = Date.now() + 60_000
  while (factor.stats.threads < 2 && Date.now() < deadline) factor.refactor(A)

  const exact = Float64Array.from({ length: A.rows }, (_, i) => Math.cos(i))
  const b = multiply(A, exact)
  const x = factor.solve(b)
  const error = x.reduce((largest, value, i) => Math.max(largest, Math.abs(value - exact[i])), 0)
  const matches = (options) =>
    cholesky(A, options)
      .solve(b)
      .every((value, i) => value === x[i])

  const { kernels, threads } = factor.stats
  console.log(`${name}: ${kernels} kernels on ${threads} threads, error ${error.toExponential(1)}`)
  console.log(`  same bits as on one thread: ${matches({ kernels: compensated, threads: 1 })}`)
  console.log(`  same bits as the built-in kernels: ${matches({})}`)
}
