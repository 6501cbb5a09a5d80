/** A user's project in a temporary folder, and ways to serve it. */
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { createServer } from 'node:http'
import { tmpdir } from 'node:os'
import { dirname, extname, join } from 'node:path'
import { afterAll, onTestFinished } from 'vitest'
import { packageFolders, ROOT } from '../installed.ts'

export const ISOLATED = { 'Cross-Origin-Opener-Policy': 'same-origin', 'Cross-Origin-Embedder-Policy': 'require-corp' }

/** The packages are copies and not links, which Vite would take for the user's own source. */
export function project(files: Record<string, string>): string {
  const folder = mkdtempSync(join(tmpdir(), 'cholla-site-'))
  afterAll(() => rmSync(folder, { recursive: true }))
  for (const source of packageFolders('packages')) {
    const { name } = JSON.parse(readFileSync(join(ROOT, source, 'package.json'), 'utf8'))
    for (const part of ['package.json', 'dist']) {
      cpSync(join(ROOT, source, part), join(folder, 'node_modules', name, part), { recursive: true })
    }
  }
  const scenario = readFileSync(new URL('scenario.js', import.meta.url), 'utf8')
  for (const [name, text] of Object.entries({
    'package.json': '{"type":"module"}',
    'scenario.js': scenario,
    ...files,
  })) {
    mkdirSync(dirname(join(folder, name)), { recursive: true })
    writeFileSync(join(folder, name), text)
  }
  return folder
}

/** Serves `folder` until the test ends, and gives its address. */
export async function serve(folder: string, headers: Record<string, string>): Promise<string> {
  const server = createServer(({ url }, response) => {
    const { pathname } = new URL(url, 'http://localhost')
    try {
      const body = readFileSync(join(folder, pathname))
      response.writeHead(200, {
        ...headers,
        'Content-Type': extname(pathname) === '.js' ? 'text/javascript' : 'text/html',
      })
      response.end(body)
    } catch {
      response.writeHead(404).end()
    }
  })
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve))
  onTestFinished(() => {
    server.close().closeAllConnections()
  })
  return `http://127.0.0.1:${server.address().port}`
}
