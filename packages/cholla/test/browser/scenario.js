// What an app does with the library. It runs alike in Node and in a page.

async function digest(x) {
  const hash = await crypto.subtle.digest('SHA-256', x)
  return btoa(String.fromCharCode(...new Uint8Array(hash)))
}

const nextTurn = () => new Promise((resolve) => setTimeout(resolve, 20))

/** Helpers join once they are up, so each call is repeated until `threads` have worked, or for a minute. */
export async function solveAll(cholla, threads, options = {}) {
  const grid = cholla.gallery('laplace3d:20')
  const shifted = { ...grid, values: grid.values.map((value) => (value > 0 ? value - 1.3 : value)) }
  const data = Float64Array.from({ length: 600 * 600 }, (_, k) => 1 / (1 + Math.abs((k % 600) - Math.floor(k / 600))))
  const full = cholla.dense({ rows: 600, cols: 600, data })
  const settings = { threads: 2, ...options }
  const calls = {
    sparse: (b) => cholla.solve(grid, b, { ...settings, ordering: 'nested-dissection' }),
    dense: (b) => cholla.solve(full, b.subarray(0, 600), settings),
    sparseAsync: (b) => cholla.solveAsync(grid, b, { ...settings, ordering: 'nested-dissection' }),
    choleskyAsync: async (b) => solvedBy(await cholla.choleskyAsync(full, settings), b.subarray(0, 600)),
    ldlAsync: async (b) => solvedBy(await cholla.ldlAsync(shifted, settings), b),
  }
  const b = Float64Array.from({ length: grid.rows }, (_, k) => 1 + (k % 7))
  const outcomes = {}
  for (const [name, call] of Object.entries(calls)) {
    let solution = await call(b)
    for (const end = Date.now() + 60_000; solution.stats.threads < threads && Date.now() < end; await nextTurn()) {
      solution = await call(b)
    }
    outcomes[name] = {
      bits: await digest(solution.x),
      threads: solution.stats.threads,
      kernels: solution.stats.kernels,
    }
  }
  return outcomes
}

function solvedBy(factor, b) {
  return { x: factor.solve(b), stats: factor.stats }
}

export async function abortAndGoOn(cholla, options = {}) {
  const controller = new AbortController()
  const onProgress = ({ phase }) => phase === 'factor' && controller.abort()
  const aborted = cholla.choleskyAsync(cholla.gallery('laplace3d:30'), {
    ...options,
    signal: controller.signal,
    onProgress,
  })
  const code = await aborted.catch((error) => error.code)
  return [code, (await cholla.solveAsync(cholla.dense([[4]]), [2], options)).x[0]]
}
