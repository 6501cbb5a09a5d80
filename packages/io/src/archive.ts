/** Which file of a tar archive is the matrix. The SuiteSparse collection keeps NAME/NAME.mtx beside NAME_b.mtx and others. */
import { ChollaError, type Matrix } from '@cholla/core'
import { quote } from './errors.ts'
import type { Chunks } from './input/chunks.ts'
import { tarMembers } from './input/tar.ts'

const MATRIX_ENDING = /\.(mtx|mm|rb|hb|csv|tsv|[rcipq][suhzr][ae])$/i

/** How many names a message lists, and how much of each. */
const [NAMES_SHOWN, NAME_LENGTH] = [12, 100]

/** Reads the file that `member` names. Without one: the file that is named after its folder, or else the only matrix. */
export async function readArchive(
  archive: Chunks,
  member: string | undefined,
  read: (content: Chunks) => Promise<Matrix>,
): Promise<Matrix> {
  const names: string[] = []
  let chosen: string | undefined
  let outcome: Matrix | ChollaError | undefined
  let matrices = 0
  for await (const { name, content } of tarMembers(archive)) {
    // macOS adds a file of attributes for each real one.
    if (/(^|\/)\._/.test(name)) continue
    if (names.length <= NAMES_SHOWN) names.push(name)
    if (MATRIX_ENDING.test(name)) matrices++
    if (member === undefined ? MATRIX_ENDING.test(name) && suffixOf(name) === '' : isNamed(name, member)) {
      if (chosen !== undefined) throw refusal('holds more than one such matrix', [chosen, name])
      chosen = name
      outcome = await read(content).catch((error) => Promise.reject(inMember(name, error)))
    } else if (member === undefined && matrices === 1 && outcome === undefined && MATRIX_ENDING.test(name)) {
      // A stream cannot go back, so this is read now in case no other follows.
      outcome = await read(content).catch((error) => inMember(name, error))
    }
  }
  if (outcome === undefined || (chosen === undefined && matrices > 1)) {
    throw refusal(member === undefined ? 'has no one main matrix' : `has no member ${quote(member)}`, names)
  }
  if (outcome instanceof ChollaError) throw outcome
  return outcome
}

/** What the name of a file adds to that of its folder: `'_b'` for NAME/NAME_b.mtx. */
function suffixOf(path: string): string | undefined {
  const [file, folder] = withoutEnding(path).split('/').reverse()
  return folder && file.startsWith(folder) ? file.slice(folder.length) : undefined
}

function isNamed(path: string, member: string): boolean {
  const isTail = (name: string): boolean => `/${name}`.endsWith(`/${member}`)
  return isTail(path) || isTail(withoutEnding(path)) || suffixOf(path) === `_${member}`
}

function withoutEnding(path: string): string {
  return path.replace(/\.\w+$/, '')
}

/** Names the file in an error about its content. Any other failure ends the reading. */
function inMember(name: string, error: unknown): ChollaError {
  if (!(error instanceof ChollaError) || error.code === 'ABORTED' || error.cause !== undefined) throw error
  return new ChollaError(error.code, `In ${quote(name, NAME_LENGTH)}. ${error.message}`, { line: error.line })
}

function refusal(reason: string, names: string[]): ChollaError {
  const listed = names.map((name, k) => (k < NAMES_SHOWN ? quote(name, NAME_LENGTH) : '…')).join(', ')
  const advice = names.length > 0 ? `Choose with \`member\` among ${listed}` : 'It holds no files'
  return new ChollaError('INVALID_ARGUMENT', `The archive ${reason}. ${advice}`)
}
