/**
 * Turns the portable subset of TypeScript (see docs/architecture.md) into one file of AssemblyScript, which is nearly
 * the same language. What is not rewritten here is copied, and what AssemblyScript lacks fails to compile there.
 */
import ts from 'typescript'
import { fieldsOf, interfaceOf, unsupported } from './shapes.ts'

const Kind = ts.SyntaxKind

/** Names that stand for something in AssemblyScript or in the runtime. */
const BUILT_IN: Record<string, string> = {
  number: 'i32',
  Real: 'f64',
  Int32Array: 'Indices',
  Float64Array: 'Reals',
  Arena: 'Arena',
  'Math.min': 'min',
  'Math.max': 'max',
  'Math.imul': 'mul<i32>',
  'Math.clz32': 'clz<i32>',
}

export class Translator {
  /** The translated declarations, each after those that it uses. */
  readonly output: string[] = []
  readonly #checker: ts.TypeChecker
  readonly #names = new Map<ts.Node, string>()
  #temporaries = 0

  constructor(checker: ts.TypeChecker) {
    this.#checker = checker
  }

  /** Translates a top-level declaration of any file, with all that it uses, and gives it a name of its own. */
  include(declaration: ts.NamedDeclaration): string {
    const known = this.#names.get(declaration)
    if (known) return known
    const name = `${declaration.name?.getText()}$${this.#names.size}`
    this.#names.set(declaration, name)
    if (ts.isInterfaceDeclaration(declaration)) this.output.push(this.#record(declaration, name))
    else if (ts.isVariableDeclaration(declaration)) this.output.push(`const ${this.#copy(declaration)}`)
    else this.output.push(`${ts.isClassDeclaration(declaration) ? '@unmanaged ' : ''}${this.#copy(declaration)}`)
    return name
  }

  #text(node: ts.Node): string {
    const source = node.getText()
    if (Object.hasOwn(BUILT_IN, source)) return BUILT_IN[source]
    if (node.kind === Kind.ExportKeyword || node.kind === Kind.ReadonlyKeyword) return ''
    if (ts.isIdentifier(node)) return this.#reference(node, this.#checker.getSymbolAtLocation(node))
    if (this.#isIndexEntry(node)) return `i32.load(${this.#address(node)})`
    if (ts.isBinaryExpression(node)) return this.#binary(node)
    if (ts.isPrefixUnaryExpression(node) || ts.isPostfixUnaryExpression(node)) return this.#unary(node)
    if (ts.isObjectLiteralExpression(node)) return this.#literal(node)
    if (ts.isObjectBindingPattern(node) && ts.isParameter(node.parent)) return `$parameter${node.pos}`
    if (ts.isVariableDeclaration(node) && ts.isObjectBindingPattern(node.name) && node.initializer) {
      return this.#bindings(node.name, this.#text(node.initializer))
    }
    if (ts.isBlock(node) && ts.isFunctionLike(node.parent)) return this.#body(node, node.parent)
    // A line that starts with a bracket must not continue the one before.
    return ts.isExpressionStatement(node) || ts.isVariableStatement(node) ? `${this.#copy(node)};` : this.#copy(node)
  }

  #copy(node: ts.Node): string {
    const { text } = node.getSourceFile()
    let result = ''
    let from = node.getStart()
    node.forEachChild((child) => {
      result += text.slice(from, child.getStart()) + this.#text(child)
      from = child.end
    })
    return result + text.slice(from, node.end)
  }

  #reference(node: ts.Identifier, symbol: ts.Symbol | undefined): string {
    const target = symbol && symbol.flags & ts.SymbolFlags.Alias ? this.#checker.getAliasedSymbol(symbol) : symbol
    const declaration = target?.declarations?.[0]
    if (!declaration || declaration.getSourceFile().isDeclarationFile) return node.text
    const statement = ts.isVariableDeclaration(declaration) ? declaration.parent.parent : declaration
    return ts.isSourceFile(statement.parent) ? this.include(declaration) : node.text
  }

  #isIndexEntry(node: ts.Node): node is ts.ElementAccessExpression {
    if (!ts.isElementAccessExpression(node)) return false
    return this.#checker.getTypeAtLocation(node.expression).getSymbol()?.name === 'Int32Array'
  }

  /** A constant added to the index is kept apart, so that it becomes the offset of the instruction. */
  #address({ expression, argumentExpression: index }: ts.ElementAccessExpression): string {
    const isSum = ts.isBinaryExpression(index) && index.operatorToken.kind === Kind.PlusToken
    const added = isSum ? this.#checker.getTypeAtLocation(index.right) : undefined
    if (!isSum || !added?.isNumberLiteral()) return `$at(${this.#text(expression)}, ${this.#text(index)})`
    return `$at(${this.#text(expression)}, ${this.#text(index.left)}) + ${Int32Array.BYTES_PER_ELEMENT * added.value}`
  }

  /** Division is always real, as in JavaScript, and `| 0` leads back to integers. */
  #binary(node: ts.BinaryExpression): string {
    const { left, right } = node
    const operator = node.operatorToken.getText()
    if (operator === '/') return `(f64(${this.#text(left)}) / f64(${this.#text(right)}))`
    if (operator === '|' && right.getText() === '0') return `i32(${this.#text(left)})`
    const { kind } = node.operatorToken
    const isAssignment = kind >= Kind.FirstAssignment && kind <= Kind.LastAssignment
    if (!isAssignment || !this.#isIndexEntry(left)) return this.#copy(node)
    if (operator === '=') return `$put(${this.#address(left)}, ${this.#text(right)})`
    if (operator !== '+=' && operator !== '-=') throw unsupported(node, `${operator} on an entry of an array`)
    return `$increase(${this.#address(left)}, ${operator[0]}(${this.#text(right)}))`
  }

  #unary(node: ts.PrefixUnaryExpression | ts.PostfixUnaryExpression): string {
    const step = node.operator === Kind.PlusPlusToken ? 1 : node.operator === Kind.MinusMinusToken ? -1 : 0
    if (step === 0 || !this.#isIndexEntry(node.operand)) return this.#copy(node)
    const after = `$increase(${this.#address(node.operand)}, ${step})`
    return ts.isPrefixUnaryExpression(node) ? after : `(${after} - ${step})`
  }

  /** `{ a, b: c }` of `value` becomes `t = value, a = t.a, c = t.b`. */
  #bindings(pattern: ts.ObjectBindingPattern, value: string): string {
    const whole = `$${this.#temporaries++}`
    const parts = pattern.elements.map(({ name, propertyName = name }) => {
      const field = `${whole}.${propertyName.getText()}`
      return ts.isObjectBindingPattern(name) ? this.#bindings(name, field) : `${name.getText()} = ${field}`
    })
    return [`${whole} = ${value}`, ...parts].join(', ')
  }

  #body(block: ts.Block, { parameters }: ts.SignatureDeclaration): string {
    const patterns = parameters.map(({ name }) => name).filter(ts.isObjectBindingPattern)
    const prologue = patterns.map((pattern) => `let ${this.#bindings(pattern, this.#text(pattern))};`)
    return `{${prologue.join('')}${this.#copy(block).slice(1)}`
  }

  /** An interface becomes a class, with a function that stands for its literals. */
  #record(declaration: ts.InterfaceDeclaration, name: string): string {
    const fields = fieldsOf(declaration, this.#checker)
    const typed = fields.map((field) => `${field.name.getText()}: ${this.#text(field.type)}`)
    const own = typed.slice(fields.length - declaration.members.length)
    const base = declaration.heritageClauses ? this.#copy(declaration.heritageClauses[0]) : ''
    const stores = fields.map((field) => `$.${field.name.getText()} = ${field.name.getText()};`)
    return `@unmanaged class ${name} ${base} { ${own.join('; ')} }
      function make${name}(${typed.join(', ')}): ${name} {
        const $ = changetype<${name}>(__alloc(offsetof<${name}>())); ${stores.join(' ')} return $
      }`
  }

  #literal(node: ts.ObjectLiteralExpression): string {
    const declaration = interfaceOf(this.#checker.getContextualType(node))
    if (!declaration) throw unsupported(node, 'an object without a declared interface')
    const names = fieldsOf(declaration, this.#checker).map((field) => field.name.getText())
    if (node.properties.map((property) => property.name?.getText()).join() !== names.join()) {
      throw unsupported(node, `fields other than ${names.join(', ')}, in that order`)
    }
    const values = node.properties.map((property) =>
      ts.isPropertyAssignment(property)
        ? this.#text(property.initializer)
        : this.#reference(property.name as ts.Identifier, this.#checker.getShorthandAssignmentValueSymbol(property)),
    )
    return `make${this.include(declaration)}(${values.join(', ')})`
  }
}
