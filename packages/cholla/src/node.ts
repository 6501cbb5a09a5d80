export { type ReadOptions, readMatrix, type WriteOptions, writeMatrix } from '@cholla/io/node'
