/** The peers that order a matrix. Their drivers take the same commands. */
import type { SparseMatrix } from '@cholla/core'
import { graphOf } from '@cholla/ordering/internal'
import { lowerPattern } from '@cholla/sparse/internal'
import { orderingRunner } from '../contenders/ordering.ts'
import type { Contender, Runner } from '../harness/race.ts'
import { type Argument, Driver } from './driver.ts'
import { type CompiledPeer, compile } from './peer.ts'

export const AMD: CompiledPeer = {
  name: 'AMD',
  driver: 'amd',
  flags: ['-I/usr/include/suitesparse', '-lamd'],
  packages: ['libsuitesparse-dev'],
}

export const METIS: CompiledPeer = { name: 'METIS', driver: 'metis', flags: ['-lmetis'], packages: ['libmetis-dev'] }

export const CHOLMOD_CHOICE: CompiledPeer = {
  name: "CHOLMOD's choice of ordering",
  driver: 'cholmod-choice',
  flags: ['-I/usr/include/suitesparse', '-lcholmod'],
  packages: ['libsuitesparse-dev'],
}

export function amdContender(a: SparseMatrix): Contender {
  return peerOrdering('amd_order', AMD, a, [a.colPtr, a.rowIndex])
}

export function metisContender(a: SparseMatrix): Contender {
  const { start, neighbours } = graphOf(a)
  return peerOrdering('METIS_NodeND', METIS, a, [start, neighbours])
}

export function cholmodChoiceContender(a: SparseMatrix): Contender {
  const { colPtr, rowIndex } = lowerPattern('A', a)
  return peerOrdering('cholmod_analyze', CHOLMOD_CHOICE, a, [colPtr, rowIndex])
}

function peerOrdering(name: string, peer: CompiledPeer, a: SparseMatrix, pattern: Argument[]): Contender {
  return {
    name,
    async start(atEnd): Promise<Runner> {
      const driver = new Driver(compile(peer))
      atEnd(() => driver.close())
      await driver.text('load', a.rows, ...pattern)
      return orderingRunner(a, async () => {
        const { milliseconds, ...facts } = await driver.step('order')
        return { milliseconds, facts, result: new Int32Array(await driver.bytes('permutation')) }
      })
    },
  }
}
