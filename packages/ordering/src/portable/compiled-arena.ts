/** An arena in WebAssembly's memory, on which steps run in their compiled form. */
import { Arena, type CompiledSteps } from './arena.ts'
import { decode, encode, type Memory, readBack, type Shape } from './marshal.ts'

type Step = (...values: unknown[]) => unknown

/** The words in which compiled code keeps the state of the arena. */
enum Word {
  Used = 256,
  /** Set to 0 by a step that runs out of room. */
  Limit,
  Peak,
  End,
}

const PAGE_WORDS = 2 ** 14

/** Kept free at the end of the memory for the few objects that compiled code makes between two arrays. */
const RESERVE = 1024

const modules = new WeakMap<CompiledSteps, WebAssembly.Module | undefined>()

export class CompiledArena extends Arena implements Memory {
  readonly address: number = 4 * Word.Used
  readonly words: Int32Array
  readonly reals: Float64Array
  readonly #memory: WebAssembly.Memory
  readonly #bound = new Map<CompiledSteps, object>()

  /** The memory never grows: that would detach its arrays, after which V8 checks every access to any typed array. */
  constructor(room: number) {
    const pages = Math.ceil((Word.End + room + RESERVE) / PAGE_WORDS)
    const memory = new WebAssembly.Memory({ initial: pages, maximum: pages })
    super(new Int32Array(memory.buffer, 0, pages * PAGE_WORDS - RESERVE))
    this.#memory = memory
    this.words = new Int32Array(memory.buffer)
    this.reals = new Float64Array(memory.buffer)
    this.clear()
  }

  /** The entries that it can hold. */
  get room(): number {
    return this.block.length - Word.End
  }

  /** About as many entries as have ever been in use at once. */
  get peak(): number {
    return this.words[Word.Peak]
  }

  clear(): void {
    this.used = Word.End
    this.hasSpilled = false
  }

  override steps<Steps extends object>(source: Steps, compiled: CompiledSteps): Steps {
    if (!this.#bound.has(compiled)) this.#bound.set(compiled, this.#bind(source, compiled))
    return this.#bound.get(compiled) as Steps
  }

  #bind(source: object, compiled: CompiledSteps): object {
    const module = moduleOf(compiled)
    if (!module) return source
    const { exports } = new WebAssembly.Instance(module, { env: { memory: this.#memory } })
    const signatures: Record<string, Shape[]> = JSON.parse(compiled.signatures)
    const steps = Object.entries(source).map(([name, plain]) => {
      const step: Step = (...values) => this.#call(exports[name] as Step, plain, signatures[name], values)
      return [name, step]
    })
    return Object.fromEntries(steps)
  }

  /** A step that runs out of room starts again in JavaScript, as do all after it. */
  #call(compiled: Step, plain: Step, [result, ...parameters]: Shape[], values: unknown[]): unknown {
    const { words, used } = this
    const encoded = this.hasSpilled ? [] : parameters.map((shape, k) => encode(this, shape, values[k]))
    if (this.hasSpilled) return plain(...values)
    words[Word.Used] = this.used
    words[Word.Limit] = this.block.length
    words[Word.Peak] = Math.max(words[Word.Peak], this.used)
    try {
      const returned = compiled(...encoded) as number
      for (let k = 0; k < parameters.length; k++) readBack(this, parameters[k], values[k], encoded[k])
      // A step that returns no array or object keeps nothing, not even the copies of its arguments.
      this.used = result === 'indices' || typeof result === 'object' ? words[Word.Used] : used
      return decode(this, result, returned)
    } catch (error) {
      if (words[Word.Limit] !== 0) throw error
      this.hasSpilled = true
      return plain(...values)
    }
  }
}

/** Nothing where WebAssembly may not be compiled, as under a strict content security policy. */
function moduleOf(compiled: CompiledSteps): WebAssembly.Module | undefined {
  try {
    if (!modules.has(compiled)) modules.set(compiled, new WebAssembly.Module(bytesOf(atob(compiled.binary))))
  } catch {
    modules.set(compiled, undefined)
  }
  return modules.get(compiled)
}

function bytesOf(text: string): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(text.length)
  for (let k = 0; k < text.length; k++) bytes[k] = text.charCodeAt(k)
  return bytes
}
