/** One pattern, drawn with one pixel for each of the screen's. */
import type { Picture, Subject } from '../worker/patterns.ts'
import { find } from './dom.ts'
import { runJob } from './jobs.ts'
import { showError } from './messages.ts'

/** A window that is being resized is left to come to rest. */
const RESIZE_MILLISECONDS = 200

export class PatternView {
  readonly #canvas: HTMLCanvasElement
  readonly #absence: HTMLElement
  readonly #facts: HTMLElement
  readonly #note: HTMLElement
  #shown: { readonly subject: Subject; readonly picture: Picture } | undefined
  #redrawing = new AbortController()

  constructor(selector: string) {
    this.#canvas = find(`${selector} canvas`)
    this.#absence = find(`${selector} .absence`)
    this.#facts = find(`${selector} .facts`)
    this.#note = find(`${selector} .note`)
    let timer: ReturnType<typeof setTimeout>
    addEventListener('resize', () => {
      clearTimeout(timer)
      timer = setTimeout(() => this.#redraw(), RESIZE_MILLISECONDS)
    })
    matchMedia('(prefers-color-scheme: dark)').addEventListener('change', () => this.#paint())
  }

  /** Undefined while nothing is shown. */
  get entries(): number | undefined {
    return this.#shown?.picture.entries
  }

  set facts(text: string) {
    this.#facts.textContent = text
  }

  set note(text: string) {
    this.#note.textContent = text
  }

  clear(reason = ''): void {
    this.#redrawing.abort()
    this.#shown = undefined
    this.facts = this.note = ''
    this.#absence.textContent = reason
    this.#paint()
  }

  /** Gives the number of entries. */
  async show(subject: Subject, signal: AbortSignal): Promise<number> {
    const picture = await runJob('draw', { ...subject, side: this.#side }, signal)
    this.#shown = { subject, picture }
    this.#paint()
    return picture.entries
  }

  get #side(): number {
    return Math.max(1, Math.round(this.#canvas.getBoundingClientRect().width * devicePixelRatio))
  }

  #redraw(): void {
    if (!this.#shown || this.#side === this.#canvas.width) return
    this.#redrawing.abort()
    this.#redrawing = new AbortController()
    const { signal } = this.#redrawing
    this.show(this.#shown.subject, signal).catch((error) => signal.aborted || showError(error))
  }

  /** The picture is a stencil. The style sheet gives the ink as the canvas's colour, and the paper as its border's. */
  #paint(): void {
    const canvas = this.#canvas
    const context = canvas.getContext('2d')
    this.#absence.hidden = this.#shown !== undefined
    canvas.ariaHidden = String(!this.#shown)
    if (!this.#shown || !context) return
    const { image, width, height } = this.#shown.picture
    const side = Math.max(width, height)
    canvas.width = canvas.height = side
    const area = [(side - width) >> 1, (side - height) >> 1, width, height] as const
    const { color, borderTopColor } = getComputedStyle(canvas)
    context.imageSmoothingEnabled = false
    if (image) context.drawImage(image, ...area)
    for (const [operation, fill] of [
      ['source-in', color],
      ['destination-over', borderTopColor],
    ] as const) {
      context.globalCompositeOperation = operation
      context.fillStyle = fill
      context.fillRect(...area)
    }
  }
}
