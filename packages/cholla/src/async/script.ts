/** A module of its own, which is loaded only by the first async call. */
import text from '../worker.ts?bundled'

export const script: string = text
