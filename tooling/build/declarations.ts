/** Type declarations, file by file. `isolatedDeclarations` lets this skip the type checker, which is ten times faster. */
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import ts from 'typescript'

export function writeDeclarations(sourceFolder: string, outputFolder: string): void {
  for (const file of readdirSync(sourceFolder, { recursive: true, encoding: 'utf8' })) {
    if (!file.endsWith('.ts')) continue
    const source = readFileSync(join(sourceFolder, file), 'utf8')
    const { outputText, diagnostics = [] } = ts.transpileDeclaration(source, { fileName: file })
    if (diagnostics.length > 0)
      throw new Error(`${file}: ${ts.flattenDiagnosticMessageText(diagnostics[0].messageText, '\n')}`)
    const output = join(outputFolder, file.replace(/\.ts$/, '.d.ts'))
    mkdirSync(dirname(output), { recursive: true })
    writeFileSync(output, outputText.replace(/(['"]\.[^'"]*)\.ts(['"])/g, '$1.js$2'))
  }
}
