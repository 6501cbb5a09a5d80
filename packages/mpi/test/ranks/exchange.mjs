// The other end of `outputsOf`.
import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { deserialize, serialize } from 'node:v8'
import { world } from '@cholla/mpi'

export const comm = world()
export const input = deserialize(readFileSync(join(process.argv[2], 'input')))
export const give = (output) => writeFileSync(join(process.argv[2], `${comm.rank}`), serialize(output))

export function failureOf(action) {
  try {
    action()
  } catch ({ name, code, message, index }) {
    return { name, code, message, index }
  }
}
