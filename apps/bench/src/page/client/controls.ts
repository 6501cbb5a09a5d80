/** The form, and files that are dropped on the page. */
import { MODELS, type ModelName, type Source } from '../models.ts'
import { counted, type OrderingName, type Precision } from '../words.ts'
import { create, find } from './dom.ts'

interface Choices {
  readonly source: Source
  readonly ordering: OrderingName
  readonly precision: Precision
  readonly threads: number
}

export interface Actions {
  /** The matrix or the ordering has changed. */
  preview(): void
  solve(): void
  cancel(): void
}

export class Controls {
  readonly #form = find<HTMLFormElement>('#controls')
  readonly #model = find<HTMLSelectElement>('#model')
  readonly #size = find<HTMLInputElement>('#size')
  readonly #ordering = find<HTMLSelectElement>('#ordering')
  readonly #precision = find<HTMLSelectElement>('#precision')
  readonly #threads = find<HTMLSelectElement>('#threads')
  readonly #cancel = find<HTMLButtonElement>('#cancel')
  /** The last file stays in the list of matrices. */
  readonly #fileOption = create('option', { value: 'file' })
  #file: File | undefined
  #choices: Pick<Choices, 'source' | 'ordering'>

  constructor() {
    const cores = crossOriginIsolated ? navigator.hardwareConcurrency : 1
    for (let threads = 1; threads <= cores; threads++) this.#threads.add(new Option(String(threads)))
    this.#threads.value = String(cores)
    this.#fitToModel()
    this.#choices = this.#read()
  }

  /** The matrix and the ordering are the last valid ones, and not a size that is half typed. */
  get choices(): Choices {
    return { ...this.#choices, precision: this.#precision.value as Precision, threads: Number(this.#threads.value) }
  }

  set isBusy(isBusy: boolean) {
    if (!isBusy && document.activeElement === this.#cancel) find('#solve').focus({ preventScroll: true })
    this.#cancel.disabled = !isBusy
  }

  set offersOrderings(offers: boolean) {
    this.#ordering.disabled = !offers
  }

  listen(actions: Actions): void {
    const preview = (): void => {
      if (!this.#form.reportValidity()) return
      this.#choices = this.#read()
      actions.preview()
    }
    this.#model.onchange = () => {
      this.#fitToModel()
      preview()
    }
    this.#size.oninput = () => this.#showUnknowns()
    this.#size.onchange = this.#ordering.onchange = preview
    this.#form.onsubmit = (event) => {
      event.preventDefault()
      actions.solve()
    }
    this.#cancel.onclick = () => actions.cancel()
    addEventListener('keydown', ({ key }) => key === 'Escape' && actions.cancel())
    onFile((file) => {
      this.#file = file
      this.#fileOption.text = file.name
      this.#model.prepend(this.#fileOption)
      this.#fileOption.selected = true
      this.#fitToModel()
      preview()
    })
  }

  #read(): Pick<Choices, 'source' | 'ordering'> {
    const model = { model: this.#model.value as ModelName, size: this.#size.valueAsNumber }
    return {
      source: (this.#fileOption.selected && this.#file) || model,
      ordering: this.#ordering.value as OrderingName,
    }
  }

  #fitToModel(): void {
    find('#sizing').hidden = this.#size.disabled = this.#fileOption.selected
    if (this.#fileOption.selected) return
    const { sizeName, smallestSize = 1, usualSize, largestSize } = MODELS[this.#model.value as ModelName]
    find('#size-name').textContent = sizeName
    this.#size.min = String(smallestSize)
    this.#size.max = String(largestSize)
    this.#size.valueAsNumber = usualSize
    this.#showUnknowns()
  }

  #showUnknowns(): void {
    const { unknowns } = MODELS[this.#model.value as ModelName]
    const { validity, valueAsNumber, min, max } = this.#size
    find('#unknowns').textContent = validity.valid
      ? counted(unknowns(valueAsNumber), 'unknown')
      : `from ${min} to ${max}`
  }
}

function onFile(take: (file: File) => void): void {
  const input = find<HTMLInputElement>('#file')
  input.onchange = () => {
    const file = input.files?.[0]
    input.value = '' // Or else choosing the same file again, once it is mended, would be no change.
    if (file) take(file)
  }
  const { classList } = document.body
  addEventListener('dragover', (event) => {
    if (!event.dataTransfer?.types.includes('Files')) return
    event.preventDefault()
    classList.add('dragging')
  })
  addEventListener('dragleave', ({ relatedTarget }) => relatedTarget || classList.remove('dragging'))
  addEventListener('drop', (event) => {
    classList.remove('dragging')
    const file = event.dataTransfer?.files[0]
    if (!file) return
    event.preventDefault()
    take(file)
  })
}
