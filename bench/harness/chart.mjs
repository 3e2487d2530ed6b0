// Draws the README's chart. Its colours can be read on a light and on a dark page.

import { rounded } from './report.mjs'

const TITLES = new Map([
  ['list, sync', 'List 50,000 files'],
  ['read, sync', 'Read them, sync'],
  ['read, async', 'Read them, async'],
  ['text, sync', 'Read 2,500 pages in 14 languages as text'],
  ['front matter, sync', 'The same with front matter'],
  ['first call, sync', 'Import, and read those pages in a new process'],
  ['first call, cold, sync', 'The same with a cold cache'],
])
const [OURS, THEIRS, TEXT] = ['#1f8f6b', '#98a1ab', '#747d88']
const [LONGEST_BAR, ROW_HEIGHT] = [380, 70]

/**
 * @param {number} y
 * @param {number} width
 * @param {string} colour
 * @param {string} label
 */
function bar(y, width, colour, label) {
  const text = `<text x="${(width + 8).toFixed(1)}" y="${y + 12}" fill="${colour === OURS ? OURS : TEXT}">${label}</text>`
  return `<rect y="${y}" width="${width.toFixed(1)}" height="15" rx="2" fill="${colour}"/>${text}`
}

/** @param {import('./report.mjs').Row[]} rows */
export function chart(rows) {
  const groups = rows
    .filter(({ job }) => TITLES.has(job))
    .map(({ job, ours, theirs, peer }, index) => {
      const top = index * ROW_HEIGHT
      const scale = LONGEST_BAR / Math.max(ours, theirs)
      return [
        `<text y="${top + 14}" font-weight="600" fill="${TEXT}">${TITLES.get(job)}</text>`,
        bar(top + 22, ours * scale, OURS, `${rounded(ours)} ms, ${(theirs / ours).toFixed(1)} times as fast`),
        bar(top + 40, theirs * scale, THEIRS, `${rounded(theirs)} ms: ${peer}`),
      ].join('\n')
    })
  const size = `width="720" height="${groups.length * ROW_HEIGHT - 10}"`
  const title = '<title>Time taken by @org/glob-reader (green) and by the fastest peer (grey)</title>'
  return `<svg xmlns="http://www.w3.org/2000/svg" ${size} role="img" font-family="system-ui, sans-serif" font-size="13">\n${title}\n${groups.join('\n')}\n</svg>\n`
}
