/** A signal gets one listener however many calls share it, since Node prints a warning at the eleventh. */
const reactions = new WeakMap<AbortSignal, Set<() => void>>()

/** Gives the function that stops listening. */
export function onAbort(signal: AbortSignal | undefined, react: () => void): () => void {
  if (!signal) return () => {}
  const known = reactions.get(signal) ?? new Set()
  if (!reactions.has(signal)) {
    reactions.set(signal, known)
    signal.addEventListener('abort', () => {
      for (const reaction of known) reaction()
    })
  }
  known.add(react)
  return () => known.delete(react)
}
