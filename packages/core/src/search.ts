/** The first k from `from` to `to` − 1 with `ascending[k] >= value`, or `to` if there is none. */
export function firstAtLeast(ascending: ArrayLike<number>, from: number, to: number, value: number): number {
  let low = from
  let high = to
  while (low < high) {
    const middle = (low + high) >>> 1
    if (ascending[middle] < value) low = middle + 1
    else high = middle
  }
  return low
}
