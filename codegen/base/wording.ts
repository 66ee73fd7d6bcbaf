/** The candidate that a misspelt name most likely stands for. */
export function nearest(
  name: string,
  candidates: Iterable<string>,
): string | undefined {
  let best: string | undefined;
  let shortest = Infinity;
  for (const candidate of candidates) {
    const distance = editDistance(
      name.slice(0, 100).toLowerCase(),
      candidate.toLowerCase(),
    );
    if (distance < shortest) [best, shortest] = [candidate, distance];
  }
  return best;
}

/** A sentence to open a hint with, or nothing where there is no candidate. */
export function didYouMean(name: string, candidates: Iterable<string>): string {
  const best = nearest(name, candidates);
  return best === undefined ? "" : `Did you mean "${best}"? `;
}

function editDistance(left: string, right: string): number {
  let above = Array.from({ length: right.length + 1 }, (_, index) => index);
  for (let i = 0; i < left.length; i++) {
    const row = [i + 1];
    for (let j = 0; j < right.length; j++) {
      row.push(
        Math.min(
          row[j] + 1,
          above[j + 1] + 1,
          above[j] + (left[i] === right[j] ? 0 : 1),
        ),
      );
    }
    above = row;
  }
  return above[right.length];
}

/** A count with its noun, such as `1 string`. */
export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}
