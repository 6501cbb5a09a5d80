/** Helpers join a run only once they are up, so a test of threads repeats its work until they have. */
export function repeatUntilShared(work: () => number, threads: number, repeats: number): void {
  const deadline = Date.now() + 60_000
  for (let shared = 0; shared < repeats; ) {
    if (work() >= Math.min(threads, 2)) shared++
    else if (Date.now() > deadline) throw new Error('No helper thread took part in a minute')
  }
}
