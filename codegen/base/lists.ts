/** Whether two lists have the very same items. */
export function areSame(
  left: readonly unknown[],
  right: readonly unknown[],
): boolean {
  return left.length === right.length &&
    left.every((item, index) => item === right[index]);
}
