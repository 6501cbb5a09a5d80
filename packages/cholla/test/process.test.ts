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

test('the facade that Node loads has the same exports and errors as the packages, and takes their analyses', () => {
  const script = `
    import * as linked from 'cholla'
    import * as core from '@cholla/core'
    const separate = await import(new URL('index.js', import.meta.resolve('cholla')))
    const A = linked.gallery('laplace2d:5')
    const logDets = [linked, separate].map(({ cholesky }) => cholesky(A, { analysis: separate.analyze(A) }).logDet())
    const exported = [linked, separate, core].map((module) => Object.keys(module))
    console.log(JSON.stringify({ logDets, exported, shared: linked.ChollaError === core.ChollaError }))`
  const { logDets, exported, shared } = JSON.parse(runNode(folder, '--input-type=module', '--eval', script))
  expect(logDets[0]).toBe(logDets[1])
  expect(exported[0]).toEqual(exported[1])
  expect(exported[2]).toEqual(['ChollaError', 'dense'])
  expect(shared).toBe(true)
})

test('the facade and the packages share one pool of workers', () => {
  const body = `
    const { sparseCholesky } = await import('@cholla/numeric')
    const A = gallery('brick3d:12')
    for (const factor of [cholesky(A, { threads: 2 }), sparseCholesky(A, { threads: 2 })]) {
      while (factor.stats.threads < 2) factor.refactor(A)
    }`
  expect(workersStartedBy(body)).toBe(1)
})
