/** Makes the engine free shared memory in good time. */

/** Smaller buffers get no ballast: the ordinary garbage that comes with them brings collections often enough. */
const BALLAST_FROM_BYTES = 16_384

/** Well above the 64 MiB of new buffers at which V8 starts a collection. */
const PROMPT_BYTES = 2 ** 28

/** After this long without work, a worker lets go of the memory of its last jobs. Within a loop it never gets there. */
const IDLE_MILLISECONDS = 1000

let idleTimer: ReturnType<typeof setTimeout> | undefined

/**
 * The engine does not count shared memory when it decides to collect garbage, so dropped buffers pile up. It does
 * count an ordinary buffer of the same size, which lives as long as the shared one and, never touched, takes no pages.
 */
const ballast = new WeakMap<SharedArrayBuffer, ArrayBuffer | undefined>()

/** Every thread that holds a buffer must do this for itself. */
export function addBallast(buffer: SharedArrayBuffer): void {
  if (buffer.byteLength >= BALLAST_FROM_BYTES) ballast.set(buffer, untouchedBuffer(buffer.byteLength))
}

/** Makes the engine collect garbage soon after the last such call, in a worker that is idle and so would not. */
export function collectWhenIdle(): void {
  clearTimeout(idleTimer)
  idleTimer = setTimeout(() => untouchedBuffer(PROMPT_BYTES), IDLE_MILLISECONDS)
}

function untouchedBuffer(bytes: number): ArrayBuffer | undefined {
  try {
    // A resizable buffer gets pages of its own from the system. A plain one may get used memory, and must zero it.
    return Reflect.construct(ArrayBuffer, [bytes, { maxByteLength: bytes }])
  } catch {
    // Address space is short. All works without ballast, and memory is only freed later.
    return undefined
  }
}
