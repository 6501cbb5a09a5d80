/** The script of the page in which the trials run. */
import { TRIALS } from './trials.ts'

Object.assign(globalThis, { TRIALS })
