import { spawnSync } from 'node:child_process'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { ROOT } from './installed.ts'

test('types follow the input, in the built declarations', () => {
  const command = [join(ROOT, 'node_modules/typescript/bin/tsc'), '--project', join(import.meta.dirname, 'types')]
  const { stdout, status } = spawnSync(process.execPath, command, { encoding: 'utf8' })
  expect(stdout).toBe('')
  expect(status).toBe(0)
})
