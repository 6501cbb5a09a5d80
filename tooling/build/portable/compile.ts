/** Compiles the functions that a package's `src/steps.ts` exports to WebAssembly, in `src/generated/steps.ts`. */
import { mkdirSync, writeFileSync } from 'node:fs'
import asc from 'assemblyscript/asc'
import ts from 'typescript'
import { SOURCE_CONDITION } from '../bundled-text.ts'
import { RUNTIME } from './runtime.ts'
import { type Shape, shapeOf, unsupported } from './shapes.ts'
import { Translator } from './translate.ts'

const ENTRY = 'src/steps.ts'

const FLAGS = [
  ['-O3', '--noAssert'],
  ['--enable', 'simd'],
  ['--runtime', './none', '--use', 'abort='],
  ['--importMemory', '--noExportMemory'],
].flat()

/** `--names` keeps the names of functions for a profiler. */
const NAMES = process.argv.includes('--names') ? ['--debug'] : []

function exportedFunctions(program: ts.Program): ts.FunctionDeclaration[] {
  const checker = program.getTypeChecker()
  const file = program.getSourceFile(ENTRY)
  const entry = file && checker.getSymbolAtLocation(file)
  if (!entry) throw new Error(`${ENTRY} is missing, or exports nothing`)
  const declarations = checker.getExportsOfModule(entry).flatMap((name) => checker.getAliasedSymbol(name).declarations)
  return declarations.filter((declaration) => declaration !== undefined && ts.isFunctionDeclaration(declaration))
}

/** The shape of the result, and then of each parameter. */
function signatureOf(declaration: ts.FunctionDeclaration, checker: ts.TypeChecker): Shape[] {
  return [declaration, ...declaration.parameters].map((node) => {
    if (!node.type) throw unsupported(node, 'an export without declared types')
    return shapeOf(node.type, checker)
  })
}

async function compile(source: string): Promise<string> {
  const files: Record<string, string> = { 'steps.ts': source, 'none.ts': '' }
  let binary = ''
  let text = ''
  const { error } = await asc.main(['steps.ts', '-o', 'steps.wasm', '-t', 'steps.wat', ...FLAGS, ...NAMES], {
    stderr: process.stderr,
    readFile: (name) => files[name.replace('./', '')] ?? null,
    writeFile(name, contents): void {
      if (name.endsWith('.wat')) text = String(contents)
      if (name.endsWith('.wasm')) binary = Buffer.from(contents).toString('base64')
    },
  })
  if (error) throw error
  if (text.includes('(data ')) throw new Error('Portable code cannot have static data, which would overwrite the arena')
  return binary
}

const program = ts.createProgram([ENTRY], {
  strict: true,
  lib: ['lib.es2023.d.ts'],
  types: [],
  module: ts.ModuleKind.ESNext,
  moduleResolution: ts.ModuleResolutionKind.Bundler,
  customConditions: [SOURCE_CONDITION],
})
const checker = program.getTypeChecker()
const translator = new Translator(checker)
const signatures: Record<string, Shape[]> = {}
const exports = exportedFunctions(program).map((declaration) => {
  const name = String(declaration.name?.text)
  signatures[name] = signatureOf(declaration, checker)
  return `export { ${translator.include(declaration)} as ${name} }`
})
const binary = await compile([RUNTIME, ...translator.output, ...exports].join('\n'))
mkdirSync('src/generated', { recursive: true })
writeFileSync(
  'src/generated/steps.ts',
  `export const STEPS: { binary: string; signatures: string } = {
  binary: '${binary}',
  signatures: '${JSON.stringify(signatures)}',
}\n`,
)
