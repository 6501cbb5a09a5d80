// Runs the modules named on the command line in turn, each in its own folder, and writes what each did beside it.
import { writeFileSync } from 'node:fs'
import { dirname } from 'node:path'
import { pathToFileURL } from 'node:url'
import { format } from 'node:util'

for (const file of process.argv.slice(2)) {
  const outcome = { printedByLine: {} }
  console.log = (...values) => {
    const line = /example\.mjs:(\d+)/.exec(new Error().stack)?.[1]
    outcome.printedByLine[line] = `${outcome.printedByLine[line] ?? ''} ${format(...values)}`
  }
  process.chdir(dirname(file))
  await import(pathToFileURL(file).href).catch((error) => {
    outcome.error = error?.stack ?? String(error)
  })
  writeFileSync(`${file}.json`, JSON.stringify(outcome))
}
