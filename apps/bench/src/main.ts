#!/usr/bin/env node
import { CommanderError } from 'commander'
import { command } from './command.ts'
import { messageOf } from './harness/race.ts'
import { printable } from './output/format.ts'
import { PROBE_FLAG, serveProbe } from './probes/child.ts'

const EXIT_USAGE = 2

const [first, probe, input] = process.argv.slice(2)
try {
  if (first === PROBE_FLAG) await serveProbe(probe, input)
  else await command().parseAsync()
} catch (error) {
  // Commander prints its own messages, and throws after --help too.
  if (!(error instanceof CommanderError)) console.error(printable(messageOf(error)))
  process.exitCode = error instanceof CommanderError && error.exitCode === 0 ? 0 : EXIT_USAGE
}
