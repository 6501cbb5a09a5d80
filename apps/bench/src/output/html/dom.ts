/** The page is built as a DOM, in which a string can only become a text node. So no name is ever read as markup. */
import { parseHTML } from 'linkedom'
import { printable } from '../format.ts'

export const document: Document = parseHTML('<html></html>').document

/** What is false or undefined is left out. */
export type Child = Node | string | false | undefined

/** An element. `selector` is its tag with any classes, as in `td.number`. */
export function element(selector: string, ...children: Child[]): HTMLElement {
  const [tag, ...classes] = selector.split('.')
  const node = document.createElement(tag)
  if (classes.length > 0) node.className = classes.join(' ')
  for (const child of children) if (child) node.append(typeof child === 'string' ? printable(child) : child)
  return node
}

export function withAttributes(node: HTMLElement, attributes: Record<string, string>): HTMLElement {
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value)
  return node
}

/** Lets what is wider than the screen scroll by itself, from the keyboard too. */
export function scrolling(child: Node): HTMLElement {
  return withAttributes(element('div.scrolling', child), { tabindex: '0' })
}
