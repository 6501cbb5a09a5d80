declare module 'cholesky-solve' {
  /** Factors the matrix with these entries on and above its diagonal, and gives a function that solves with it. */
  function prepare(entries: [row: number, col: number, value: number][], n: number): (b: number[]) => number[]
  const library: { prepare: typeof prepare }
  export default library
}
