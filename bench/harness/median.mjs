// Apart from the race, so that a probe can have it without reading the benchmark's command line.

/** @param {number[]} numbers */
export const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1]
