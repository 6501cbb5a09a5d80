/** The build compiles this folder once for each dtype, with these two definitions replaced. */
export type Real = f64
export const COMPLEX = false
