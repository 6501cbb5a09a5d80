import type { Progress, ProgressListener } from 'cholla'
import { SingleBar } from 'cli-progress'

/** Work that ends sooner than this shows no bar, which would only flicker. */
const QUIET_MILLISECONDS = 250

const LABELS: Record<Progress['phase'], string> = {
  read: 'Reading',
  order: 'Ordering',
  analyze: 'Analysing',
  factor: 'Factoring',
  solve: 'Solving',
}

/** Runs `work` with a bar on standard error, if that is a terminal, and clears the bar when the work ends. */
export async function withProgress<T>(work: (onProgress?: ProgressListener) => Promise<T>): Promise<T> {
  if (!process.stderr.isTTY || process.env.TERM === 'dumb') return work()
  const bar = new SingleBar({
    format: '  {label} {bar} {percentage}%  {duration_formatted}',
    barCompleteChar: '█',
    barIncompleteChar: '░',
    barsize: 32,
    fps: 25,
    clearOnComplete: true,
    // No timer fires during a factorization, so the updates themselves must draw.
    synchronousUpdate: true,
    // The terminal's modes stay as they are. Ctrl-C then needs no handler, which could not run either.
    linewrap: true,
  })
  const started = performance.now()
  let shown: Progress['phase'] | undefined
  try {
    return await work(({ phase, fraction }) => {
      if (performance.now() - started < QUIET_MILLISECONDS) return
      const payload = { label: LABELS[phase].padEnd(9) }
      if (shown === undefined) bar.start(1, fraction, payload)
      else bar.update(fraction, payload)
      if (phase !== shown) bar.render()
      shown = phase
    })
  } finally {
    bar.stop()
  }
}
