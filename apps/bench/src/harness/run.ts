/** Runs suites and gathers the report. */
import { availableParallelism, cpus } from 'node:os'
import { inspect, type Peer, type PeerStatus } from '../peers/peer.ts'
import type { Findings } from './results.ts'
import { Bench, type ProgressListener, type Settings, type Suite } from './suite.ts'

export interface Header {
  readonly cpu: string
  readonly cores: number
  readonly node: string
  readonly repeats: number
  readonly peers: PeerStatus[]
}

export interface SuiteReport extends Findings {
  readonly name: string
  readonly notes: string[]
  readonly rejected: string[]
}

export interface Report extends Header {
  readonly suites: SuiteReport[]
}

export interface Observer {
  onHeader?(header: Header): void
  onProgress?: ProgressListener
  onSuite?(suite: SuiteReport): void
}

export async function runSuites(
  suites: readonly Suite[],
  settings: Settings,
  observer: Observer = {},
): Promise<Report> {
  const peers: PeerStatus[] = []
  const available = new Set<Peer>()
  for (const peer of new Set(suites.flatMap((suite) => suite.peers))) {
    const status = await inspect(peer)
    peers.push(status)
    if ('versions' in status) available.add(peer)
  }
  const cpu = cpus()[0]?.model.trim() ?? 'unknown processor'
  const header = { cpu, cores: availableParallelism(), node: process.versions.node, repeats: settings.repeats, peers }
  observer.onHeader?.(header)

  const reports: SuiteReport[] = []
  for (const suite of suites) {
    const progress: ProgressListener = (label, fraction) => observer.onProgress?.(`${suite.name}: ${label}`, fraction)
    const bench = new Bench(settings, available, progress)
    const report = { name: suite.name, ...(await suite.run(bench)), notes: bench.notes, rejected: bench.rejected }
    observer.onSuite?.(report)
    reports.push(report)
  }
  return { ...header, suites: reports }
}
