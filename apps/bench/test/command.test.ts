/** The command as a user runs it, bundled from source into a scratch package, on a scratch corpus. */
import { spawnSync } from 'node:child_process'
import { cpSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { skipWithout } from '@cholla/testing'
import { build } from 'esbuild'
import { parseHTML } from 'linkedom'
import { afterAll, beforeAll, describe, expect, it } from 'vitest'
import { bundledTextForEsbuild, SOURCE_CONDITION } from '../../../tooling/build/bundled-text.ts'
import type { Report } from '../src/harness/run.ts'
import { PROGRAM } from '../src/locations.ts'
import { SUITES } from '../src/suites/index.ts'

const app = fileURLToPath(new URL('..', import.meta.url))
const scratch = mkdtempSync(join(tmpdir(), 'cholla-bench-'))
const matrices = join(scratch, 'matrices')
const NO_COMPILER = { CC: join(scratch, 'no-compiler') }

const COMMON_JS_GLOBALS = `
const require = process.getBuiltinModule('module').createRequire(import.meta.url)
const __filename = import.meta.filename
const __dirname = import.meta.dirname`

const twoByTwo = (corner: number) =>
  `%%MatrixMarket matrix coordinate real symmetric\n2 2 3\n1 1 4\n2 1 1\n2 2 ${corner}\n`

const bundle = (entryPoints: Record<string, string>) =>
  build({
    entryPoints,
    outdir: join(scratch, 'dist'),
    bundle: true,
    format: 'esm',
    platform: 'node',
    conditions: [SOURCE_CONDITION],
    plugins: [bundledTextForEsbuild],
    external: ['playwright-core'],
    splitting: true,
    banner: { js: COMMON_JS_GLOBALS },
  })

beforeAll(async () => {
  // The scripts of the start-up suite import the library by name, and it may not have been built.
  await bundle({
    main: join(app, 'src/main.ts'),
    'node_modules/cholla/index': join(app, '../../packages/cholla/src/index.ts'),
  })
  writeFileSync(join(scratch, 'dist/node_modules/cholla/package.json'), '{ "type": "module", "exports": "./index.js" }')
  for (const name of ['drivers', 'package.json']) cpSync(join(app, name), join(scratch, name), { recursive: true })
  symlinkSync(join(app, 'node_modules'), join(scratch, 'node_modules'))
  mkdirSync(matrices)
  writeFileSync(join(matrices, 'definite.mtx'), twoByTwo(3))
  writeFileSync(join(matrices, 'saddle.mtx'), twoByTwo(-3))
  writeFileSync(join(matrices, 'tall.mtx'), '%%MatrixMarket matrix coordinate real general\n2 1 1\n1 1 3\n')
  const reference = {
    definite: { file: 'definite.mtx', group: 'spd', fillAmd: 3, negative: 0, logDet: Math.log(11) + 0.01 },
    saddle: { file: 'saddle.mtx', group: 'indefinite', fillAmd: 3 },
    tall: { file: 'tall.mtx', group: 'rectangular', rank: 2, residualNorm: 0.25 },
    mhd1280b: { file: 'definite.mtx', group: 'complex' },
  }
  writeFileSync(join(matrices, 'reference.json'), JSON.stringify(reference))
})
afterAll(() => rmSync(scratch, { recursive: true }))

function folderOf(name: string, files: Record<string, string>): string {
  mkdirSync(join(scratch, name))
  for (const [file, text] of Object.entries(files)) writeFileSync(join(scratch, name, file), text)
  return name
}

function bench(line: string, environment: Record<string, string> = {}) {
  const env = { ...process.env, CHOLLA_CORPUS: '', XDG_CACHE_HOME: scratch, ...environment }
  return spawnSync(process.execPath, ['dist/main.js', ...line.split(' ')], { cwd: scratch, env, encoding: 'utf8' })
}

function report(line: string, environment?: Record<string, string>): Report & { status: number | null } {
  const { stdout, status } = bench(`${line} --repeats 1 --json`, environment)
  return { ...JSON.parse(stdout), status }
}

describe('cholla-bench', () => {
  it('runs every suite beside its peers', (context) => {
    const { status, peers, suites, node } = report(
      'all huge out-of-core reading-large laplace2d:6 definite --sizes 40 --factorizations 3 --corpus .',
    )
    if (peers.some((peer) => 'missing' in peer))
      skipWithout(context, 'gcc, libopenblas-dev, libsuitesparse-dev, libmetis-dev and libmumps-seq-dev')
    expect(suites.flatMap(({ rejected }) => rejected)).toEqual([])
    expect({ status, node }).toEqual({ status: 0, node: process.versions.node })
    // The suite async is run by the browser tests, and those that need MPI by the MPI tests.
    expect([...suites.map(({ name }) => name), 'async', 'mpi', 'mpi-model']).toEqual(SUITES.map(({ name }) => name))
    for (const { tables, figures } of suites) {
      for (const { columns, rows } of tables) expect(Object.keys(rows[0])).toEqual(Object.keys(columns))
      // Not every processor has AVX2, and no matrix here is large enough to time beside METIS or to need more memory.
      // Errors of least squares need reference values, which another test gives.
      for (const { name, value } of figures)
        if (!/AVX2|n ≥|peak memory of|^Error of the r/.test(name)) expect(value, name).toBeTypeOf('number')
    }
    const { dense, family, sparse, overhead } = Object.fromEntries(suites.map((suite) => [suite.name, suite]))
    for (const { met } of [...dense.figures, ...family.figures, ...sparse.figures]) expect(met).toBeNull()
    const [full, ...halves] = family.tables[2].rows.map(({ arrays }) => arrays)
    expect([full, halves]).toEqual([(2 * 8 * 40 * 40) / 1e6, Array(3).fill((8 * 40 * 41) / 1e6)])
    expect(overhead.tables[0].rows).toMatchObject([{ workers: 0 }])
    expect(overhead.tables[1].rows.map(({ exit }) => exit)).toEqual(['yes', 'yes', 'yes'])
  })

  it('solves out of core in less memory for the factor, to the same bits', () => {
    const [{ tables, figures, rejected }] = report('out-of-core laplace3d:14').suites
    expect(rejected).toEqual([])
    const [inCore, onDisk] = [
      [0, 2],
      [1, 3],
    ].map((places) => places.map((k) => tables[0].rows[k]))
    expect(inCore.map(({ disk }) => disk)).toEqual([0, 0])
    for (const [k, { disk, memory }] of onDisk.entries()) {
      expect(disk).toBeGreaterThan(0)
      expect(memory).toBeLessThan(Number(inCore[k].memory))
    }
    expect(figures.filter(({ name }) => /same bits/.test(name)).map(({ value }) => value)).toEqual([1, 1])
  })

  it('times nested dissection from 10,000 unknowns on', (context) => {
    const { peers, suites } = report('dissection --matrices laplace2d:5 laplace2d:100')
    if (peers.some((peer) => 'missing' in peer)) skipWithout(context, 'gcc, libsuitesparse-dev and libmetis-dev')
    const [{ tables, figures }] = suites
    const [small, large] = tables[0].rows
    expect([small.timeRatio, large.timeRatio]).toEqual([null, expect.any(Number)])
    expect(figures[1].value).toBe(Math.max(...[small, large].map((row) => Number(row.fill) / Number(row.metisFill))))
    expect(figures[3]).toMatchObject({ value: large.timeRatio, target: { atMost: 2 }, met: null })
  })

  it('says how to install a missing peer, and goes on without it', () => {
    const { status, stdout, stderr } = bench('dense --sizes 20 --repeats 2', NO_COMPILER)
    expect(status).toBe(0)
    expect(stdout).toMatch(/OpenBLAS is left out.*apt-get install .*libopenblas-dev/)
    expect(stdout).toMatch(/Cholla, float32, 1 thread +│ +[\d.e-]+ +\+\d+%/)
    expect(stdout).toMatch(/AVX2 kernels.*≥ 0.4.*not measured/)
    expect(stderr).toBe('dense: n = 20\n')
  })

  it('judges figures over a whole corpus', () => {
    const [ordering, accuracy] = report('ordering accuracy', { CHOLLA_CORPUS: scratch, ...NO_COMPILER }).suites
    expect(ordering.figures[0]).toMatchObject({ value: 1, target: { atMost: 1.03 }, met: true })
    expect(accuracy.figures[0].met).toBe(true)
    expect(accuracy.figures[2]).toMatchObject({ value: expect.closeTo(1e-5, 10), met: false })
  })

  it('judges rank and residual against the reference', () => {
    const [{ figures }] = report('least-squares --sizes 4', { CHOLLA_CORPUS: scratch, ...NO_COMPILER }).suites
    expect(figures[0]).toMatchObject({ value: 1 })
    expect(figures[1].value).toBeCloseTo(Math.abs(Math.cos(2)) - 0.25, 12)
  })

  it('names absent matrices, and gives no verdict without them', () => {
    const partial = join(scratch, 'partial/matrices')
    cpSync(matrices, partial, { recursive: true })
    rmSync(join(partial, 'saddle.mtx'))
    const [{ figures, notes }] = report('ordering --corpus partial', NO_COMPILER).suites
    expect(figures[0]).toMatchObject({ value: 1, met: null, caveat: 'incomplete: without saddle' })
    expect(notes).toEqual([expect.stringContaining('saddle')])
    expect(bench('accuracy').stdout).toContain('left out: the spd group, mhd1280b')
  })

  it('judges inertia and singular matrices, and marks a figure that a matrix was left out of', () => {
    const folder = join(scratch, 'pivots/matrices')
    cpSync(matrices, folder, { recursive: true })
    writeFileSync(join(folder, 'flat.mtx'), twoByTwo(0.25))
    const reference = {
      definite: { file: 'definite.mtx', group: 'spd' },
      saddle: { file: 'saddle.mtx', group: 'indefinite', negative: 1 },
      mislabelled: { file: 'saddle.mtx', group: 'indefinite', negative: 2 },
      zenios: { file: 'flat.mtx', group: 'indefinite', singular: true },
      qc324: { file: 'saddle.mtx', group: 'complex' },
    }
    writeFileSync(join(folder, 'reference.json'), JSON.stringify(reference))
    const { status, suites } = report('indefinite mixed --corpus pivots --without laplace3d:50 definite', NO_COMPILER)
    const [indefinite, mixed] = suites
    expect(status).toBe(0)
    expect(indefinite.figures.slice(-3)).toMatchObject([
      { value: 1, met: null, caveat: 'incomplete: without definite' },
      { value: 0, met: true },
      { met: true },
    ])
    expect(mixed.tables[1].rows.reduce((count, { all }) => count + Number(all), 0)).toBe(2)
  })

  it('rejects a failure on a matrix of the suite itself', () => {
    const folder = join(scratch, 'failing/matrices')
    cpSync(matrices, folder, { recursive: true })
    writeFileSync(join(folder, 'definite.mtx'), twoByTwo(-3))
    const { status, suites } = report('accuracy --corpus failing')
    expect(status).toBe(1)
    expect(suites[0].rejected[0]).toMatch(/^definite: .*not positive definite/)
  })

  it("runs the sparse suite on the user's files, and names those that do not suit", () => {
    const general = '%%MatrixMarket matrix coordinate real general\n'
    const folder = folderOf('mine', {
      'definite.mtx': twoByTwo(5),
      'broken.mtx': 'not a matrix',
      'lopsided.mtx': `${general}2 2 3\n1 1 4\n2 1 1\n2 2 3\n`,
      'wide.mtx': `${general}1 2 1\n1 1 4\n`,
    })
    const { status, suites } = report(`${folder} matrices mine/definite.mtx --quick`, NO_COMPILER)
    expect(status).toBe(0)
    expect(suites).toMatchObject([{ name: 'sparse', rejected: [] }])
    const measured = new Set(suites[0].tables[0].rows.map(({ matrix }) => matrix))
    expect([...measured]).toEqual(['mine/definite.mtx', 'matrices/definite.mtx'])
    expect(suites[0].notes.filter((note) => note.includes('is left out'))).toEqual([
      expect.stringMatching(/^broken is left out: .*Matrix Market/),
      expect.stringMatching(/^lopsided is left out: .*not symmetric/),
      expect.stringMatching(/^wide is left out: .*square/),
      expect.stringMatching(/^saddle is left out: .*not positive definite/),
      expect.stringMatching(/^tall is left out: .*square/),
    ])
  })

  it("leaves out a file of the user's by its name or its path", () => {
    const folder = folderOf('three', { 'a.mtx': twoByTwo(3), 'b.mtx': twoByTwo(4), 'c.mtx': twoByTwo(5) })
    const [{ tables }] = report(`accuracy ${folder} --without a ${folder}/b.mtx`).suites
    expect(tables[0].rows).toMatchObject([{ matrix: 'c' }])
  })

  it("says which suites do not take the user's matrices", () => {
    const { suites } = report('rank accuracy laplace2d:3 --sizes 10')
    expect(suites.map(({ notes }) => notes)).toEqual([[expect.stringContaining('does not take your inputs')], []])
  })

  it('times only our reader on files that CHOLMOD reads as another matrix', () => {
    const folder = folderOf('kinds', {
      'complex.mtx': '%%MatrixMarket matrix coordinate complex symmetric\n2 2 2\n1 1 4 1\n2 1 1 1\n',
      'pattern.mtx': '%%MatrixMarket matrix coordinate pattern symmetric\n2 2 2\n1 1\n2 1\n',
    })
    const [{ rejected, notes, tables }] = report(`reading ${folder}`).suites
    expect({ rejected, notes: notes.length }).toEqual({ rejected: [], notes: 2 })
    expect(tables[0].rows).toMatchObject(Array(2).fill({ rate: expect.any(Number), peerRate: null }))
  })

  it('records tasks when it runs on the built packages too', () => {
    const line = [PROGRAM, ...'threads laplace2d:6 --repeats 1 --json'.split(' ')]
    const { suites } = JSON.parse(spawnSync(process.execPath, line, { encoding: 'utf8' }).stdout)
    expect(suites).toMatchObject([
      { rejected: [], charts: [{ kind: 'lines' }, { kind: 'timeline' }, { kind: 'timeline' }] },
    ])
  })

  it('judges linear programs by a reference, or else by highs', () => {
    const model = (rhs: number) =>
      `OBJSENSE MAX\nROWS\n N c\n L r\nCOLUMNS\n x c 3 r 2\n y c 1 r 1\nRHS\n s r ${rhs} c -1\nENDATA`
    const models = { 'fine.mps': model(4), 'none.mps': model(-4), 'cut.mps': 'ROWS\n' }
    const reference = {
      fine: { file: 'fine.mps', status: 'optimal', objective: 7 },
      none: { file: 'none.mps', status: 'infeasible' },
      off: { file: 'fine.mps', status: 'optimal', objective: 7.001 },
      mislabelled: { file: 'none.mps', status: 'optimal', objective: 0 },
    }
    folderOf('lp', { ...models, 'reference.json': JSON.stringify(reference) })
    const { status, suites } = report('lp lp-directions --corpus .')
    expect(status).toBe(1)
    expect(suites[0].rejected).toEqual([
      expect.stringMatching(/^off, .*7\.001/),
      expect.stringMatching(/^mislabelled, .*says infeasible/),
    ])
    expect(suites[0].figures.slice(0, 4)).toMatchObject([
      { value: 1 / 3, met: false },
      { met: true },
      { value: 1, met: true },
      { value: 2, met: false },
    ])
    expect(suites[1].figures.slice(0, 5)).toMatchObject(Array(5).fill({ value: 0.5 }))

    const [own] = report(`${folderOf('models', models)} --sizes 9`).suites
    expect(own).toMatchObject({
      name: 'lp',
      rejected: [],
      notes: expect.arrayContaining([expect.stringMatching(/^cut is left out/)]),
    })
    expect(own.tables[0].rows).toMatchObject([
      { matrix: 'fine', error: expect.closeTo(0, 6) },
      { peerStatus: 'infeasible' },
      ...Array(2).fill({ matrix: expect.stringContaining('transport') }),
    ])
  })

  it('fails if no matrix suits', () => {
    expect(bench(`pivoting ${folderOf('singular', { 'flat.mtx': twoByTwo(0.25) })}`)).toMatchObject({
      status: 2,
      stdout: expect.stringContaining('flat is left out: it is singular'),
      stderr: expect.stringContaining('Nothing was measured'),
    })
  })

  it('writes the report to files, and keeps file names as text everywhere', () => {
    const name = '<img src=x>&amp;\u001b[2J\u009b\n'
    const shown = '<img src=x>&amp;\\u001b[2J\\u009b\\u000a'
    const folder = folderOf('odd', { [`${name}.mtx`]: twoByTwo(3), [`${name}2.mtx`]: 'not a matrix' })
    writeFileSync(join(scratch, 'odd/report.html'), 'old')
    const { status, stdout, stderr } = bench(`accuracy ${folder} --html odd/report.html --json-file odd/report.json`)
    expect(status).toBe(0)
    const [html, json] = ['html', 'json'].map((kind) => readFileSync(join(scratch, `odd/report.${kind}`), 'utf8'))
    for (const text of [stdout, stderr, html, json]) expect(text).not.toMatch(/[^\P{Cc}\n]/u)
    for (const text of [stdout, html, json]) expect(text).toContain(process.versions.node)
    expect(stdout).toContain(`│ ${shown} │`)
    expect(parseHTML(html).document.querySelector('td')?.textContent).toBe(shown)
    expect(JSON.parse(json).suites[0].tables[0].rows).toMatchObject([
      { matrix: name, logDet: expect.closeTo(Math.log(11), 12) },
    ])
    expect(readdirSync(join(scratch, folder))).toHaveLength(4)
  })

  it.each([
    ['fastest', 'The suites are dense'],
    ['dense --html nowhere/report.html', 'there is no folder nowhere'],
    ['dense --html matrices', 'it is a folder'],
    ['dense --html --json', 'give the name of a file'],
    ['--html matrices/saddle.mtx matrices/definite.mtx', 'a matrix file'],
    ['package.json --json-file ./package.json', 'already uses'],
    ['dense --json-file report --html dist/../report', 'already uses'],
    ['dense --repeats 0', 'whole number'],
    ['dense --matrices nothing.mtx', 'nothing.mtx'],
    ['sparse --matrices cube:3', 'cube'],
    ['lp laplace2d:3', 'not a file'],
    ['mixed --without nothing', 'nothing'],
    ['matrices --without sadle', "'sadle' among the inputs"],
    ['laplace2d:3 --without laplace2d:4', "'laplace2d:4' among the inputs"],
    ['mixed --without matrices/saddle.mtx', 'in the gallery or the corpus'],
    ['dense rank matrices/definite.mtx', 'matrices/definite.mtx would be ignored'],
    ['dense lp laplace2d:3', 'laplace2d:3 would be ignored'],
    ['sparse --sizes 10', 'takes --sizes, so it would be ignored. Those that do are dense,'],
    ['dense --factorizations 3', 'Those that do are overhead'],
    ['dense --without laplace2d:3', '--without would be ignored'],
    ['sparse --corpus dist', 'reference.json'],
  ])('refuses %s', (line, cause) => {
    expect(bench(line)).toMatchObject({ status: 2, stdout: '', stderr: expect.stringContaining(cause) })
  })
})
