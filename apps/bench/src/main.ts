#!/usr/bin/env node
import { messageOf } from './harness/race.ts'
import { printable } from './output/format.ts'
import { PROBE_FLAG, serveProbe } from './probes/child.ts'

const EXIT_USAGE = 2

const [first, probe, input] = process.argv.slice(2)
try {
  if (first === PROBE_FLAG) await serveProbe(probe, input)
  else {
    // Loaded only here, so that the suites and their libraries do not count towards a child's memory.
    const { command } = await import('./command.ts')
    await command(EXIT_USAGE).parseAsync()
  }
} catch (error) {
  console.error(printable(messageOf(error)))
  process.exitCode = EXIT_USAGE
}
