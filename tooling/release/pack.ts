/** `npm run pack [-- names]`: fills artifacts/ with the tarballs of every package, or of those named and all they need. */
import { execSync } from 'node:child_process'
import { cpSync, mkdirSync, mkdtempSync, readdirSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { stage } from './stage.ts'
import { type Package, ROOT, releasedPackages, withDependencies } from './workspace.ts'

const ARTIFACTS = join(ROOT, 'artifacts')

function pack(chosen: Package[], packages: Package[]): void {
  const staging = mkdtempSync(join(tmpdir(), 'cholla-pack-'))
  try {
    for (const [k, one] of chosen.entries()) stage(one, packages, join(staging, `${k}`))
    const folders = chosen.map((_, k) => `./${k}`).join(' ')
    execSync(`npm pack --loglevel=error ${folders}`, { cwd: staging, stdio: ['ignore', 'ignore', 'inherit'] })
    mkdirSync(ARTIFACTS, { recursive: true })
    for (const tarball of tarballsIn(ARTIFACTS)) rmSync(join(ARTIFACTS, tarball))
    for (const tarball of tarballsIn(staging)) {
      cpSync(join(staging, tarball), join(ARTIFACTS, tarball))
      console.log(join('artifacts', tarball))
    }
  } finally {
    rmSync(staging, { recursive: true })
  }
}

function tarballsIn(folder: string): string[] {
  return readdirSync(folder).filter((file) => file.endsWith('.tgz'))
}

const packages = releasedPackages()
const known = packages.map(({ manifest }) => manifest.name)
const names = process.argv.slice(2)
const unknown = names.find((name) => !known.includes(name))
if (unknown === undefined) pack(names.length > 0 ? withDependencies(names, packages) : packages, packages)
else {
  console.error(`There is no package '${unknown}'. The packages are ${known.join(', ')}`)
  process.exitCode = 2
}
