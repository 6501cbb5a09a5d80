import type { SparseMatrix } from '@cholla/core'
import type { Contender, Runner } from '../harness/race.ts'
import { orderingRunner } from '../problems/ordering.ts'
import { Driver } from './driver.ts'
import { compile, type Peer } from './peer.ts'

export const AMD: Peer = {
  name: 'AMD',
  driver: 'amd',
  flags: ['-I/usr/include/suitesparse', '-lamd'],
  packages: ['libsuitesparse-dev'],
}

export function amdContender(a: SparseMatrix): Contender {
  return {
    name: 'amd_order',
    async start(atEnd): Promise<Runner> {
      const driver = new Driver(compile(AMD))
      atEnd(() => driver.close())
      await driver.text('load', a.rows, a.colPtr, a.rowIndex)
      return orderingRunner(a, async () => {
        const { milliseconds } = await driver.step('order')
        return { milliseconds, result: new Int32Array(await driver.bytes('permutation')) }
      })
    },
  }
}
