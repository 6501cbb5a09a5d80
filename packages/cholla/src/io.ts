export { formatMatrix, type MatrixSource, parseMatrix, type ReadOptions, type WriteOptions } from '@cholla/io'
