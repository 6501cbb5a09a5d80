import { ChollaError, type ErrorCode } from 'cholla'
import { CommanderError } from 'commander'
import { printJson } from './output/print.ts'

export const EXIT_NUMERICAL = 1
const EXIT_BAD_INPUT = 2

const NUMERICAL_CODES: readonly ErrorCode[] = ['NOT_POSITIVE_DEFINITE', 'SINGULAR']

interface Failure {
  code: ErrorCode | 'USAGE'
  message: string
  line?: number
  index?: number
}

/** Prints what went wrong and returns the exit status. Any other error is a bug, and keeps its stack. */
export function reportFailure(error: unknown, json: boolean): number {
  if (error instanceof ChollaError) {
    const { code, message, line, index } = error
    printFailure({ code, message: inCommandTerms(message), line, index }, json)
    return NUMERICAL_CODES.includes(code) ? EXIT_NUMERICAL : EXIT_BAD_INPUT
  }
  if (!(error instanceof CommanderError)) throw error
  if (error.exitCode === 0) return 0
  const reason = error.code === 'commander.help' ? 'name a command' : error.message.replace(/^error: |\.$/g, '')
  printFailure({ code: 'USAGE', message: `${reason}. See cholla --help` }, json)
  return EXIT_BAD_INPUT
}

function printFailure(failure: Failure, json: boolean): void {
  const message = failure.message.replace(/\p{Cc}+/gu, ' ')
  if (json) printJson({ error: { ...failure, message } })
  else console.error(`cholla: ${message}`)
}

/** The library advises an option such as `triangle: 'lower'`, which is a flag here. */
function inCommandTerms(message: string): string {
  return message
    .replace('as `library`', 'with --blas')
    .replace("`integers: 'relax'`", '--relax')
    .replace('`skipEmptyRows: true`', '--skip-empty-rows')
    .replace(/outOfCore\.memoryBytes|The option 'outOfCore'/, '--memory')
    .replace(/in outOfCore|outOfCore\.folder/, (found) => (found.startsWith('in') ? 'with --folder' : '--folder'))
    .replace("save memory with precision: 'mixed'", 'save memory with cholla solve --precision mixed')
    .replace('or build A with sparse()', 'or use cholla convert --storage sparse')
    .replaceAll('maxFactorBytes', '--max-factor-bytes')
    .replace(
      /`(member|delimiter|decimal|headerRows|labelColumns|max[A-Z]\w+)(?:: ([^`]+))?`/g,
      (_, name: string, value?: string) =>
        [`--${name.replace(/[A-Z]/g, '-$&').toLowerCase()}`, value].filter(Boolean).join(' '),
    )
    .replace(/\b(triangle|ordering|kernels|dtype|precision): '([\w-]+)'(?: or '([\w-]+)')?/g, (_, name, ...values) =>
      values[1] ? `--${name} ${values[0]} or --${name} ${values[1]}` : `--${name} ${values[0]}`,
    )
}
