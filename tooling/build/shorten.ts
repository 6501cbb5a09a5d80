import { transform } from 'esbuild'

/** A direct `eval` could see the names in its scope, so esbuild keeps them. */
const KEEPS_NAMES = 'eval();'

/** The code without white space and with short local names. Those at the top level stay, for stack traces. */
export async function shortened(code: string, lineLimit?: number): Promise<string> {
  const options = { minifyWhitespace: true, minifyIdentifiers: true, lineLimit }
  return (await transform(KEEPS_NAMES + code, options)).code.replace(KEEPS_NAMES, '')
}
