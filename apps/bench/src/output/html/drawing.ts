/** What all charts share: the frame, the colours and the legend. */
import { type PlotOptions, plot } from '@observablehq/plot'
import { type Child, document, element, withAttributes } from './dom.ts'
import { SERIES_COLOURS } from './style.ts'

/** Two charts of this width fit side by side, and one still reads when it shrinks to a phone. */
export const CHART_WIDTH = 460

export const REFERENCE_COLOUR = 'var(--muted)'

/** The style sheet gives each colour a light and a dark shade. */
export function colour(index: number): string {
  return `var(--series-${index % SERIES_COLOURS.length})`
}

export function drawing(options: PlotOptions): Element {
  const svg = plot({ document, className: 'plot', width: CHART_WIDTH, ...options })
  svg.querySelector('style')?.remove() // The page's style sheet serves all charts.
  return svg
}

export interface LegendEntry {
  readonly name: string
  readonly colour: string
  readonly shape: 'box' | 'solid' | 'dashed' | 'dotted'
}

export function legend(entries: readonly LegendEntry[]): HTMLElement {
  const items = entries.map(({ name, colour, shape }) =>
    element('li', withAttributes(element(`i.${shape}`), { style: `color: ${colour}` }), name.replaceAll('\n', ' ')),
  )
  return element('ul.legend', ...items)
}

/** A legend of filled boxes, and the colour that it gives to each name. */
export function boxLegend(names: readonly string[]): { key: HTMLElement; colourOf(name: string): string } {
  const order = [...new Set(names)]
  const colourOf = (name: string): string => colour(order.indexOf(name))
  return { key: legend(order.map((name) => ({ name, colour: colourOf(name), shape: 'box' }))), colourOf }
}

export function card(size: 'half' | 'full', title: string, ...content: Child[]): HTMLElement {
  return element(`figure.card.${size}`, element('figcaption', title), ...content)
}
