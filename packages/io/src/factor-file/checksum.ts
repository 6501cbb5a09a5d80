/** CRC-32, as in gzip and PNG, eight bytes at a step. */

const POLYNOMIAL = 0xedb88320

let tables: Int32Array | undefined

/** Table t gives the effect of a byte that t more bytes follow. */
function makeTables(): Int32Array {
  const table = new Int32Array(8 * 256)
  for (let byte = 0; byte < 256; byte++) {
    let crc = byte
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? POLYNOMIAL : 0)
    table[byte] = crc
  }
  for (let at = 256; at < table.length; at++) table[at] = (table[at - 256] >>> 8) ^ table[table[at - 256] & 255]
  return table
}

/** The checksum of some bytes, given that of all before them. */
export function crc32(bytes: Uint8Array, before = 0): number {
  tables ??= makeTables()
  const table = tables
  const words = new DataView(bytes.buffer, bytes.byteOffset, bytes.length)
  let crc = ~before
  let at = 0
  for (const last = bytes.length - 8; at <= last; at += 8) {
    const low = crc ^ words.getInt32(at, true)
    const high = words.getInt32(at + 4, true)
    crc = table[1792 + (low & 255)] ^ table[1536 + ((low >>> 8) & 255)] ^ table[1280 + ((low >>> 16) & 255)]
    crc ^= table[1024 + (low >>> 24)] ^ table[768 + (high & 255)] ^ table[512 + ((high >>> 8) & 255)]
    crc ^= table[256 + ((high >>> 16) & 255)] ^ table[high >>> 24]
  }
  for (; at < bytes.length; at++) crc = (crc >>> 8) ^ table[(crc ^ bytes[at]) & 255]
  return ~crc >>> 0
}
