import { SingleBar } from 'cli-progress'
import type { ProgressListener } from '../harness/suite.ts'
import { printable } from './format.ts'

interface ProgressDisplay {
  readonly update: ProgressListener
  clear(): void
}

/** Progress on standard error: a bar in a terminal, and elsewhere a line for each problem. */
export function progressDisplay(): ProgressDisplay {
  if (!process.stderr.isTTY) return progressLines()
  const bar = new SingleBar({ format: '[{bar}] {label}', barsize: 20, clearOnComplete: true, linewrap: true })
  return {
    // Starting draws the bar at once, where an update would wait for a timer that the next timing blocks.
    update(label, fraction): void {
      bar.stop()
      bar.start(1, fraction, { label: printable(label) })
    },
    clear: () => bar.stop(),
  }
}

function progressLines(): ProgressDisplay {
  let shown: string | undefined
  return {
    update(label): void {
      if (label !== shown) console.error(printable(label))
      shown = label
    },
    clear(): void {},
  }
}
