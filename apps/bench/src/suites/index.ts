import type { Suite } from '../harness/suite.ts'
import { accuracy } from './accuracy.ts'
import { dense } from './dense.ts'
import { dissection } from './dissection.ts'
import { family } from './family.ts'
import { growth } from './growth.ts'
import { indefinite } from './indefinite.ts'
import { mixed } from './mixed.ts'
import { ordering } from './ordering.ts'
import { overhead } from './overhead.ts'
import { pivoting } from './pivoting.ts'
import { rankSuite } from './rank.ts'
import { scalingSuite } from './scaling.ts'
import { sparse, sparseAmd } from './sparse.ts'

export const SUITES: readonly Suite[] = [
  dense,
  family,
  rankSuite,
  sparse,
  sparseAmd,
  indefinite,
  pivoting,
  mixed,
  ordering,
  dissection,
  growth,
  scalingSuite,
  accuracy,
  overhead,
]
