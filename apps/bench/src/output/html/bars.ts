/** Charts of bars along time: stacked phases, and the tasks of each thread. */
import { axisY, barX, text } from '@observablehq/plot'
import { type PhasesChart, sum, type TimelineChart } from '../../harness/results.ts'
import { formatNumber, printable } from '../format.ts'
import { element, scrolling } from './dom.ts'
import { boxLegend, CHART_WIDTH, card, drawing } from './drawing.ts'

const BAR_HEIGHT = 26
const LANE_HEIGHT = 34
/** Lanes get thinner rather than make a timeline higher than this. */
const MOST_LANES_HEIGHT = 560
const TIMELINE_WIDTH = 2 * CHART_WIDTH + 80
const TIME_AXIS_HEIGHT = 44
/** An average character of the charts' font, in pixels. */
const CHARACTER_WIDTH = 7

type Task = TimelineChart['lanes'][number]['tasks'][number]

export function phasesChart({ title, bars }: PhasesChart): HTMLElement | undefined {
  if (bars.length === 0) return undefined
  const { key, colourOf } = boxLegend(bars.flatMap(({ milliseconds }) => Object.keys(milliseconds)))
  const marginLeft = marginFor(bars.map(({ contender }) => contender))
  const panels = [...new Set(bars.map(({ problem }) => problem))].map((problem) => {
    const own = bars.filter((bar) => bar.problem === problem)
    const parts = own.flatMap(({ milliseconds }, row) =>
      Object.entries(milliseconds).map(([phase, time]) => ({ row, phase, time })),
    )
    const totals = own.map(({ milliseconds }, row) => ({ row, time: sum(Object.values(milliseconds)) }))
    const svg = drawing({
      height: BAR_HEIGHT * own.length,
      margin: 0,
      marginLeft,
      marginRight: 76,
      x: { axis: null },
      y: { type: 'band', padding: 0.22 },
      marks: [
        rowLabels(
          own.map(({ contender }) => contender),
          marginLeft,
        ),
        barX(parts, {
          x: 'time',
          y: 'row',
          fill: ({ phase }) => colourOf(phase),
          title: ({ phase, time }) => `${printable(phase)}: ${formatNumber(time)} ms`,
        }),
        text(totals, {
          x: 'time',
          y: 'row',
          text: ({ time }) => `${formatNumber(time)} ms`,
          textAnchor: 'start',
          dx: 6,
        }),
      ],
    })
    return element('div', element('h4', problem), svg)
  })
  return card('full', title, key, element('div.panels', ...panels))
}

export function timelineChart({ title, lanes }: TimelineChart): HTMLElement | undefined {
  const tasks = lanes.flatMap((lane) => lane.tasks)
  if (tasks.length === 0) return undefined
  const { key, colourOf } = boxLegend(tasks.map(({ kind }) => kind).sort())
  const span = tasks.reduce((latest, { end }) => Math.max(latest, end), 0)
  const pixel = span / TIMELINE_WIDTH
  const blocks = lanes.flatMap((lane, row) => merged(lane.tasks, pixel).map((task) => ({ ...task, row })))
  const names = lanes.map(({ name }) => name)
  const busy = lanes.map((lane, row) => ({ row, share: sum(lane.tasks.map(({ start, end }) => end - start)) / span }))
  const svg = drawing({
    width: TIMELINE_WIDTH,
    height: Math.min(LANE_HEIGHT * lanes.length, MOST_LANES_HEIGHT) + TIME_AXIS_HEIGHT,
    marginTop: 0,
    marginRight: 80,
    marginBottom: TIME_AXIS_HEIGHT,
    marginLeft: marginFor(names),
    x: { domain: [0, span], label: 'Milliseconds', labelAnchor: 'center', labelArrow: 'none', grid: true },
    y: { type: 'band', domain: names.keys(), padding: 0.18 },
    marks: [
      rowLabels(names, marginFor(names)),
      barX(blocks, {
        x1: 'start',
        // A gap of half a pixel sets a long task apart from the next.
        x2: ({ start, end }) => (end - start > 4 * pixel ? end - pixel / 2 : end),
        y: 'row',
        fill: ({ kind }) => colourOf(kind),
      }),
      text(busy, {
        x: () => span,
        y: 'row',
        text: ({ share }) => `${Math.round(100 * share)}% busy`,
        textAnchor: 'start',
        dx: 8,
      }),
    ],
  })
  return card('full', title, key, scrolling(svg))
}

/** Joins tasks that are too short to see, under the kind of the longest, so that the file stays small. */
function merged(tasks: readonly Task[], pixel: number): Task[] {
  const blocks: Task[] = []
  let longest = 0
  for (const task of tasks.toSorted((a, b) => a.start - b.start)) {
    const last = blocks.at(-1)
    const length = task.end - task.start
    if (last && task.start - last.start < pixel && length < pixel) {
      blocks[blocks.length - 1] = { kind: length > longest ? task.kind : last.kind, start: last.start, end: task.end }
      longest = Math.max(longest, length)
    } else {
      blocks.push(task)
      longest = length
    }
  }
  return blocks
}

function marginFor(labels: readonly string[]): number {
  const longest = Math.max(...labels.map(({ length }) => length))
  return Math.min(CHARACTER_WIDTH * (longest + 2), 0.42 * CHART_WIDTH)
}

/** A label that does not fit in the margin is cut short, and shows in full under the pointer. */
function rowLabels(labels: readonly string[], margin: number): ReturnType<typeof axisY> {
  const lineWidth = margin / (2 * CHARACTER_WIDTH) // In ems.
  return axisY({
    label: null,
    tickSize: 0,
    tickPadding: 8,
    tickFormat: (row) => printable(labels[row]),
    textOverflow: 'ellipsis',
    lineWidth,
  })
}
