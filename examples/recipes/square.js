// Bilinear finite elements on the unit square, whose edge is held at zero.
import { sparseBuilder } from 'cholla'

const STIFFNESS = [4, -1, -2, -1, -1, 4, -1, -2, -2, -1, 4, -1, -1, -2, -1, 4].map((entry) => entry / 6)
const MASS = [4, 2, 1, 2, 2, 4, 2, 1, 1, 2, 4, 2, 2, 1, 2, 4].map((entry) => entry / 36)

export function squareMesh(cells) {
  const inner = cells - 1
  const order = inner ** 2
  // The builder leaves out the index −1.
  const node = (i, j) => (i % cells === 0 || j % cells === 0 ? -1 : i - 1 + (j - 1) * inner)
  const points = Array.from({ length: order }, (_, k) => [
    ((k % inner) + 1) / cells,
    (Math.floor(k / inner) + 1) / cells,
  ])

  /** Adds `stiffness` K + `mass` M to a builder, by default a new one. */
  function assemble(
    { stiffness = 0, mass = 0 },
    builder = sparseBuilder({ rows: order, cols: order, symmetry: 'symmetric' }),
  ) {
    const element = STIFFNESS.map((entry, k) => stiffness * entry + (mass * MASS[k]) / cells ** 2)
    for (let j = 0; j < cells; j++) {
      for (let i = 0; i < cells; i++)
        builder.addElement([node(i, j), node(i + 1, j), node(i + 1, j + 1), node(i, j + 1)], element)
    }
    return builder
  }
  return { points, assemble }
}
