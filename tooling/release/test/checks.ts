/** What must work in a project, however Cholla got there. */
import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect } from 'vitest'
import { type Package, ROOT } from '../workspace.ts'
import { run, runModule } from './project.ts'

/** Helpers join a run only once they are up, so the factorization is repeated until one has. */
export async function expectThreadedSolve(folder: string, { imports = '', kernels = "'simd'" } = {}): Promise<void> {
  const script = `${imports}
    import { cholesky, gallery, multiply } from 'cholla'
    let workers = 0
    process.on('worker', () => workers++)
    const A = gallery('brick3d:12')
    const factor = cholesky(A, { threads: 2, kernels: ${kernels} })
    for (const end = Date.now() + 60_000; factor.stats.threads < 2 && Date.now() < end; ) factor.refactor(A)
    const x = factor.solve(multiply(A, new Float64Array(A.cols).fill(1)))
    const error = Math.max(...x.map((value) => Math.abs(value - 1)))
    process.on('exit', () => console.log(JSON.stringify({ threads: factor.stats.threads, workers, error })))`
  const { threads, workers, error } = JSON.parse(await runModule(folder, script))
  expect({ threads, workers }).toEqual({ threads: 2, workers: 1 })
  expect(error).toBeTypeOf('number')
  expect(error).toBeLessThan(1e-12)
}

/** Writing a file and drawing a picture load the command's third-party dependencies. */
export async function expectCommand(folder: string, version: string): Promise<void> {
  expect(await run(folder, 'cholla --version')).toContain(version)
  expect(JSON.parse(await run(folder, 'cholla solve laplace2d:30 -o x.mtx --json')).backwardError).toBeLessThan(1e-15)
  expect(readFileSync(join(folder, 'x.mtx'), 'utf8')).toMatch(/^%%MatrixMarket/)
  await run(folder, 'cholla spy laplace2d:10 -o pattern.png')
  expect(readFileSync(join(folder, 'pattern.png'), 'latin1')).toMatch(/^.PNG/)
}

function entryPointsOf({ manifest: { name, exports = {} } }: Package): string[] {
  return Object.keys(exports).map((subpath) => name + subpath.slice(1))
}

/** Every entry point must export what it does in the workspace. One that runs when loaded must have the same size. */
export async function expectEntryPoints(folder: string, one: Package): Promise<void> {
  const scripts = (one.manifest.sideEffects || []).map((file) => file.slice(1))
  const script = `import { statSync } from 'node:fs'
    for (const entry of ${JSON.stringify(entryPointsOf(one))}) {
      const url = import.meta.resolve(entry)
      if (${JSON.stringify(scripts)}.some((file) => url.endsWith(file))) console.log(entry, statSync(new URL(url)).size)
      else console.log(entry, ...Object.keys(await import(entry)))
    }`.replaceAll('"', "'")
  const [installed, built] = await Promise.all(
    [folder, one.folder].map((place) => run(place, `node --input-type=module --eval "${script}"`)),
  )
  expect(installed).toBe(built)
}

export const TYPE_SETTINGS = [
  { name: 'nodenext, with the types of Node', module: 'nodenext', lib: ['es2022'], types: ['node'] },
  { name: 'bundler, with those of the DOM', module: 'preserve', lib: ['es2022', 'dom'], types: [] },
]

/** Compiles an import of every entry point, and all the declarations behind them. */
export async function expectTypes(folder: string, packages: Package[], { name, ...settings }): Promise<void> {
  const source = `
    ${packages
      .flatMap(entryPointsOf)
      .map((module, k) => `export * as m${k} from '${module}'`)
      .join('\n')}
    import { type ChollaError, dense, solve } from 'cholla'
    const { x } = solve(dense([[1]], { dtype: 'float32' }), [1])
    export const isSingle: [typeof x] extends [Float32Array] ? true : false = true
    export const isAny: 0 extends 1 & (typeof x | ChollaError['code']) ? true : false = false`
  const typeRoots = settings.types.length > 0 ? [join(ROOT, 'node_modules/@types')] : []
  const strictness = { strict: true, skipLibCheck: false, skipDefaultLibCheck: true }
  const compilerOptions = { ...settings, ...strictness, typeRoots, target: 'es2022', noEmit: true }
  writeFileSync(join(folder, 'usage.ts'), source)
  writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify({ compilerOptions, files: ['usage.ts'] }))
  expect(await run(folder, `node "${join(ROOT, 'node_modules/typescript/bin/tsc')}"`), name).toBe('')
}
