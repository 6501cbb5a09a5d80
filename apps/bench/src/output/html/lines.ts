/** Charts of lines: measured points, and performance profiles. */
import { axisX, axisY, dot, line, type PlotOptions, ruleY, type ScaleOptions } from '@observablehq/plot'
import { ratiosToBest } from '../../harness/profile.ts'
import type { Axis, LinesChart, ProfileChart } from '../../harness/results.ts'
import { formatNumber, printable } from '../format.ts'
import { card, colour, drawing, type LegendEntry, legend, REFERENCE_COLOUR } from './drawing.ts'
import { SERIES_COLOURS } from './style.ts'

const FRAME: PlotOptions = { height: 300, marginTop: 30, marginRight: 24, marginBottom: 44, marginLeft: 48, grid: true }
const DASHES = { solid: undefined, dashed: '6 4', dotted: '2 3', box: undefined }

/** Labels closer than this share of the axis would overlap. */
const SMALLEST_TICK_GAP = 0.095
/** Over a wider range, three labels to a decade would overlap. */
const WIDEST_FINE_RANGE = 1e4
/** A profile's axis runs this far past the worst ratio, so that the last step shows. */
const PROFILE_MARGIN = 1.15

type Point = { x: number; y: number }

export function linesChart({ title, x, y, series }: LinesChart): HTMLElement | undefined {
  const fits = (value: unknown, { log }: Axis): boolean => Number.isFinite(value) && (!log || Number(value) > 0)
  const drawable = series
    .map((one) => ({ ...one, points: one.points.filter((p): p is Point => fits(p.x, x) && fits(p.y, y)) }))
    .filter(({ points }) => points.length > 0)
  const measured = drawable.filter(({ isReference }) => !isReference).map((one, k) => ({ ...one, ...strokeOf(k) }))
  if (measured.length === 0) return undefined
  const references = drawable
    .filter(({ isReference }) => isReference)
    .map((one, k) => ({ ...one, colour: REFERENCE_COLOUR, shape: k % 2 === 0 ? 'dashed' : 'dotted' }) as const)

  const xs = measured.flatMap(({ points }) => points.map((point) => point.x))
  const ys = drawable.flatMap(({ points }) => points.map((point) => point.y))
  const ticks = spacedTicks(xs, x)
  const svg = drawing({
    ...FRAME,
    x: { ...scaleOf(x), inset: 8, ticks },
    y: {
      ...scaleOf(y),
      nice: !y.log,
      ticks: 6,
      ...(y.log && { ticks: logTicks(ys), inset: 8 }),
    },
    marks: [
      axisX(ticks, { text: formatTick, labelAnchor: 'center', labelArrow: 'none' }),
      y.log ? axisY(logTicks(ys), { text: formatTick, labelArrow: 'none' }) : ruleY([0]),
      ...[...references, ...measured].map((one) => line(one.points, { ...strokeOptions(one), sort: 'x' })),
      ...measured.map(({ name, points, colour }) => {
        const title = (point: Point): string => `${printable(name)}: ${formatNumber(point.y)} at ${formatTick(point.x)}`
        return dot(points, { x: 'x', y: 'y', r: 3.5, fill: colour, title })
      }),
    ],
  })
  return card('half', title, svg, legend([...measured, ...references]))
}

export function profileChart({ title, variants, problems }: ProfileChart): HTMLElement | undefined {
  const keys = Object.keys(variants)
  const curves = keys
    .map((key) => ({ name: variants[key], ratios: ratiosToBest(key, keys, problems).filter(Number.isFinite) }))
    .filter(({ ratios }) => ratios.length > 0)
    .map((curve, k) => ({ ...curve, ...strokeOf(k) }))
  if (curves.length < 2) return undefined // Alone, a variant is always the best.

  const end = PROFILE_MARGIN * Math.max(...curves.flatMap(({ ratios }) => ratios))
  const steps = (ratios: number[]): Point[] =>
    [1, ...ratios, end].map((x, within) => ({ x, y: Math.min(within, ratios.length) / problems.length }))
  const svg = drawing({
    ...FRAME,
    x: {
      ...scaleOf({ label: 'Within this factor of the best', log: true }),
      labelAnchor: 'center',
      ticks: 6,
      tickFormat: '~g',
    },
    y: {
      ...scaleOf({
        label: `Performance profile: share of ${problems.length} ${problems.length === 1 ? 'problem' : 'problems'}`,
      }),
      domain: [0, 1],
      ticks: 5,
      tickFormat: '%',
    },
    marks: [
      ruleY([0]),
      ...curves.map((one) => line(steps(one.ratios), { ...strokeOptions(one), curve: 'step-after' })),
    ],
  })
  return card('half', title, svg, legend(curves))
}

/** When the colours run out, they come round again dotted. */
function strokeOf(index: number): Omit<LegendEntry, 'name'> {
  return { colour: colour(index), shape: index < SERIES_COLOURS.length ? 'solid' : 'dotted' }
}

function strokeOptions({ colour, shape }: LegendEntry): object {
  return { x: 'x', y: 'y', stroke: colour, strokeWidth: 2, strokeDasharray: DASHES[shape] }
}

function scaleOf({ label, log }: Axis): ScaleOptions {
  return { type: log ? 'log' : 'linear', label: printable(label), labelArrow: 'none' }
}

/** The measured values themselves, thinned from the largest down until their labels fit. */
function spacedTicks(values: readonly number[], { log }: Axis): number[] {
  const place = log ? Math.log : Number
  const [last, ...others] = [...new Set(values)].sort((a, b) => b - a)
  const gap = SMALLEST_TICK_GAP * (place(last) - place(Math.min(...values)))
  const ticks = [last]
  for (const value of others) if (place(ticks[0]) - place(value) >= gap) ticks.unshift(value)
  return ticks
}

/** 1, 2 and 5 in each decade that the values reach, and 1 alone if they reach many. */
function logTicks(values: readonly number[]): number[] {
  const [least, most] = [Math.min(...values), Math.max(...values)]
  const steps = most / least > WIDEST_FINE_RANGE ? [1] : [1, 2, 5]
  const ticks: number[] = []
  for (let power = Math.floor(Math.log10(least)); 10 ** power <= most; power++) {
    ticks.push(...steps.map((step) => step * 10 ** power).filter((tick) => tick >= least && tick <= most))
  }
  return ticks.length > 1 ? ticks : [least, most]
}

function formatTick(value: number): string {
  return value < 1e4 ? String(Number(value.toPrecision(4))) : value.toLocaleString('en-US', { notation: 'compact' })
}
