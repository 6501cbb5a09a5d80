/** The memory of processes. */
import { existsSync, readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { waitUntilIdle } from '../harness/timing.ts'

/** On Linux `maxRSS` starts from the peak of the parent process, and `VmHWM` does not. */
export function peakResidentBytes(): number {
  return peakResidentBytesOf(process.pid) ?? 1024 * process.resourceUsage().maxRSS
}

/** Only Linux tells. */
export function peakResidentBytesOf(pid: number): number | undefined {
  const file = `/proc/${pid}/status`
  const kibibytes = existsSync(file) && /^VmHWM:\s*(\d+)/m.exec(readFileSync(file, 'utf8'))?.[1]
  return kibibytes ? 1024 * Number(kibibytes) : undefined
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
