/**
 * What translated code stands on, in AssemblyScript: index arrays, and the arena that holds them and all objects.
 * It mirrors `Arena` in @cholla/ordering, which reads and writes the same memory.
 */
export const RUNTIME = `
/** An Int32Array is the address of its first entry. The word before holds its length. */
@unmanaged class Indices {
  @inline get length(): i32 { return load<i32>(changetype<usize>(this) - 4) }
  fill(value: i32): Indices {
    const vector = i32x4.splat(value)
    let k = 0
    for (const end = this.length - 3; k < end; k += 4) v128.store($at(this, k), vector)
    for (; k < this.length; k++) store<i32>($at(this, k), value)
    return this
  }
  @inline set(source: Indices): void { memory.copy($at(this, 0), $at(source, 0), usize(source.length) << 2) }
}

/** A Float64Array, which stays inside the step that takes it. */
@unmanaged class Reals {
  @inline @operator('[]') get(index: i32): f64 { return load<f64>(changetype<usize>(this) + (usize(index) << 3)) }
  @inline @operator('[]=') set(index: i32, value: f64): void {
    store<f64>(changetype<usize>(this) + (usize(index) << 3), value)
  }
}

@inline function $at(array: Indices, index: i32): usize { return changetype<usize>(array) + (usize(index) << 2) }
@inline function $put(address: usize, value: i32): i32 { store<i32>(address, value); return value }
@inline function $increase(address: usize, amount: i32): i32 { return $put(address, load<i32>(address) + amount) }

/** The one arena of a memory lies just above the low kibibyte, which the optimizer takes to be unused. */
@unmanaged class Arena {
  used: i32
  limit: i32
  peak: i32
  take(length: i32): Indices {
    const first = (this.used + 8) & ~7
    if (u32(length) > u32(max(0, this.limit - first))) {
      this.limit = 0
      unreachable()
    }
    store<i32>((usize(first) << 2) - 4, length)
    this.used = first + length
    this.peak = max(this.peak, this.used)
    return changetype<Indices>(usize(first) << 2)
  }
  zeroReals(length: i32): Reals { return changetype<Reals>(this.take(2 * length).fill(0)) }
}

/** Objects are small, and may use the room that is kept free beyond the limit. */
@global function __alloc(bytes: usize): usize {
  const arena = changetype<Arena>(1024)
  const first = (arena.used + 1) & ~1
  arena.used = first + i32((bytes + 3) >> 2)
  return usize(first) << 2
}
`
