import { PALETTE } from '../output/html/style.ts'

export const STYLE: string = `${PALETTE}
:root {
  --accent: var(--series-0); --warning: light-dark(#96590a, #f5b04e); --edge: light-dark(#b4b9be, #505962);
  --tint: color-mix(in srgb, var(--accent) 9%, var(--card));
  scrollbar-gutter: stable; background: var(--page);
}
* { box-sizing: border-box; }
[hidden] { display: none !important; }
:focus-visible, #drop:has(:focus-visible) { outline: 2px solid var(--accent); outline-offset: 2px; }
body {
  display: grid; grid-template-columns: 17rem minmax(0, 1fr); gap: 1rem; align-items: start;
  max-width: 78rem; margin: 0 auto; padding: 1.25rem clamp(.75rem, 3vw, 1.5rem) 1.5rem;
  color: var(--ink); font: 15px/1.4 system-ui, sans-serif; font-variant-numeric: tabular-nums;
}
h1, h2, h3, p, ol, dl, dd, figure { margin: 0; padding: 0; }
header { grid-column: 1 / -1; display: flex; flex-wrap: wrap; gap: .1rem 1rem; align-items: baseline; }
h1 { font-size: 1.5rem; letter-spacing: -.02em; }
h1 img { width: 1.15rem; margin-right: .55rem; }
h2, h3 { font-size: 1.1rem; overflow-wrap: anywhere; }
header p, small, dt, .facts { color: var(--muted); }
small, dt, .facts, .field label, #phases, #status { font-size: .82rem; }
.card { min-width: 0; padding: 1rem; border: 1px solid var(--rule); border-radius: 10px; background: var(--card); }

form { position: sticky; top: 1rem; display: grid; grid-template-columns: 1fr 1fr; gap: .9rem .6rem; }
.field { display: flex; flex-wrap: wrap; gap: .25rem; justify-content: space-between; min-width: 0; }
.field label { font-weight: 600; }
.wide, #drop { grid-column: 1 / -1; }
select, input, button {
  width: 100%; height: 2.4rem; padding: 0 .55rem; border: 1px solid var(--edge); border-radius: 6px;
  background: var(--card); color: inherit; font: inherit; text-overflow: ellipsis;
}
input:invalid { border-color: var(--missed); }
:disabled { opacity: .45; }
button { margin-top: .3rem; font-weight: 600; }
button:enabled { cursor: pointer; }
button:enabled:hover { filter: brightness(1.08); }
#solve { border-color: var(--accent); background: var(--accent); color: var(--card); }
#cancel:enabled { border-color: currentColor; color: var(--missed); }
#drop {
  position: relative; display: grid; place-items: center; padding: 1.3rem .5rem; cursor: pointer;
  border: 1.5px dashed var(--edge); border-radius: 8px; color: var(--muted); font-size: .87rem; text-align: center;
}
#drop b { display: block; color: var(--accent); font-size: .95rem; }
#drop input { position: absolute; width: 1px; height: 1px; opacity: 0; }
#drop:hover, .dragging #drop { border-color: var(--accent); background: var(--tint); }
.dragging::after {
  content: ''; position: fixed; inset: 6px; border: 2px dashed var(--accent); border-radius: 12px; pointer-events: none;
}

main { display: grid; grid-template-columns: 1fr 1fr; gap: 1rem; }
section { grid-column: 1 / -1; }
.heading, figcaption { display: flex; flex-wrap: wrap; gap: 0 .75rem; align-items: baseline; }
.facts { flex: 1 1 0; min-width: 8rem; }
#status { margin-left: auto; color: var(--muted); font-weight: 600; }
#status[data-tone=busy] { color: var(--accent); }
#status[data-tone=good] { color: var(--met); }
#status[data-tone=doubt] { color: var(--warning); }
#status[data-tone=bad] { color: var(--missed); }

#phases { display: grid; grid-auto-columns: minmax(0, 1fr); grid-auto-flow: column; gap: .75rem; margin-top: 1rem; }
#phases li { display: flex; flex-wrap: wrap; align-content: space-between; gap: .3rem .5rem; color: var(--muted); }
#phases li[aria-current] { color: var(--accent); font-weight: 600; }
#phases .amount { color: var(--ink); font-weight: 600; white-space: nowrap; }
progress { width: 100%; height: 8px; overflow: hidden; border: 0; border-radius: 4px; background: var(--rule); appearance: none; }
progress::-webkit-progress-bar { background: none; }
progress::-webkit-progress-value { background: var(--accent); }
progress::-moz-progress-bar { background: var(--accent); }
progress:indeterminate::-moz-progress-bar { background: none; }
progress:indeterminate { background: linear-gradient(90deg, transparent, var(--accent), transparent) 50% / 40% no-repeat var(--rule); }
@media (prefers-reduced-motion: no-preference) { progress:indeterminate { animation: sweep 1.2s linear infinite; } }
@keyframes sweep { from { background-position: -70%; } to { background-position: 170%; } }

.message {
  --tone: var(--warning);
  margin-top: 1rem; padding: .6rem .8rem; border-left: 3px solid var(--tone); border-radius: 4px;
  background: color-mix(in srgb, var(--tone) 9%, var(--card)); font-size: .9rem; overflow-wrap: anywhere;
}
.message.error { --tone: var(--missed); }
.message b { display: block; color: var(--tone); }
.remedies { display: flex; flex-wrap: wrap; gap: 0 .6rem; }
.remedies button { width: auto; height: 2rem; margin-top: .6rem; padding: 0 .8rem; }

#results {
  display: grid; grid-template-columns: repeat(4, minmax(0, 1fr)); gap: .8rem 1rem;
  margin-top: 1rem; padding-top: 1rem; border-top: 1px solid var(--rule);
}
#results b { display: block; font-size: 1.25rem; font-weight: 600; line-height: 1.3; }
#results small { display: block; min-height: 1.4em; font-size: .75rem; }
#messages:has(.error) + #results { display: none; }
#results .blank b { color: var(--edge); font-weight: 400; }

figure { display: grid; grid-template-rows: 1fr auto; gap: .6rem; }
figcaption { align-content: start; }
h3 { font-style: italic; }
.frame { position: relative; aspect-ratio: 1; }
canvas, .absence { position: absolute; inset: 0; width: 100%; height: 100%; }
.note { position: absolute; top: .5rem; right: .7rem; }
canvas { border-color: var(--page); image-rendering: pixelated; }
#matrix canvas { color: var(--accent); }
#factor canvas { color: light-dark(#c2590a, #f5b04e); }
.absence {
  display: grid; place-items: center; padding: 12%; background: var(--page);
  color: var(--muted); font-size: .87rem; text-align: center;
}

@media (max-width: 56rem) {
  body { grid-template-columns: minmax(0, 1fr); }
  form { position: static; }
  #drop { padding: .7rem; }
}
@media (max-width: 56rem) and (min-width: 36rem) {
  form { grid-template-columns: repeat(6, 1fr); }
  .field { grid-column: span 2; }
  .field:has(#model, #size), button { grid-column: span 3; }
  .field:has(+ [hidden]) { grid-column: 1 / -1; }
}
@media (max-width: 36rem) {
  main { grid-template-columns: minmax(0, 1fr); }
  #results { grid-template-columns: 1fr 1fr; }
  #results:not(:has(> :not(.blank))) { display: none; }
  .heading .facts { order: 1; flex-basis: 100%; }
  #phases { grid-auto-flow: row; gap: .3rem; }
  #phases li { display: grid; grid-template-columns: 4.5rem 1fr 4rem; align-items: center; }
  #phases .amount { order: 1; text-align: right; }
  .frame:has(.absence:not([hidden])) { aspect-ratio: 3; }
}
`
