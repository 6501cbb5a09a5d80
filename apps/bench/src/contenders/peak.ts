/**
 * The most that WebAssembly can compute on one core: loops of as many f64x2 multiplications as additions, on registers
 * alone. They owe nothing to our kernels.
 */
import type { Contender, Runner, Trial } from '../harness/race.ts'
import { timed } from '../harness/timing.ts'

/** What one chain does to its value in each step. */
type Chain = 'multiply' | 'add' | 'both'

const repeated = (count: number, ...chains: Chain[]): Chain[] => Array.from({ length: count }, () => chains).flat()

/** Too few chains wait on each other's latency, and too many spill. x64 has 15 registers for them, and Arm 30. */
const SHAPES: Record<string, readonly Chain[]> = Object.fromEntries([
  ...[8, 10, 12, 13, 24].map((count) => [`${count} chains of multiply, then add`, repeated(count, 'both')]),
  ...[4, 5, 6, 12].map((count) => [`${count} chains of multiply, ${count} of add`, repeated(count, 'multiply', 'add')]),
])

/** Values stay far from overflow for 10¹¹ steps, yet every step shows in the result. */
const [FACTOR, TERM] = [1 + 2 ** -30, 2 ** -10]
/** The roundings of a chain stay below this, and a loop that skipped a part of its turns would go far above it. */
const TOLERANCE = 1e-6
/** The steps in one turn of a loop, so that counting turns costs little. */
const UNROLLING = 4
/** A few milliseconds. Repeated calls of this length also get the engine to optimise a loop. */
const BURST_FLOPS = 5e7
const BURSTS = 3

/** Runs the chains, of which chain k starts at k + 1, and gives the sum of their values. */
type Loop = (turns: number, factor: number, term: number) => number

function loopText(chains: readonly Chain[]): string {
  const each = (line: (x: string, chain: Chain, k: number) => string): string =>
    chains.map((chain, k) => line(`$x${k}`, chain, k)).join('\n')
  const step = each((x, chain) => {
    const product = chain === 'add' ? `(local.get ${x})` : `(f64x2.mul (local.get ${x}) (local.get $factors))`
    return `(local.set ${x} ${chain === 'multiply' ? product : `(f64x2.add ${product} (local.get $terms))`})`
  })
  return `(module (func (export "run") (param $turns i32) (param $factor f64) (param $term f64) (result f64)
    (local $factors v128) (local $terms v128) ${each((x) => `(local ${x} v128)`)}
    (local.set $factors (f64x2.splat (local.get $factor)))
    (local.set $terms (f64x2.splat (local.get $term)))
    ${each((x, _, k) => `(local.set ${x} (f64x2.splat (f64.const ${k + 1})))`)}
    (loop $again
      ${step.repeat(UNROLLING)}
      (br_if $again (local.tee $turns (i32.sub (local.get $turns) (i32.const 1)))))
    (f64.const 0)
    ${each((x) => [0, 1].map((lane) => `(f64.add (f64x2.extract_lane ${lane} (local.get ${x})))`).join(' '))}))`
}

/** The loop's result, in closed form. */
function expectedSum(chains: readonly Chain[], steps: number): number {
  const growth = Math.expm1(steps * Math.log1p(FACTOR - 1))
  const endOf = (chain: Chain, start: number): number => {
    if (chain === 'add') return start + steps * TERM
    return start * (1 + growth) + (chain === 'both' ? (TERM * growth) / (FACTOR - 1) : 0)
  }
  return chains.reduce((sum, chain, k) => sum + 2 * endOf(chain, k + 1), 0)
}

/** The time of `flops` operations, from a run of at least a burst. */
function runOf(chains: readonly Chain[], loop: Loop, flops: number): Trial {
  const flopsPerTurn = UNROLLING * chains.reduce((sum, chain) => sum + (chain === 'both' ? 4 : 2), 0)
  const turns = Math.ceil(Math.max(flops, BURST_FLOPS) / flopsPerTurn)
  const { result, milliseconds } = timed(() => loop(turns, FACTOR, TERM))
  return {
    times: { refactor: (milliseconds * flops) / (turns * flopsPerTurn) },
    check(): void {
      const error = Math.abs(result / expectedSum(chains, UNROLLING * turns) - 1)
      if (!(error <= TOLERANCE)) throw new Error(`the sum of the chains is off by ${error.toExponential(1)}`)
    },
  }
}

function burstRate(chains: readonly Chain[], loop: Loop): number {
  const { times, check } = runOf(chains, loop, BURST_FLOPS)
  check()
  return BURST_FLOPS / 1e6 / times.refactor
}

async function assembleAll(): Promise<Record<string, Loop>> {
  const wabt = await (await import('wabt')).default()
  const loops = Object.entries(SHAPES).map(([shape, chains]) => {
    const { buffer } = wabt.parseWat('peak.wat', loopText(chains), { simd: true }).toBinary({})
    return [shape, new WebAssembly.Instance(new WebAssembly.Module(new Uint8Array(buffer))).exports.run]
  })
  return Object.fromEntries(loops)
}

/**
 * Each trial tries every shape briefly, and gives their best Gflop/s as facts. The best shape then does `flops`
 * operations, as the phase `refactor`, so that it meets the same changes of clock speed as a factorization does.
 */
export function peakContender(flops: number): Contender {
  return {
    name: 'WebAssembly peak, on registers alone',
    async start(): Promise<Runner> {
      const loops = await assembleAll()
      const rates: Record<string, number> = {}
      const repeat = (): Trial => {
        for (const [shape, chains] of Object.entries(SHAPES)) {
          const bursts = Array.from({ length: BURSTS }, () => burstRate(chains, loops[shape]))
          rates[shape] = Math.max(rates[shape] ?? 0, ...bursts)
        }
        const best = Object.keys(rates).reduce((one, other) => (rates[one] >= rates[other] ? one : other))
        return { ...runOf(SHAPES[best], loops[best], flops), facts: { ...rates } }
      }
      return { first: { ...repeat(), times: {} }, repeat }
    },
  }
}
