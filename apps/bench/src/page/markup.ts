/** The page as it is before its script runs. It holds nothing of the user's. */
import { MODELS } from './models.ts'
import { PATHS } from './paths.ts'
import { ORDERINGS, PRECISIONS } from './words.ts'

export const ICON: string = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 14 14">
<path fill="#2f80d8" d="M0 0h4v4H0zM5 5h4v4H5zM10 10h4v4h-4z"/><path fill="#e8912a" d="M0 5h4v4H0zM0 10h4v4H0zM5 10h4v4H5z"/></svg>`

const options = (titles: [value: string, title: string][]): string =>
  titles.map(([value, title]) => `<option value="${value}">${title}</option>`).join('')

const pattern = (id: string, name: string): string => `
<figure id="${id}" class="card">
  <figcaption><h3>${name}</h3><span class="facts"></span></figcaption>
  <div class="frame"><canvas role="img" aria-label="The pattern of ${name}"></canvas><small class="note"></small><p class="absence"></p></div>
</figure>`

export const MARKUP: string = `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Cholla</title>
<link rel="icon" href="${PATHS.icon}">
<link rel="stylesheet" href="${PATHS.style}">
<script defer src="${PATHS.client}"></script>
<header>
  <h1><img src="${PATHS.icon}" alt="">Cholla</h1>
  <p>Solves <i>Ax</i> = <i>b</i> in this tab. Your files stay on your machine.</p>
</header>
<form id="controls" class="card" autocomplete="off">
  <label id="drop">
    <input id="file" type="file">
    <span><b>Choose a matrix file</b> or drop one anywhere</span>
  </label>
  <div class="field wide">
    <label for="model">Matrix</label>
    <select id="model">
      <optgroup label="Model problems">${options(Object.entries(MODELS).map(([name, { title }]) => [name, title]))}</optgroup>
    </select>
  </div>
  <div id="sizing" class="field wide">
    <label id="size-name" for="size">Size</label><small id="unknowns"></small>
    <input id="size" type="number" min="1" step="1" required aria-describedby="unknowns">
  </div>
  <div class="field wide">
    <label for="ordering">Ordering</label><select id="ordering">${options(Object.entries(ORDERINGS))}</select>
  </div>
  <div class="field">
    <label for="precision">Precision</label><select id="precision">${options(Object.entries(PRECISIONS))}</select>
  </div>
  <div class="field"><label for="threads">Threads</label><select id="threads"></select></div>
  <button id="solve">Solve</button>
  <button id="cancel" type="button" aria-keyshortcuts="Escape" disabled>Cancel</button>
</form>
<main>
  <section class="card" aria-labelledby="name">
    <div class="heading"><h2 id="name">No matrix</h2><span id="facts" class="facts"></span><p id="status" role="status"></p></div>
    <noscript>This page needs JavaScript.</noscript>
    <ol id="phases" aria-label="Phases"></ol>
    <div id="messages" role="alert"></div>
    <dl id="results"></dl>
  </section>
  ${pattern('matrix', 'A')}
  ${pattern('factor', 'L')}
</main>
</html>
`
