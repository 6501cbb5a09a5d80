/** How the values of portable code lie in WebAssembly's memory, for the code that passes them in and out. */
import ts from 'typescript'

/** An object is its fields in order, each on a multiple of its own size. */
export type Shape = 'void' | 'int' | 'real' | 'boolean' | 'indices' | 'arena' | { [field: string]: Shape }

type Field = ts.PropertySignature & { type: ts.TypeNode }

const NAMED: Record<string, Shape> = { Real: 'real', Int32Array: 'indices', Arena: 'arena' }

export function unsupported(node: ts.Node, what: string): Error {
  const file = node.getSourceFile()
  const { line } = file.getLineAndCharacterOfPosition(node.getStart())
  return new Error(`${file.fileName}:${line + 1}: portable code cannot have ${what}`)
}

/** The interface that a type is, if it is one. */
export function interfaceOf(type: ts.Type | undefined): ts.InterfaceDeclaration | undefined {
  return type?.getSymbol()?.declarations?.find(ts.isInterfaceDeclaration)
}

/** Inherited fields come first. */
export function fieldsOf(declaration: ts.InterfaceDeclaration, checker: ts.TypeChecker): Field[] {
  const base = declaration.heritageClauses?.[0].types[0]
  const parent = base && interfaceOf(checker.getTypeAtLocation(base))
  return [...(parent ? fieldsOf(parent, checker) : []), ...(declaration.members as readonly ts.Node[] as Field[])]
}

export function shapeOf(node: ts.TypeNode, checker: ts.TypeChecker): Shape {
  const type = checker.getTypeFromTypeNode(node)
  if (node.getText() in NAMED) return NAMED[node.getText()]
  if (type.flags & ts.TypeFlags.Void) return 'void'
  if (type.flags & ts.TypeFlags.Boolean) return 'boolean'
  if (type.flags & (ts.TypeFlags.NumberLike | ts.TypeFlags.EnumLike)) return 'int'
  const declaration = interfaceOf(type)
  if (!declaration) throw unsupported(node, `${node.getText()} in the signature of an export`)
  const fields = fieldsOf(declaration, checker)
  return Object.fromEntries(fields.map((field) => [field.name.getText(), shapeOf(field.type, checker)]))
}
