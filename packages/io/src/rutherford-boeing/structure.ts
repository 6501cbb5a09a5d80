/** The pointers, indices and values of a Boeing file. The first two are checked, and counted from 0. */
import { grown } from '../entries/arrays.ts'
import { formatOf, type Header } from './header.ts'
import type { SectionReader } from './section.ts'

const ZERO_BASED = 'is 0, but the format counts from 1. If the file is zero-based, add 1 to every pointer and index'

/** Where each of `lists` lists starts among `indices` indices, and where the last ends. */
export function readPointers(
  reader: SectionReader,
  header: Header,
  lists: number,
  indices: number,
): Promise<Int32Array> {
  const section = { name: 'pointers', format: formatOf(header, 'pointers'), count: lists + 1 }
  return reader.read<Int32Array>(section, new Int32Array(0), (line, start, end, pointers) => {
    for (let k = start; k < end; k++) {
      const pointer = line[k - start]
      const least = k === lists ? indices + 1 : k === 0 ? 1 : pointers[k - 1] + 1
      const most = k === 0 ? 1 : indices + 1
      if (pointer === 0 && k === 0) throw reader.scanner.error(`the first pointer ${ZERO_BASED}`)
      if (pointer < least || pointer > most) {
        const range = least >= most ? `${least}` : `from ${least} to ${most}`
        const reason = `Pointers rise from 1 to one more than the ${indices} entries that the header promises`
        throw reader.scanner.error(`pointer ${k + 1} must be ${range}, got ${pointer}. ${reason}`)
      }
      pointers[k] = pointer - 1
    }
  })
}

/** `count` indices of at most `header.rows`. `onLine` gets those of each line, from `start` to `end`. */
export function readIndices(
  reader: SectionReader,
  header: Header,
  count: number,
  onLine?: (indices: Int32Array, start: number, end: number) => void,
): Promise<Int32Array> {
  const section = { name: 'indices', format: formatOf(header, 'indices'), count }
  return reader.read<Int32Array>(section, new Int32Array(0), (line, start, end, indices) => {
    for (let k = start; k < end; k++) {
      const index = line[k - start]
      if (index === 0) throw reader.scanner.error(`an index ${ZERO_BASED}`)
      if (index < 1 || index > header.rows) {
        throw reader.scanner.error(`the index ${index} is out of range: it must be from 1 to ${header.rows}`)
      }
      indices[k] = index - 1
    }
    onLine?.(indices, start, end)
  })
}

/** The values of `entries` entries. Those of a pattern are 1. */
export async function readValues(
  reader: SectionReader,
  header: Header,
  entries: number,
  name: 'values' | 'right-hand sides' = 'values',
): Promise<Float64Array> {
  if (entries === 0 || (header.numbers === 0 && name === 'values')) return grown(new Float64Array(0), entries).fill(1)
  const count = entries * Math.max(header.numbers, 1)
  return reader.read<Float64Array>({ name, format: formatOf(header, name), count }, new Float64Array(0))
}
