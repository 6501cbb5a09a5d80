/** The memory of this process. */
import { existsSync, readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { waitUntilIdle } from '../harness/timing.ts'

/** On Linux `maxRSS` starts from the peak of the parent process, and `VmHWM` does not. */
export function peakResidentBytes(): number {
  const status = existsSync('/proc/self/status') ? readFileSync('/proc/self/status', 'utf8') : ''
  return 1024 * Number(/^VmHWM:\s*(\d+)/m.exec(status)?.[1] ?? process.resourceUsage().maxRSS)
}

/** Gives what has been dropped back to the system, so that the next allocation must touch fresh pages. */
export async function releaseMemory(): Promise<void> {
  globalThis.gc?.()
  await waitUntilIdle() // Buffers are freed on a background thread.
  if (!usesGlibc()) return
  const koffi: typeof import('koffi') = createRequire(import.meta.url)('koffi')
  koffi.load('libc.so.6').func('int malloc_trim(size_t)')(0)
}

function usesGlibc(): boolean {
  return existsSync('/proc/self/maps') && /\/libc(\.so\.6|-2\.)/.test(readFileSync('/proc/self/maps', 'utf8'))
}
