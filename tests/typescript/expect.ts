export const TINY = "2 3\n5 1 1\n5 1 2\n8 2 1 2\n"; // its optimum is 8

/** Compiles only if the two types are the same, so that neither is too wide or too narrow. */
export type Same<A, B> = [A, B] extends [B, A] ? true : false;

export function expect<T>(actual: T, wanted: T): void {
  const [got, want] = [JSON.stringify(actual), JSON.stringify(wanted)];
  if (got !== want) throw new Error(`expected ${want}, but got ${got}`);
}
