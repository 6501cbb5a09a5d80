/** Priorities by weighted critical path, as in section 6.3 of Hogg's thesis. */

/** For each task, the cost of the dearest path from it to the end, its own cost included. */
export function criticalPaths(cost: Float64Array, successorPtr: Int32Array, successors: Int32Array): Float64Array {
  const path = new Float64Array(cost.length)
  for (let task = cost.length - 1; task >= 0; task--) {
    let longest = 0
    for (let at = successorPtr[task]; at < successorPtr[task + 1]; at++) {
      longest = Math.max(longest, path[successors[at]])
    }
    path[task] = cost[task] + longest
  }
  return path
}

/** The indices of `keys`, largest key first and ties by index. Non-negative doubles sort as their bytes do. */
export function descendingOrder(keys: Float64Array): Int32Array {
  const count = keys.length
  const bytes = new DataView(new ArrayBuffer(8 * count))
  let order = new Int32Array(count)
  let spare = new Int32Array(count)
  for (let k = 0; k < count; k++) {
    bytes.setFloat64(8 * k, keys[k], true)
    order[k] = k
  }
  const digits = new Uint8Array(count)
  for (let byte = 0; byte < 8; byte++) {
    for (let k = 0; k < count; k++) digits[k] = 255 - bytes.getUint8(8 * k + byte)
    sortByDigit(digits, order, spare)
    ;[order, spare] = [spare, order]
  }
  return order
}

/** One stable pass of a radix sort. */
function sortByDigit(digits: Uint8Array, source: Int32Array, target: Int32Array): void {
  const next = new Int32Array(257)
  for (let k = 0; k < digits.length; k++) next[digits[k] + 1]++
  for (let digit = 0; digit < 256; digit++) next[digit + 1] += next[digit]
  for (let k = 0; k < source.length; k++) target[next[digits[source[k]]]++] = source[k]
}
