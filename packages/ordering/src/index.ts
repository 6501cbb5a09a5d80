export { amd } from './amd/amd.ts'
