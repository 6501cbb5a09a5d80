export { checkReplacement, checkTolerance } from '../arguments.ts'
