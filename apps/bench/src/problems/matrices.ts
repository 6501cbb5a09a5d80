/** Finds the matrices of a suite: in the gallery, in the corpus, or among the user's files. */
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs'
import { basename, join, resolve } from 'node:path'
import type { SparseMatrix } from '@cholla/core'
import { gallery, isGalleryName } from '@cholla/sparse'
import { readMatrix } from 'cholla/node'
import type { Settings } from '../harness/suite.ts'

/** A matrix's entry in the corpus's `reference.json`. */
export interface Reference {
  readonly file: string
  readonly group: string
  readonly fillAmd?: number
  readonly fillUmfpack?: number
  readonly logDet?: number
  /** The number of negative eigenvalues. */
  readonly negative?: number
  readonly singular?: boolean
  readonly rank?: number
  /** Of the least-squares solution for b(i) = cos(i). */
  readonly residualNorm?: number
}

export interface MatrixSource {
  readonly name: string
  /** A gallery name or an absolute path, for `loadMatrix`. */
  readonly address: string
  readonly reference?: Reference
}

export interface MatrixSet {
  readonly sources: MatrixSource[]
  /** What belongs to the set and was not found. */
  readonly absent: string[]
  /** Whether this is the suite's own set, which its targets refer to. */
  readonly isStandard: boolean
}

/** A suite's own matrices: whole groups of the corpus, and gallery or corpus names. */
interface Selection {
  readonly groups?: readonly string[]
  readonly names?: readonly string[]
}

type Corpus = ReadonlyMap<string, Reference & { path: string }>

/** The matrices that the targets for sparse speed and memory refer to. */
export const SPEED_SET: readonly string[] = [
  'laplace2d:1000',
  'laplace3d:50',
  'brick3d:24',
  'G2_circuit',
  'wathen100',
  'shallow_water1',
  'bcsstk25',
  'bcsstk38',
]
export const QUICK_SET: readonly string[] = ['laplace2d:200', 'laplace3d:22', 'brick3d:11']

export const MATRIX_FILE: RegExp = /\.mtx(\.gz)?$/i

export function matrixSet({ matrices, corpus: folder }: Settings, { groups = [], names = [] }: Selection): MatrixSet {
  const corpus = readCorpus(folder)
  if (matrices)
    return { sources: matrices.flatMap((name) => usersSources(name, corpus)), absent: [], isStandard: false }

  const membersOf = (group: string): string[] =>
    [...corpus].filter(([, facts]) => facts.group === group).map(([name]) => name)
  const absent = groups.filter((group) => membersOf(group).length === 0).map((group) => `the ${group} group`)
  const sources: MatrixSource[] = []
  for (const name of [...groups.flatMap(membersOf), ...names]) {
    const source = namedSource(name, corpus)
    if (source) sources.push(source)
    else absent.push(name)
  }
  return { sources, absent, isStandard: true }
}

/** `standard`, or in a quick run the gallery matrices `quick`, to which no target refers. */
export function quickOrStandardSet(
  settings: Settings,
  standard: readonly string[],
  quick: readonly string[],
): MatrixSet {
  if (!settings.quick) return matrixSet(settings, { names: standard })
  return { ...matrixSet(settings, { names: quick }), isStandard: false }
}

export function narrowed(set: MatrixSet, belongs: (source: MatrixSource) => boolean): MatrixSet {
  return { ...set, sources: set.sources.filter(belongs) }
}

export function isSingular({ reference }: MatrixSource): boolean {
  return reference?.singular === true
}

/** A file of the user's goes by its path too. */
export function isMatrixCalled({ name, address, reference }: MatrixSource, word: string): boolean {
  return name === word || (!reference && (address === resolve(word) || fileSource(address).name === word))
}

/** Whether a suite could meet a matrix of this name: among the user's, or else in the gallery or the corpus. */
export function offersMatrix(settings: Settings, word: string): boolean {
  if (settings.matrices) return matrixSet(settings, {}).sources.some((source) => isMatrixCalled(source, word))
  return isGalleryName(word) || readCorpus(settings.corpus).has(word)
}

export async function loadMatrix(address: string, isAnyShape = false): Promise<SparseMatrix> {
  const a = isGalleryName(address) ? gallery(address) : await readMatrix(address)
  if (a.format === 'csc' && (isAnyShape || a.rows === a.cols)) return a
  throw new Error(
    `a ${isAnyShape ? '' : 'square '}sparse matrix is needed, and this is ${a.format}, ${a.rows} × ${a.cols}`,
  )
}

function readCorpus(folder: string | undefined): Corpus {
  if (!folder) return new Map()
  const index = join(folder, 'matrices', 'reference.json')
  if (!existsSync(index)) throw new Error(`${folder} is not the corpus: it has no matrices/reference.json`)
  const references: Record<string, Reference> = JSON.parse(readFileSync(index, 'utf8'))
  return new Map(
    Object.entries(references).map(([name, facts]) => [
      name,
      { ...facts, path: resolve(folder, 'matrices', facts.file) },
    ]),
  )
}

function namedSource(name: string, corpus: Corpus): MatrixSource | undefined {
  if (isGalleryName(name)) return { name, address: name }
  const reference = corpus.get(name)
  return reference && existsSync(reference.path) ? { name, address: reference.path, reference } : undefined
}

function usersSources(name: string, corpus: Corpus): MatrixSource[] {
  if (!existsSync(name)) {
    const source = namedSource(name, corpus)
    if (source) return [source]
    throw new Error(
      `'${name}' is not a file, a folder, a gallery name such as laplace2d:100, or a matrix of the corpus`,
    )
  }
  if (!statSync(name).isDirectory()) return [fileSource(name)]
  const files = readdirSync(name).filter((file) => MATRIX_FILE.test(file))
  if (files.length === 0) throw new Error(`The folder ${name} holds no .mtx or .mtx.gz file`)
  return files.sort().map((file) => fileSource(join(name, file)))
}

function fileSource(path: string): MatrixSource {
  return { name: basename(path).replace(MATRIX_FILE, ''), address: resolve(path) }
}
