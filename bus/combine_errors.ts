/** The one error itself, or an `AggregateError` of several. */
export function combineErrors(errors: unknown[], action: string): unknown {
  const [first] = errors;
  if (errors.length === 1) return first;
  const detail = first instanceof Error ? `, the first: ${first.message}` : "";
  return new AggregateError(
    errors,
    `Cannot ${action}: ${errors.length} errors${detail}`,
  );
}
