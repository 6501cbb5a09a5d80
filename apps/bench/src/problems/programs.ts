/** Finds the linear programs of a suite: in the corpus, among the user's files, or generated. */
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs'
import { basename, join, resolve } from 'node:path'
import { type MpsProgram, readMps } from 'cholla/node'
import type { Settings } from '../harness/suite.ts'
import { MATRIX_FILE } from './matrices.ts'
import { transportation } from './transportation.ts'

export type Program = Omit<MpsProgram, 'name' | 'rowNames' | 'columnNames'>

export interface Answer {
  readonly status: string
  readonly objective?: number
}

export interface ProgramSource {
  readonly name: string
  /** An absolute path, unless it is generated. */
  readonly path?: string
  readonly reference?: Answer
  load(): Program | Promise<Program>
}

interface ProgramSet {
  readonly sources: ProgramSource[]
  readonly absent: string[]
  readonly isStandard: boolean
}

const MPS_FILE = /\.mps(\.gz)?$/i
const INDEX = 'reference.json'

/** The variables of the generated programs. */
const QUICK_SIZE = 2500

export function programSet({ programs, matrices, quick, sizes, corpus }: Settings): ProgramSet {
  const own = corpusSources(corpus)
  if (programs) {
    const sources = [...programs.flatMap((word) => usersSources(word, own)), ...(sizes ?? []).flatMap(transportation)]
    return { sources, absent: [], isStandard: false }
  }
  if (quick || sizes || matrices)
    return { sources: (sizes ?? [QUICK_SIZE]).flatMap(transportation), absent: [], isStandard: false }
  const sources = own.filter(({ path }) => path && existsSync(path))
  const absent = own.filter((source) => !sources.includes(source)).map(({ name }) => name)
  return { sources, absent: own.length > 0 ? absent : [`lp/${INDEX}`], isStandard: true }
}

/** Whether a word of the command line stands for linear programs and for no matrix. */
export function namesPrograms(word: string, corpus: string | undefined): boolean {
  if (!existsSync(word))
    return MPS_FILE.test(word) || corpusSources(corpus).some((source) => isProgramCalled(source, word))
  if (!statSync(word).isDirectory()) return MPS_FILE.test(word)
  const files = readdirSync(word)
  return files.some((file) => MPS_FILE.test(file)) && !files.some((file) => MATRIX_FILE.test(file))
}

/** The folder in a name such as `kennington/cre-a` may be left out. A file goes by its path too. */
export function isProgramCalled({ name, path }: ProgramSource, word: string): boolean {
  return name === word || basename(name) === word || path === resolve(word)
}

/** Whether a suite could meet a program of this name: among the user's, or else in the corpus. */
export function offersProgram(settings: Settings, word: string): boolean {
  const sources = settings.programs ? programSet(settings).sources : corpusSources(settings.corpus)
  return sources.some((source) => isProgramCalled(source, word))
}

function corpusSources(corpus: string | undefined): ProgramSource[] {
  return corpus ? indexedSources(join(corpus, 'lp')) : []
}

function indexedSources(folder: string): ProgramSource[] {
  if (!existsSync(join(folder, INDEX))) return []
  const index: Record<string, Answer & { file: string }> = JSON.parse(readFileSync(join(folder, INDEX), 'utf8'))
  return Object.entries(index).map(([name, reference]) => ({
    ...fileSource(join(folder, reference.file)),
    name,
    reference,
  }))
}

function usersSources(word: string, corpus: ProgramSource[]): ProgramSource[] {
  const known = (path: string): ProgramSource =>
    corpus.find((source) => source.path === resolve(path)) ?? fileSource(path)
  if (!existsSync(word)) {
    const source = corpus.find((source) => isProgramCalled(source, word))
    if (source) return [source]
    throw new Error(`'${word}' is not a file, a folder or a linear program of the corpus`)
  }
  if (!statSync(word).isDirectory()) return [known(word)]
  const indexed = indexedSources(word)
  const files = readdirSync(word).filter(
    (file) => MPS_FILE.test(file) && !indexed.some(({ path }) => path === resolve(word, file)),
  )
  if (indexed.length + files.length === 0) throw new Error(`The folder ${word} holds no .mps or .mps.gz file`)
  return [...indexed, ...files.sort().map((file) => known(join(word, file)))]
}

function fileSource(path: string): ProgramSource {
  return {
    name: basename(path).replace(MPS_FILE, ''),
    path: resolve(path),
    load: () => readMps(path, { integers: 'relax' }),
  }
}
