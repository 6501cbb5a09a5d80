/** The style sheet of the report. */

/** On a light page and on a dark one. Neighbours in the list differ in lightness as well as in hue. */
export const SERIES_COLOURS: readonly (readonly [light: string, dark: string])[] = [
  ['#1f6fc5', '#5ba3f0'],
  ['#e8912a', '#f5b04e'],
  ['#14866d', '#35b797'],
  ['#d4588f', '#ee8ab7'],
  ['#5b3fa8', '#a08af0'],
  ['#5cb8e0', '#a5e0f5'],
  ['#b23a26', '#e8654f'],
  ['#98a12b', '#c3cc5a'],
]

const shades = (which: 0 | 1): string => SERIES_COLOURS.map((pair, k) => `--series-${k}: ${pair[which]};`).join(' ')

/** The colours, which the interactive page shares. */
export const PALETTE: string = `
:root {
  color-scheme: light dark;
  --page: #f6f6f3; --card: #fff; --ink: #1c2024; --muted: #626a73; --rule: #e2e3e0;
  --met: #17754a; --missed: #c0321f; ${shades(0)}
}
@media screen and (prefers-color-scheme: dark) {
  :root {
    --page: #131619; --card: #1c2024; --ink: #e6e8ea; --muted: #9aa3ad; --rule: #30363c;
    --met: #52c78c; --missed: #ff8571; ${shades(1)}
  }
}`

export const STYLE: string = `${PALETTE}
* { box-sizing: border-box; }
body {
  max-width: 68rem; margin: 0 auto; padding: 2rem clamp(.75rem, 3vw, 1.5rem) 4rem;
  background: var(--page); color: var(--ink); font: 15px/1.45 system-ui, sans-serif; overflow-wrap: anywhere;
  font-variant-numeric: tabular-nums; print-color-adjust: exact;
}
h1 { margin: 0 0 1rem; font-size: 1.9rem; letter-spacing: -.02em; }
h2 { margin: 2.5rem 0 0; font-size: 1.35rem; }
h3, figcaption { margin: 0 0 .5rem; font-size: 1em; font-weight: 600; }
h4 { margin: 0 0 .2rem; font-size: .9em; font-weight: 600; }
p { margin: .1rem 0 1rem; color: var(--muted); }
.summary::first-letter { text-transform: uppercase; }
a { color: var(--series-0); text-decoration: none; }
a:hover { text-decoration: underline; }
small, dt { color: var(--muted); }
dl { display: grid; grid-template-columns: max-content 1fr; gap: .3rem 1rem; margin: 0; font-size: .92em; }
dd { margin: 0; }
nav { display: flex; flex-wrap: wrap; gap: .4rem; margin-top: 1.25rem; }
nav a { padding: .2rem .75rem; border: 1px solid var(--rule); border-radius: 1rem; background: var(--card); }
.notes { padding-left: 1.2rem; color: var(--muted); font-size: .92em; }
.rejected { padding: .6rem 1rem; border: 1px solid; border-radius: 8px; color: var(--missed); list-style: none; }

.cards, .panels { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(23rem, 100%), 1fr)); gap: 1rem; }
.cards { grid-auto-flow: dense; }
.panels { gap: 1rem 3rem; }
.card {
  min-width: 0; margin: 0; padding: .9rem clamp(.6rem, 2vw, 1.1rem); break-inside: avoid;
  border: 1px solid var(--rule); border-radius: 8px; background: var(--card);
}
.full { grid-column: 1 / -1; }
@media (min-width: 52rem) {
  /* A chart without a neighbour takes the row, with its legend beside it. */
  .half:nth-child(odd of .half):nth-last-child(1 of .half) {
    grid-column: 1 / -1; display: grid; grid-template-columns: minmax(0, 36rem) auto; column-gap: 2rem; align-items: center;
    & figcaption { grid-column: 1 / -1; }
    & .legend { flex-direction: column; gap: .4rem; }
  }
}
.scrolling { overflow-x: auto; }

table { width: 100%; border-collapse: collapse; font-size: .92em; overflow-wrap: normal; }
th, td { padding: .3rem .6rem; white-space: nowrap; }
th { color: var(--muted); font-weight: 500; vertical-align: bottom; }
td { border-top: 1px solid var(--rule); }
tbody tr:hover { background: var(--page); }
tr > :first-child { padding-left: 0; }
.text { text-align: left; }
.number { text-align: right; }
.spread { display: inline-block; min-width: 4.3em; }

.figures { margin: 0; padding: 0; list-style: none; }
.figures li {
  --verdict: var(--muted);
  display: grid; grid-template-columns: 1fr 5.5rem 8rem 4.5rem 4rem; gap: .1rem .9rem; align-items: center;
  padding: .45rem 0; border-top: 1px solid var(--rule);
}
.figures .met { --verdict: var(--met); }
.figures .missed { --verdict: var(--missed); }
.name small { display: block; }
h3 small { margin-left: .75rem; font-weight: 400; }
.value { font-size: 1.1em; text-align: right; white-space: nowrap; }
.target { color: var(--muted); white-space: nowrap; }
.verdict { color: var(--verdict); font-size: .85em; font-weight: 700; text-transform: uppercase; white-space: nowrap; }
.meter { position: relative; height: 8px; border-radius: 4px; background: var(--rule); }
.meter i { display: block; height: 100%; border-radius: inherit; background: var(--verdict); }
.meter::after { content: ''; position: absolute; inset: -4px auto -4px calc(50% - 1px); width: 2px; background: var(--ink); }
@media (max-width: 46rem) {
  .figures li { grid-template-columns: 4.5rem 1fr 4rem 3.6rem; }
  .name { grid-column: 1 / -1; }
  .value { text-align: left; }
}

.plot { display: block; width: 100%; max-width: 36rem; height: auto; overflow: visible; font: 13px system-ui, sans-serif; }
.scrolling .plot { min-width: 46rem; max-width: none; }
.legend { display: flex; flex-wrap: wrap; gap: .1rem 1rem; margin: .5rem 0; padding: 0; font-size: .87em; list-style: none; }
.legend i { display: inline-block; width: 18px; margin-right: .4rem; border-top: 3px solid; vertical-align: middle; }
.legend .dashed { border-top: 2px dashed; }
.legend .dotted { border-top: 2px dotted; }
.legend .box { width: 11px; border-top-width: 11px; }
`
