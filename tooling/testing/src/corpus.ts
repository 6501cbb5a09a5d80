/** The optional corpus of public matrices and format samples, found through `CHOLLA_CORPUS`. */
import { readFileSync } from 'node:fs'
import { join } from 'node:path'

export interface CorpusMatrix {
  name: string
  path: string
  group: string
  rows: number
  fillAmd?: number
  fillMetis?: number
  logDet?: number
  negative?: number
  singular?: boolean
  nearlySingular?: boolean
}

/** What a test's context offers for skipping with a note. */
interface Skippable {
  skip(note: string): never
}

/** Skips a test that lacks something optional, and says so. In CI nothing is optional. */
export function skipWithout(context: Skippable, what: string): never {
  if (process.env.CI) throw new Error(`This test needs ${what}, and may not skip in CI`)
  console.warn(`Skipped: needs ${what}`)
  return context.skip(`needs ${what}`)
}

/** A path inside the corpus. */
export function corpusPath(context: Skippable, ...parts: string[]): string {
  return join(process.env.CHOLLA_CORPUS || skipWithout(context, 'the corpus folder in CHOLLA_CORPUS'), ...parts)
}

/** The matrices of the given groups, with their reference values. */
export function corpusMatrices(context: Skippable, ...groups: string[]): CorpusMatrix[] {
  const folder = corpusPath(context, 'matrices')
  const reference: Record<string, CorpusMatrix & { file: string }> = JSON.parse(
    readFileSync(join(folder, 'reference.json'), 'utf8'),
  )
  return Object.entries(reference)
    .filter(([, { group }]) => groups.includes(group))
    .map(([name, facts]) => ({ ...facts, name, path: join(folder, facts.file) }))
}
