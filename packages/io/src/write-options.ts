import type { Delimiter } from './read-options.ts'

/** How to write a matrix file. */
export interface WriteOptions {
  /** By default `'matrix-market'`. `writeMatrix` goes by the ending of its path. */
  format?: 'matrix-market' | 'rutherford-boeing' | 'harwell-boeing' | 'table'
  /** Text for the head of the file: comment lines, or the 72 characters of a Boeing file's title. */
  comment?: string
  /** By default it follows the dtype. `'integer'` needs whole values, and `'pattern'` drops those of a sparse matrix. */
  field?: 'real' | 'integer' | 'complex' | 'pattern'
  /** By default that of a sparse matrix, and `'general'` for a dense one. The entries must have it exactly. */
  symmetry?: 'general' | 'symmetric' | 'skew-symmetric' | 'hermitian'
  /** For a table. By default a comma. */
  delimiter?: Delimiter
}
