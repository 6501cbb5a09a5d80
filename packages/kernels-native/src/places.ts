/** Where the libraries are on each platform, and how to get one. */
import { basename, join, resolve } from 'node:path'

type Places = Readonly<Record<'accelerate' | 'openblas' | 'mkl', readonly string[]>>

interface Platform {
  /** In the order of the search. A bare file name is found by the system's loader. */
  readonly places: Places
  /** Where an active conda environment or oneAPI installation keeps its libraries. */
  readonly folders: readonly [variable: string, folder: string][]
  readonly advice: string
}

const ACCELERATE = '/System/Library/Frameworks/Accelerate.framework/Accelerate'
const UNIX_FOLDERS: Platform['folders'] = [
  ['CONDA_PREFIX', 'lib'],
  ['MKLROOT', 'lib'],
  ['MKLROOT', 'lib/intel64'],
]

const LINUX: Platform = {
  places: {
    // Fedora's threaded build has a name of its own.
    openblas: ['libopenblasp.so.0', 'libopenblas.so.0', 'libopenblas.so.3', 'libopenblas.so', 'libopenblas64.so.0'],
    mkl: ['libmkl_rt.so.3', 'libmkl_rt.so.2', 'libmkl_rt.so'],
    accelerate: [],
  },
  folders: UNIX_FOLDERS,
  advice:
    'Install OpenBLAS: `apt install libopenblas0` (Debian, Ubuntu), `dnf install openblas-threads` (Fedora), ' +
    '`apk add openblas` (Alpine), `pacman -S openblas` (Arch) or `pkg install openblas` (FreeBSD)',
}

const MACOS: Platform = {
  places: {
    accelerate: [ACCELERATE],
    openblas: [
      '/opt/homebrew/opt/openblas/lib/libopenblas.dylib',
      '/usr/local/opt/openblas/lib/libopenblas.dylib',
      'libopenblas.dylib',
    ],
    mkl: ['libmkl_rt.2.dylib', 'libmkl_rt.dylib'],
  },
  folders: UNIX_FOLDERS,
  advice: 'Accelerate comes with macOS, and OpenBLAS with `brew install openblas`',
}

const WINDOWS: Platform = {
  places: {
    openblas: ['libopenblas.dll', 'openblas.dll'],
    mkl: ['mkl_rt.3.dll', 'mkl_rt.2.dll', 'mkl_rt.dll'],
    accelerate: [],
  },
  folders: [
    ['CONDA_PREFIX', 'Library/bin'],
    ['MKLROOT', 'bin'],
  ],
  advice: 'Install OpenBLAS with `conda install -c conda-forge openblas`, or put the folder of libopenblas.dll on PATH',
}

const platformOf = (name: string): Platform => (name === 'darwin' ? MACOS : name === 'win32' ? WINDOWS : LINUX)
const isBare = (file: string): boolean => basename(file) === file

/** The files to try for the `library` option. Paths are absolute, so that workers open the same file. */
export function placesOf(library: string | undefined, platform: string = process.platform): string[] {
  const { places, folders } = platformOf(platform)
  if (library !== undefined && !Object.hasOwn(places, library)) return [isBare(library) ? library : resolve(library)]
  const roots = folders.flatMap(([variable, folder]) => {
    const root = process.env[variable]
    return root ? [resolve(root, folder)] : []
  })
  const files = library === undefined ? Object.values(places).flat() : places[library as keyof Places]
  if (files.length === 0) return [ACCELERATE]
  return files.flatMap((file) => (isBare(file) ? [file, ...roots.map((root) => join(root, file))] : [file]))
}

/** What to do when the `library` option has found nothing. */
export function adviceFor(library: string | undefined): string {
  if (library === undefined || library === 'openblas') return installAdvice()
  if (library === 'mkl') return 'Install MKL with `conda install -c conda-forge mkl`, or set MKLROOT to where it is.'
  const remedy = library === 'accelerate' ? 'Accelerate exists only on macOS' : 'Check the path'
  return `${remedy}, or name no library, so that the usual places are searched.`
}

export function installAdvice(platform: string = process.platform): string {
  return `${platformOf(platform).advice}. For a library elsewhere, give its path as \`library\`.`
}
