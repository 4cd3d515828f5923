/**
 * A typed array of the shared heap, as a kernel sees it: a bare address, with no length and no checks.
 * An empty typed array arrives as address 0, which makes an optional argument.
 */
@unmanaged
@final
export class Span<T> {
  @inline
  @operator('[]')
  get(index: i32): T {
    return load<T>(this.address(index));
  }

  @inline
  @operator('[]=')
  set(index: i32, value: T): void {
    store<T>(this.address(index), value);
  }

  @inline
  address(index: i32): usize {
    return changetype<usize>(this) + ((<usize>index) << alignof<T>());
  }

  @inline
  get given(): bool {
    return changetype<usize>(this) !== 0;
  }

  /** The same array, starting at `index`. */
  @inline
  from(index: i32): Span<T> {
    return changetype<Span<T>>(this.address(index));
  }

  /** The 16 bytes that start at `index`. */
  @inline
  lanes(index: i32): v128 {
    return v128.load(this.address(index));
  }

  @inline
  setLanes(index: i32, value: v128): void {
    v128.store(this.address(index), value);
  }

  @inline
  clear(count: i32): void {
    memory.fill(changetype<usize>(this), 0, (<usize>count) << alignof<T>());
  }
}
