import { FULL, LOWER, OPERAND_VIEWS, UPPER, VIEW_BYTES, VIEWS } from './layout'

let nextView: i32 = 0

/** Views live until the next call from outside. The deepest recursion, on a full leaf, makes under 10,000. */
export function forgetViews(): void {
  nextView = VIEWS + OPERAND_VIEWS * VIEW_BYTES
}

export function markViews(): i32 {
  return nextView
}

/** Forgets the views made since `mark`, for a loop that makes them without bound. */
export function releaseViews(mark: i32): void {
  nextView = mark
}

export function newView(at: i32, rows: i32, cols: i32, down: i32, across: i32, conjugate: i32): View {
  const view = changetype<View>(nextView)
  nextView += VIEW_BYTES
  view.at = at
  view.rows = rows
  view.cols = cols
  view.down = down
  view.across = across
  view.conjugate = conjugate
  view.part = FULL
  view.shift = 0
  return view
}

/** A matrix with any strides, so that transposing or reversing it moves no data. `staging.ts` fills in the fields. */
@unmanaged
export class View {
  at: i32
  rows: i32
  cols: i32
  /** The bytes from one row to the next, and from one column to the next. */
  down: i32
  across: i32
  /** 1 if the entries stand for their conjugates. */
  conjugate: i32
  /** `FULL`, `LOWER` or `UPPER`. The diagonal is where column − row = `shift`. */
  part: i32
  shift: i32

  address(row: i32, col: i32): i32 {
    return this.at + row * this.down + col * this.across
  }

  firstRow(col: i32): i32 {
    return this.part === LOWER ? max(0, col - this.shift) : 0
  }

  endRow(col: i32): i32 {
    return this.part === UPPER ? min(this.rows, col - this.shift + 1) : this.rows
  }

  block(row: i32, col: i32, rows: i32, cols: i32): View {
    const block = newView(this.address(row, col), rows, cols, this.down, this.across, this.conjugate)
    block.part = this.part
    block.shift = this.shift + row - col
    return block
  }

  transposed(): View {
    return newView(this.at, this.cols, this.rows, this.across, this.down, this.conjugate)
  }

  adjoint(): View {
    return newView(this.at, this.cols, this.rows, this.across, this.down, this.conjugate ^ 1)
  }

  withColumnsReversed(): View {
    return newView(this.address(0, this.cols - 1), this.rows, this.cols, this.down, -this.across, this.conjugate)
  }

  /** Rows and columns in reverse, which turns a lower triangle into an upper one. */
  reversed(): View {
    const last = this.address(this.rows - 1, this.cols - 1)
    return newView(last, this.rows, this.cols, -this.down, -this.across, this.conjugate)
  }
}
