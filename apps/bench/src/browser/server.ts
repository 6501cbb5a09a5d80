/** Serves a fixed set of texts to this machine alone. A request never reaches the file system. */
import { once } from 'node:events'
import { createServer } from 'node:http'
import type { AddressInfo } from 'node:net'
import { extname } from 'node:path'
import { ChollaError } from '@cholla/core'

const LOOPBACK = '127.0.0.1'

const TYPES: Record<string, string> = {
  '': 'text/html',
  '.css': 'text/css',
  '.js': 'text/javascript',
  '.svg': 'image/svg+xml',
}

/** With these a page may share memory, and so use threads. */
export const ISOLATION: Readonly<Record<string, string>> = {
  'Cross-Origin-Opener-Policy': 'same-origin',
  'Cross-Origin-Embedder-Policy': 'require-corp',
}

export interface Site {
  /** The text at each path. */
  readonly assets: ReadonlyMap<string, string>
  readonly headers: Readonly<Record<string, string>>
}

interface Served {
  readonly address: string
  close(): void
}

/** Port 0 stands for any that is free. */
export async function serve({ assets, headers }: Site, port = 0): Promise<Served> {
  const server = createServer(({ method, url = '' }, response) => {
    const [path] = url.split('?')
    const text = assets.get(path)
    if (method !== 'GET' && method !== 'HEAD') response.writeHead(405, { Allow: 'GET, HEAD' }).end()
    else if (text === undefined) response.writeHead(404, { 'Content-Type': 'text/plain' }).end('Not found\n')
    else {
      const type = `${TYPES[extname(path)]}; charset=utf-8`
      response.writeHead(200, { ...headers, 'Content-Type': type, 'Cache-Control': 'no-cache' }).end(text)
    }
  })
  await once(server.listen(port, LOOPBACK), 'listening').catch((cause) => {
    const fault = cause.code === 'EADDRINUSE' ? 'is in use' : `cannot be opened (${cause.code})`
    const message = `Port ${port} ${fault}. Choose another with --port, or any free one with --port 0`
    throw new ChollaError('INVALID_ARGUMENT', message, { cause })
  })
  return {
    address: `http://${LOOPBACK}:${(server.address() as AddressInfo).port}/`,
    close: () => server.close().closeAllConnections(),
  }
}
