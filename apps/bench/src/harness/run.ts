/** Runs suites and gathers the report. */
import { arch, availableParallelism, cpus, totalmem, type } from 'node:os'
import { inspect, type Peer, type PeerStatus } from '../peers/peer.ts'
import { messageOf } from './race.ts'
import type { Findings } from './results.ts'
import { Bench, INPUT_KINDS, type ProgressListener, type Settings, type Suite, takes } from './suite.ts'

export interface Header {
  /** When the run began, in ISO 8601. */
  readonly date: string
  readonly cpu: string
  readonly cores: number
  /** Bytes. */
  readonly memory: number
  readonly system: string
  readonly node: string
  readonly repeats: number
  /** Null if every race had all its repeats. */
  readonly budgetSeconds: number | null
  readonly quick: boolean
  readonly peers: PeerStatus[]
}

export interface SuiteReport extends Findings {
  readonly name: string
  readonly summary: string
  readonly notes: string[]
  readonly rejected: string[]
}

export interface Report extends Header {
  readonly suites: SuiteReport[]
}

interface Observer {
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
  const header = headerFor(settings, peers)
  observer.onHeader?.(header)

  const reports: SuiteReport[] = []
  for (const suite of suites) {
    const progress: ProgressListener = (label, fraction) => observer.onProgress?.(`${suite.name}: ${label}`, fraction)
    const bench = new Bench(settings, available, progress, suite.needs)
    if ((settings.matrices || settings.programs) && !INPUT_KINDS.some((kind) => settings[kind] && takes(suite, kind))) {
      bench.notes.push(`The suite ${suite.name} does not take your inputs, and runs on problems of its own`)
    }
    // A suite that fails must not cost the results of the others.
    const findings = await suite.run(bench).catch((error): Findings => {
      bench.rejected.push(`the suite stopped: ${messageOf(error)}`)
      return { tables: [], figures: [] }
    })
    const report = {
      name: suite.name,
      summary: suite.summary,
      ...findings,
      notes: [...new Set(bench.notes)],
      rejected: bench.rejected,
    }
    observer.onSuite?.(report)
    reports.push(report)
  }
  return { ...header, suites: reports }
}

function headerFor({ repeats, budgetSeconds, quick = false }: Settings, peers: PeerStatus[]): Header {
  return {
    date: new Date().toISOString(),
    cpu: cpus()[0]?.model.trim() ?? 'unknown processor',
    cores: availableParallelism(),
    memory: totalmem(),
    system: `${type()} ${arch()}`,
    node: process.versions.node,
    repeats,
    budgetSeconds: budgetSeconds ?? null,
    quick,
    peers,
  }
}
