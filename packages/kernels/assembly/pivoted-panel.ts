/**
 * LDLᵀ of a panel with threshold pivoting. A candidate column is brought up to date only when it is tried, in a work
 * matrix W = L D, and the other candidates take the last pivots in one product now and then.
 */
import { COMPLEX, Real } from './dtype'
import { ENTRY, imaginaryAt, realAt, setEntry } from './entries'
import { LOWER, TEMPORARY } from './layout'
import { addColumns } from './matrix-vector'
import { multiply } from './multiply'
import {
  boundOfProduct,
  invertPair,
  invertSingle,
  largestSize,
  loadPivot,
  sizeAt,
  timesPair,
  timesSingle,
} from './pivot-blocks'
import { temporaryLike } from './transpose'
import { markViews, releaseViews, View } from './view'

/** The pivots between two products. More would move work from the micro-kernel to the slower `addColumns`. */
const PENDING_PIVOTS = 8

/** A 2 × 2 pivot whose determinant keeps less than this part of its terms has lost too many digits. */
const LEAST_DETERMINANT = 0.5

/** The temporary region holds a row of W, and then W itself. */
const ROW_OF_W = TEMPORARY
const WORK_OFFSET = 1024

let panel = changetype<View>(0)
let work = changetype<View>(0)
let d = changetype<View>(0)
let swaps: i32 = 0
let hermitian = false
/** The columns that are eliminated, and those of them that the candidates have taken. */
let done: i32 = 0
let applied: i32 = 0

export function openPanel(a: View, pivots: View, swapList: i32, isHermitian: bool): void {
  panel = a
  d = pivots
  swaps = swapList
  hermitian = isHermitian
  work = temporaryLike(a)
  work.at += WORK_OFFSET
  done = 0
  applied = 0
}

/** Tries the candidates in turn until none passes, and gives the number eliminated. */
export function eliminateByThreshold(threshold: f64, tolerance: f64, dropsZeros: bool): i32 {
  for (let candidate = 0, failures = 0; failures < panel.cols - done; candidate++) {
    if (candidate < done || candidate >= panel.cols) candidate = done
    const mark = markViews()
    failures = tryCandidate(candidate, threshold, tolerance, dropsZeros) ? 0 : failures + 1
    if (done - applied >= PENDING_PIVOTS) applyPending()
    releaseViews(mark)
  }
  applyPending()
  return done
}

/** Takes every column in its place. A pivot below `least`, or against the sign in row 2 of `d`, becomes ±least. */
export function eliminateInOrder(least: f64): i32 {
  while (done < panel.cols) {
    const mark = markViews()
    const pivot = fetch(done, 0) + done * ENTRY
    const re = realAt(pivot)
    const im = imaginaryAt(pivot)
    const wanted = realAt(d.address(2, done))
    if (wanted === 0 ? sizeAt(pivot) < least : wanted * re < least) {
      setEntry(pivot, copysign<Real>(least as Real, wanted === 0 ? re : wanted), 0)
    }
    setEntry(d.address(2, done), realAt(pivot) - re, imaginaryAt(pivot) - im)
    takeSingle(done)
    if (done - applied >= PENDING_PIVOTS) applyPending()
    releaseViews(mark)
  }
  return done
}

function tryCandidate(j: i32, threshold: f64, tolerance: f64, dropsZeros: bool): bool {
  const column = fetch(j, 0)
  const diagonal = sizeAt(column + j * ENTRY)
  const others = largestExcept(column, j, j)
  if (dropsZeros && diagonal <= tolerance && others <= tolerance) {
    memory.fill(column + done * ENTRY, 0, (panel.rows - done) * ENTRY)
    return takeSingle(j)
  }
  if (diagonal > tolerance && diagonal >= threshold * others) return takeSingle(j)

  const partner = partnerOf(column, j)
  const coupling = partner < 0 ? 0 : sizeAt(column + partner * ENTRY)
  if (!(coupling > tolerance)) return false
  const second = fetch(partner, 1)
  const beyondSecond = largestExcept(second, j, partner)
  loadPivot(column + j * ENTRY, column + partner * ENTRY, second + partner * ENTRY)
  const isSound = invertPair(hermitian) >= LEAST_DETERMINANT
  if (isSound && threshold * boundOfProduct(largestExcept(column, j, partner), beyondSecond) <= 1)
    return takePair(j, partner)

  const alone = sizeAt(second + partner * ENTRY)
  if (!(alone > tolerance && alone >= threshold * max(beyondSecond, coupling))) return false
  memory.copy(column + done * ENTRY, second + done * ENTRY, (panel.rows - done) * ENTRY)
  return takeSingle(partner)
}

function copyMirrored(from: i32, to: i32): void {
  setEntry(to, realAt(from), hermitian ? -imaginaryAt(from) : imaginaryAt(from))
}

/** Writes column j of the Schur complement to the first or second free column of W, and gives that column. */
function fetch(j: i32, slot: i32): i32 {
  const pending = done - applied
  const column = work.address(0, pending + slot)
  for (let i = done; i < j; i++) copyMirrored(panel.address(j, i), column + i * ENTRY)
  memory.copy(column + j * ENTRY, panel.address(j, j), (panel.rows - j) * ENTRY)
  for (let p = 0; p < pending; p++) copyMirrored(work.address(j, p), ROW_OF_W + p * ENTRY)
  addColumns(-1, 0, panel.block(done, applied, panel.rows - done, pending), ROW_OF_W, column + done * ENTRY)
  if (COMPLEX && hermitian) setEntry(column + j * ENTRY, realAt(column + j * ENTRY), 0)
  return column
}

function largestExcept(column: i32, i: i32, j: i32): f64 {
  const low = min(i, j)
  const high = max(i, j)
  const below = largestSize(column + (high + 1) * ENTRY, panel.rows - high - 1)
  if (low === done && high <= low + 1) return below
  return max(
    below,
    max(largestSize(column + done * ENTRY, low - done), largestSize(column + (low + 1) * ENTRY, high - low - 1)),
  )
}

/** The other candidate with the largest entry in a column, or −1. */
function partnerOf(column: i32, j: i32): i32 {
  let partner = -1
  let most: f64 = 0
  for (let i = done; i < panel.cols; i++) {
    if (i === j || !(sizeAt(column + i * ENTRY) > most)) continue
    most = sizeAt(column + i * ENTRY)
    partner = i
  }
  return partner
}

function takeSingle(j: i32): bool {
  moveTo(done, j, 1)
  const pivot = work.address(done, done - applied)
  const below = panel.rows - done - 1
  if (sizeAt(pivot) === 0) memory.fill(panel.address(done + 1, done), 0, below * ENTRY)
  else {
    loadPivot(pivot, pivot, pivot)
    invertSingle()
    timesSingle(pivot + ENTRY, panel.address(done + 1, done), below)
  }
  record(pivot, false)
  return true
}

function takePair(j: i32, partner: i32): bool {
  moveTo(done, j, 2)
  moveTo(done + 1, partner === done ? j : partner, 2)
  const pivot = work.address(done, done - applied)
  const second = pivot + ENTRY + work.across
  const below = panel.rows - done - 2
  loadPivot(pivot, pivot + ENTRY, second)
  invertPair(hermitian)
  timesPair(work.block(done + 2, done - applied, below, 2), panel.block(done + 2, done, below, 2), hermitian)
  setEntry(panel.address(done + 1, done), 0, 0)
  record(pivot, true)
  record(second, false)
  return true
}

function record(pivot: i32, startsPair: bool): void {
  setEntry(d.address(0, done), realAt(pivot), imaginaryAt(pivot))
  if (startsPair) setEntry(d.address(1, done), realAt(pivot + ENTRY), imaginaryAt(pivot + ENTRY))
  else setEntry(d.address(1, done), 0, 0)
  setEntry(panel.address(done, done), 1, 0)
  done++
}

function exchange(x: i32, y: i32): void {
  const re = realAt(x)
  const im = imaginaryAt(x)
  setEntry(x, realAt(y), imaginaryAt(y))
  setEntry(y, re, im)
}

/** Exchanges row and column `place` with the later j, in the panel and in W up to its `fetched` columns. */
function moveTo(place: i32, j: i32, fetched: i32): void {
  store<i32>(swaps + (place << 2), j)
  if (j === place) return
  for (let p = 0; p < done - applied + fetched; p++) exchange(work.address(place, p), work.address(j, p))
  for (let p = 0; p < place; p++) exchange(panel.address(place, p), panel.address(j, p))
  // The column that is moving in lives on in W, so only the one that is moving out is copied.
  memory.copy(panel.address(j, j), panel.address(place, place), ENTRY)
  for (let i = place + 1; i < j; i++) copyMirrored(panel.address(i, place), panel.address(j, i))
  memory.copy(panel.address(j + 1, j), panel.address(j + 1, place), (panel.rows - j - 1) * ENTRY)
}

/** The candidates −= L Wᴴ, for the pivots that they have not taken yet. */
function applyPending(): void {
  const pending = done - applied
  const cols = panel.cols - done
  if (pending > 0 && cols > 0) {
    const rest = panel.block(done, done, panel.rows - done, cols)
    rest.part = LOWER
    const w = work.block(done, 0, cols, pending)
    multiply(
      -1,
      0,
      panel.block(done, applied, rest.rows, pending),
      hermitian ? w.adjoint() : w.transposed(),
      true,
      rest,
    )
  }
  applied = done
}
