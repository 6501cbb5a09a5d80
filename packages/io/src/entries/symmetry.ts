export const SYMMETRIES = ['general', 'symmetric', 'skew-symmetric', 'hermitian'] as const

export type FileSymmetry = (typeof SYMMETRIES)[number]

/** Whether a file lists entry (i, j), as opposed to implying it. */
export function isListed(symmetry: FileSymmetry, i: number, j: number): boolean {
  return symmetry === 'general' || (symmetry === 'skew-symmetric' ? i > j : i >= j)
}

/** The factors that take the real and imaginary parts of entry (i, j) to those of entry (j, i). */
export function mirrorSigns(symmetry: FileSymmetry): [re: number, im: number] {
  return [symmetry === 'skew-symmetric' ? -1 : 1, symmetry === 'symmetric' ? 1 : -1]
}
