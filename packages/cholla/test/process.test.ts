import { expect, test } from 'vitest'
import { folderWithPackages, runNode } from './installed.ts'

const folder = folderWithPackages()

/** Runs `body` in a process of its own, which must exit by itself, and counts the workers that it starts. */
function workersStartedBy(body: string): number {
  const script = `
    import { cholesky, dense, gallery, solve } from 'cholla'
    let workers = 0
    process.on('worker', () => workers++).on('exit', () => console.log(workers))
    ${body}`
  return JSON.parse(runNode(folder, '--input-type=module', '--eval', script))
}

test('small problems start no worker and print nothing', () => {
  const body = `
    cholesky(dense([[4, 1, 0], [1, 4, 1], [0, 1, 4]])).solve([1, 2, 3])
    solve(gallery('laplace2d:10'), new Float64Array(100).fill(1), { threads: 4 })`
  expect(workersStartedBy(body)).toBe(0)
})

test('a script exits by itself after its workers have worked', () => {
  const body = `
    const A = gallery('brick3d:12')
    const factor = cholesky(A, { threads: 2 })
    while (factor.stats.threads < 2) factor.refactor(A)`
  expect(workersStartedBy(body)).toBe(1)
})
