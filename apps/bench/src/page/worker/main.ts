/** The script of a worker that does one job for the page. */
import { ChollaError } from 'cholla'
import { type Assignment, JOBS, type Reply } from './jobs.ts'

const reply = (message: Reply): void => postMessage(message)

addEventListener('message', async ({ data: { name, input } }: MessageEvent<Assignment>) => {
  try {
    reply({ result: await JOBS[name](input, (progress) => reply({ progress })) })
  } catch (error) {
    const { message, code } = error instanceof ChollaError ? error : { message: String(error), code: undefined }
    reply({ failure: { message, code } })
  }
})
