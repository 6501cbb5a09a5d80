/** The objects that a clone of `value` would hold, itself included. */
export function objectsIn(value: object): Set<object> {
  const reached = new Set<object>([value])
  for (const item of reached)
    for (const part of partsOf(item)) if (typeof part === 'object' && part !== null) reached.add(part)
  return reached
}

function partsOf(item: object): Iterable<unknown> {
  if (ArrayBuffer.isView(item)) return [item.buffer]
  return item instanceof Map || item instanceof Set ? item.values() : Object.values(item)
}
