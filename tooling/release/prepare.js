// The root's `prepare` script, which npm runs in its temporary clone when it installs Cholla from git. It is plain
// JavaScript since the install that it starts replaces the tools in node_modules.
import { execSync } from 'node:child_process'
import { basename } from 'node:path'

const { npm_execpath: packageManager = '' } = process.env

// pnpm runs this script too, at the end of every install in the workspace, including the one that is started here.
if (!basename(packageManager).startsWith('pnpm')) {
  // npm hands down the flags of the user's install. These would make pnpm skip the tools or fetch those of every system.
  const isHandedDown = (name) => /^(NODE_ENV|npm_config_(force|global|omit|only|production))$/i.test(name)
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !isHandedDown(name)))
  execSync('npm run build && tsx tooling/release/assemble.ts', { env, stdio: 'inherit' })
}
