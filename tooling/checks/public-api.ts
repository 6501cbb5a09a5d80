/** Reads what users can name, and every type that those names lead to, from built declarations. */
import ts from 'typescript'

export interface Declaration {
  readonly name: string
  readonly file: string
  /** Without comments. */
  readonly text: string
  readonly isExported: boolean
  readonly hasComment: boolean
}

export interface PublicApi {
  /** For each entry point, the names that it exports. */
  readonly names: readonly (readonly string[])[]
  readonly declarations: readonly Declaration[]
}

const OPTIONS: ts.CompilerOptions = { module: ts.ModuleKind.NodeNext, target: ts.ScriptTarget.ES2022, types: [] }

export function publicApiOf(entryPoints: readonly string[]): PublicApi {
  const program = ts.createProgram(entryPoints, OPTIONS)
  const checker = program.getTypeChecker()
  const printer = ts.createPrinter({ removeComments: true })
  const resolved = (symbol: ts.Symbol): ts.Symbol =>
    symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol

  const exports = entryPoints.map((file) => {
    const source = program.getSourceFile(file)
    const module = source && checker.getSymbolAtLocation(source)
    if (!module) throw new Error(`${file} is missing. Run npm run build`)
    return checker.getExportsOfModule(module)
  })
  const exported = new Set(exports.flat().map(resolved))
  const reached = new Set(exported)
  const follow = (node: ts.Node): void => {
    const symbol = ts.isIdentifier(node) && checker.getSymbolAtLocation(node)
    if (symbol) reached.add(resolved(symbol))
    ts.forEachChild(node, follow)
  }

  const declarations: Declaration[] = []
  for (const symbol of reached) {
    const nodes = ownStatements(symbol)
    if (nodes.length === 0) continue
    nodes.forEach(follow)
    const source = nodes[0].getSourceFile()
    const texts = nodes.map((node) => printer.printNode(ts.EmitHint.Unspecified, node, source))
    declarations.push({
      name: symbol.name,
      file: source.fileName,
      text: texts.join('\n').replace(/^(export )?(declare )?/gm, ''),
      isExported: exported.has(symbol),
      hasComment: symbol.getDocumentationComment(checker).length > 0,
    })
  }
  const label = (symbol: ts.Symbol): string =>
    resolved(symbol).flags & ts.SymbolFlags.Value ? symbol.name : `type ${symbol.name}`
  return { names: exports.map((symbols) => symbols.map(label).sort()), declarations }
}

/** Those at the top level of our own files. */
function ownStatements({ declarations = [] }: ts.Symbol): ts.Node[] {
  return declarations
    .map((node) => (ts.isVariableDeclaration(node) ? node.parent.parent : node))
    .filter(({ parent }) => parent && ts.isSourceFile(parent) && !parent.fileName.includes('/node_modules/'))
}
