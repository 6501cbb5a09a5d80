/** Finds a library that works, and makes it a kernel set that workers can load too. */
import { createRequire } from 'node:module'
import { ChollaError } from '@cholla/core'
import { checkOptionKeys, invalidArgument } from '@cholla/core/internal'
import { type CustomKernels, kernelSet } from '@cholla/kernels'
import { createKernels } from './kernels.ts'
import { type Koffi, Library } from './library.ts'
import { adviceFor, placesOf } from './places.ts'
import workerScript from './worker.ts?bundled'

/** The options of `nativeKernels`. */
export interface NativeOptions {
  /**
   * `'openblas'`, `'mkl'`, `'accelerate'`, or the path or file name of any shared library with the Fortran BLAS.
   * By default, the first of those three that is installed.
   */
  readonly library?: string
}

const byFile = new Map<string, CustomKernels>()

/** The system's BLAS and LAPACK, for the `kernels` option. Throws `BACKEND_UNAVAILABLE` if no library works. */
export function nativeKernels(options: NativeOptions = {}): CustomKernels {
  checkOptionKeys(options, ['library'], 'nativeKernels')
  const { library } = options
  if (library !== undefined && (typeof library !== 'string' || library === '' || library.includes('\0'))) {
    throw invalidArgument('library', "'openblas', 'mkl', 'accelerate' or the path of a shared library", library)
  }
  const addon = loadKoffi()
  const refusals: string[] = []
  for (const file of placesOf(library)) {
    try {
      const kernels = byFile.get(file) ?? open(addon, file)
      byFile.set(file, kernels)
      return kernels
    } catch (error) {
      if (!(error instanceof ChollaError)) throw error
      refusals.push(`  ${error.message}`)
    }
  }
  const lines = ['No usable BLAS library was found.', adviceFor(library), 'These were tried:', ...refusals]
  throw new ChollaError('BACKEND_UNAVAILABLE', lines.join('\n'))
}

interface Addon {
  readonly koffi: Koffi
  readonly path: string
}

/** On first use, so that importing this package costs nothing, and so that a bundler leaves the addon alone. */
function loadKoffi(): Addon {
  try {
    const require = createRequire(import.meta.url)
    const path = require.resolve('koffi')
    return { koffi: require(path), path }
  } catch (cause) {
    const advice = 'Install it with its optional dependencies (npm install koffi); a bundle needs it beside itself'
    throw new ChollaError('BACKEND_UNAVAILABLE', `Native kernels cannot load the koffi package. ${advice}`, { cause })
  }
}

function open({ koffi, path }: Addon, file: string): CustomKernels {
  const library = new Library(koffi, file)
  const name = `native (${library.description})`
  const kernels: CustomKernels = { name, create: (base) => createKernels(library, base) }
  // Not enumerable: a set that is spread from this one must not send its helpers here.
  if (library.isReentrant) Object.defineProperty(kernels, 'module', { value: workerModule(path, file, name) })
  kernelSet('float64', kernels) // A library that computes wrongly is refused here, while there are others to try.
  return kernels
}

/** The whole module is in its URL, so it needs no file that a bundler could lose. */
function workerModule(koffiPath: string, file: string, name: string): string {
  const [koffi, library, title] = [koffiPath, file, name].map((text) => JSON.stringify(text))
  const source = `import { createRequire } from 'node:module'
    const module = {};
    ${workerScript}
    export default module.exports.workerKernels(() => createRequire(${koffi})(${koffi}), ${library}, ${title})`
  return `data:text/javascript;base64,${Buffer.from(source).toString('base64')}`
}
