/** `cholla-bench page` as a user meets it. */
import { spawn, spawnSync } from 'node:child_process'
import { once } from 'node:events'
import { gzipSync } from 'node:zlib'
import { afterAll, afterEach, expect, test } from 'vitest'
import { launchChromium } from '../../src/browser/chromium.ts'
import { PROGRAM } from '../../src/locations.ts'

const server = spawn(process.execPath, [PROGRAM, 'page', '--port', '0'], { stdio: ['ignore', 'pipe', 'inherit'] })
afterAll(() => void server.kill())
const [address] = /http\S+/.exec(String(await once(server.stdout, 'data')))

const browser = await launchChromium()
afterAll(() => browser.close())
const page = await browser.newPage({ deviceScaleFactor: 2, viewport: { width: 1000, height: 800 } })
const complaints: string[] = []
page.on('pageerror', (error) => complaints.push(String(error)))
page.on('console', (message) => message.type() === 'error' && complaints.push(message.text()))
afterEach(() => expect(complaints.splice(0)).toEqual([]))
await page.goto(address)

const market = (kind: string, ...lines: string[]) => `%%MatrixMarket matrix ${kind}\n${lines.join('\n')}\n`

/** An arrow that points up and left: the natural order fills L completely, and a good one not at all. */
const ARROW = market(
  'coordinate real symmetric',
  '4 4 7',
  '1 1 9',
  '2 1 1',
  '3 1 1',
  '4 1 1',
  '2 2 2',
  '3 3 2',
  '4 4 2',
)

async function drop(name: string, content: string | Uint8Array) {
  const dataTransfer = await page.evaluateHandle(
    ({ name, bytes }) => {
      const transfer = new DataTransfer()
      transfer.items.add(new File([new Uint8Array(bytes)], name))
      return transfer
    },
    { name, bytes: [...Buffer.from(content)] },
  )
  await page.dispatchEvent('main', 'drop', { dataTransfer })
}

async function finalStatus() {
  await page.waitForSelector('#cancel:disabled')
  return page.textContent('#status')
}

async function solve() {
  await page.press('#solve', 'Enter')
  return finalStatus()
}

const figure = (title: string) => page.textContent(`dt:text-is("${title}") + dd b`)
const error = async (title: string) => Number((await figure(title)).replace('−', '-'))

test('serves its own assets to this machine, isolated, and nothing else', async () => {
  expect(address).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/$/)
  expect(await page.evaluate('crossOriginIsolated')).toBe(true)
  expect((await fetch(`${address}package.json`)).status).toBe(404)
  expect((await fetch(address, { method: 'POST' })).status).toBe(405)
})

test('says so when the port is in use', () => {
  const { port } = new URL(address)
  const { status, stderr } = spawnSync(process.execPath, [PROGRAM, 'page', '--port', port], { encoding: 'utf8' })
  expect([status, stderr]).toEqual([2, expect.stringContaining(`Port ${port} is in use`)])
})

test('shows and solves a dropped file', async () => {
  await drop('<b>arrow.mtx.gz', gzipSync(ARROW))
  expect(await finalStatus()).toBe('Ready to solve')
  expect(await page.textContent('#name')).toBe('<b>arrow.mtx.gz')
  expect(await page.textContent('#matrix .facts')).toBe('10 entries · 62.5% full')
  expect(await page.textContent('#factor .facts')).toBe('7 entries · fill 1× · minimum degree')

  await page.selectOption('#ordering', 'natural')
  expect(await solve()).toBe('Solved')
  expect(await page.textContent('#factor .facts')).toBe('10 entries · fill 1.43× · natural order')
  expect(await figure('Method')).toBe('Cholesky')
  expect(await error('Backward error')).toBeLessThan(1e-15)
  expect(await error('Error in x')).toBeLessThan(1e-14)
  await page.selectOption('#ordering', 'auto')
  await finalStatus()
})

test('draws each entry in its place, with the pixels of the screen', async () => {
  const { scale, rows } = await page.$eval('#matrix canvas', (canvas: HTMLCanvasElement) => {
    const middles = [1, 3, 5, 7].map((eighths) => (eighths * canvas.width) / 8)
    const isInked = (x: number, y: number) => canvas.getContext('2d').getImageData(x, y, 1, 1).data[0] < 128
    const rows = middles.map((y) => middles.map((x) => (isInked(x, y) ? '#' : '.')).join(''))
    return { scale: canvas.width / canvas.clientWidth, rows }
  })
  expect(scale).toBeCloseTo(2, 1)
  expect(rows).toEqual(['####', '##..', '#.#.', '#..#'])
})

test('names the line of a bad file', async () => {
  await page.setInputFiles('#file', {
    name: 'bad.mtx',
    mimeType: '',
    buffer: Buffer.from(ARROW.replace('3 1 1', '3 1 one')),
  })
  expect(await finalStatus()).toBe('Failed')
  expect(await page.textContent('#messages')).toMatch(/cannot be read.*Line 5.*one/)
})

test.each([
  ['indefinite', market('coordinate real symmetric', '2 2 2', '2 1 3', '2 2 1'), 'LDLᵀ'],
  ['complex', market('coordinate complex hermitian', '2 2 3', '1 1 4 0', '2 1 1 1', '2 2 3 0'), 'Cholesky'],
  ['dense and tall', market('array real general', '3 2', '1', '1', '1', '1', '2', '4'), 'QR'],
  ['diagonal', market('coordinate real general', '2 2 2', '1 1 3', '2 2 -1'), 'Diagonal'],
  ['unsymmetric', market('coordinate real general', '2 2 4', '1 1 3', '2 1 1', '1 2 2', '2 2 5'), 'LU'],
])('solves a matrix that is %s', async (name, text, method) => {
  await drop(name, text)
  expect(await solve()).toBe('Solved')
  expect(await figure('Method')).toBe(method)
  expect(await figure('Factor speed')).toMatch(/^(–|[1-9][\d.]* [kMG]?flop\/s)$/)
  expect(await error('Error in x')).toBeLessThan(1e-14)
})

test('offers the ways to read a doubtful table, and keeps each choice for that file', async () => {
  await drop('A.csv', '4,1\n,\n1,3\n')
  expect(await finalStatus()).toBe('Failed')
  expect(await page.textContent('#messages')).toContain('For two columns choose “Commas part columns”')
  await page.click('button:text-is("Commas part columns")')
  await page.click('button:text-is("Skip empty rows")')
  expect(await solve()).toBe('Solved')
  expect(await page.textContent('#facts')).toContain('2 × 2')

  await drop('A.csv', '4,1\n1,3\n')
  await page.click('button:text-is("Decimal comma")')
  expect(await finalStatus()).toBe('Ready to solve')
  expect(await page.textContent('#facts')).toContain('2 × 1')
})

test('says where to find a limit that it has no control for', async () => {
  await drop('vast.mtx', market('coordinate real general', '2000000000 2000000000 1', '1 1 1'))
  expect(await finalStatus()).toBe('Failed')
  expect(await page.textContent('#messages')).toMatch(/maxOrder.*not of this page/)
})

test.each(['lshape', 'neumann'])('counts the unknowns of %s', async (model) => {
  await page.selectOption('#model', model)
  await page.fill('#size', '9')
  await page.press('#size', 'Tab')
  expect(await finalStatus()).toBe('Ready to solve')
  const [unknowns] = (await page.textContent('#unknowns')).split(' ')
  expect(await page.textContent('#facts')).toContain(`${unknowns} × ${unknowns}`)
})

test('warns of a singular matrix', async () => {
  await drop('flat.mtx', market('coordinate real symmetric', '2 2 3', '1 1 1', '2 1 1', '2 2 1'))
  expect(await solve()).toBe('Solved, with 1 warning')
  expect(await page.textContent('#messages')).toContain('singular')
  expect(await figure('Error in x')).toBe('–')
})

test('cancels while it builds and while it factors, and then solves', async () => {
  await page.selectOption('#model', 'definite')
  await page.fill('#size', '2000')
  for (const activity of ['Building…', 'Factoring…']) {
    // From within the page, so that the phase cannot be over before the click arrives.
    await page.evaluate((activity) => {
      const status = document.querySelector('#status')
      const observer = new MutationObserver(() => {
        if (status.textContent !== activity) return
        observer.disconnect()
        setTimeout(() => document.querySelector<HTMLElement>('#cancel').click())
      })
      observer.observe(status, { childList: true })
    }, activity)
    await page.press('#size', 'Enter')
    expect(await finalStatus()).toBe('Cancelled')
    expect(await figure('Method')).toBe('–')
  }
  await page.selectOption('#model', 'laplace2d')
  await page.selectOption('#precision', 'single')
  expect(await solve()).toBe('Solved')
  expect(await error('Backward error')).toBeLessThan(1e-5)
  expect(await error('Error in x')).toBeGreaterThan(1e-9)
})
