import type { Suite } from '../harness/suite.ts'
import { accuracy } from './accuracy.ts'
import { algebra } from './algebra.ts'
import { asyncSuite } from './async.ts'
import { dense } from './dense.ts'
import { denseLarge } from './dense-large.ts'
import { denseNpm } from './dense-npm.ts'
import { dissection } from './dissection.ts'
import { factorUses } from './factor-uses.ts'
import { family } from './family.ts'
import { growth } from './growth.ts'
import { huge } from './huge.ts'
import { indefinite } from './indefinite.ts'
import { leastSquares } from './least-squares.ts'
import { lp } from './lp.ts'
import { lpDirections } from './lp-directions.ts'
import { memory } from './memory.ts'
import { mixed } from './mixed.ts'
import { mpi } from './mpi.ts'
import { mpiModel } from './mpi-model.ts'
import { ordering } from './ordering.ts'
import { outOfCore } from './out-of-core.ts'
import { overhead } from './overhead.ts'
import { pivoting } from './pivoting.ts'
import { rankSuite } from './rank.ts'
import { reading } from './reading.ts'
import { readingLarge } from './reading-large.ts'
import { scalingSuite } from './scaling.ts'
import { sparse, sparseAmd, sparseOwn } from './sparse.ts'
import { sparseNpm } from './sparse-npm.ts'
import { startUp } from './start-up.ts'
import { threads } from './threads.ts'
import { unsymmetric } from './unsymmetric.ts'

export const SUITES: readonly Suite[] = [
  dense,
  denseLarge,
  denseNpm,
  family,
  rankSuite,
  sparse,
  sparseOwn,
  sparseAmd,
  sparseNpm,
  threads,
  memory,
  reading,
  startUp,
  indefinite,
  unsymmetric,
  leastSquares,
  pivoting,
  mixed,
  factorUses,
  lp,
  lpDirections,
  ordering,
  dissection,
  growth,
  algebra,
  scalingSuite,
  accuracy,
  overhead,
  huge,
  outOfCore,
  readingLarge,
  asyncSuite,
  mpi,
  mpiModel,
]
