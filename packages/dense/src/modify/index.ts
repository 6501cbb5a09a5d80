export { choleskyDowndate, choleskyInsert, choleskyRemove, choleskyUpdate } from './in-place.ts'
