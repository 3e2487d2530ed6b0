import assert from 'node:assert/strict'
import { test } from 'node:test'
import { File } from '@org/glob-reader'
import { VFile } from 'vfile'
import { is } from 'vfile-is'
import { rename } from 'vfile-rename'
import { reporter } from 'vfile-reporter'
import { oneIn, pick, SCALE, some } from '../support/random.mjs'
import { onUnix } from '../support/tree.mjs'

// Without a leading `./`, which we keep and vfile drops.
const TEXTS = [
  'a',
  'a.md',
  'b.min.js',
  '.md',
  '.a.b',
  '.',
  '..',
  '',
  'x/y',
  'x/y/',
  '/',
  '/r/s.txt',
  '../up',
  'a//b',
  'é ü',
  'a.',
  undefined,
  null,
]
const PARTS = ['path', 'basename', 'stem', 'extname', 'dirname']
const PLACES = [
  undefined,
  'src:rule',
  { line: 2, column: 4 },
  { start: { line: 1, column: 1 }, end: { line: 1, column: 3 } },
  { type: 'text', position: { start: { line: 3, column: 1 }, end: { line: 4, column: 1 } } },
  { ruleId: 'r', cause: new Error('why') },
]

const view = (file) => ({
  ...Object.fromEntries(PARTS.map((part) => [part, file[part]])),
  history: file.history,
  messages: file.messages.map((message) => ({ ...message })),
})

function outcome(work) {
  try {
    work()
  } catch (error) {
    return error.message
  }
}

function renames(depth = 0) {
  if (oneIn(3)) return pick(TEXTS)
  if (depth === 0 && oneIn(4)) return some(0, 3, () => renames(1))
  return Object.fromEntries(
    some(1, 2, () => [
      oneIn(20) ? 'value' : pick(PARTS),
      oneIn(3) ? { prefix: pick(['', 'p-']), suffix: pick(['', '-s']) } : pick(TEXTS),
    ]),
  )
}

test('random operations leave a File as they leave a vfile', onUnix, () => {
  for (let round = 0; round < 1000 * SCALE; round++) {
    const start = oneIn(6) ? {} : { path: pick(['a.md', 'src/b/c.min.js', '/r/.env']) }
    const [ours, theirs] = [new File(start), new VFile(start)]
    for (let step = 0; step < 8 && !theirs.history.some((path) => path.startsWith('./')); step++) {
      assert.deepEqual(view(ours), view(theirs))
      const [part, text, move] = [pick(PARTS), pick(TEXTS), renames()]
      const label = JSON.stringify([theirs.history, part, text, move])
      if (oneIn(4)) {
        const [method, ...args] = [
          pick(['message', 'info', 'fail']),
          pick(['bad `x`', 'two\nlines', new Error('boom')]),
          pick(PLACES),
          pick([undefined, 'id']),
        ]
        assert.equal(
          outcome(() => ours[method](...args)),
          outcome(() => theirs[method](...args)),
        )
      } else if (oneIn(2) || !theirs.path) {
        assert.equal(
          outcome(() => (ours[part] = text)),
          outcome(() => (theirs[part] = text)),
          label,
        )
      } else {
        const before = [...theirs.history]
        const failure = outcome(() => rename(theirs, move))
        assert.equal(Boolean(outcome(() => ours.rename(move))), Boolean(failure), label)
        // vfile-rename keeps half of a failed move, and records a move that changed nothing.
        if (failure || theirs.path === before.at(-1)) theirs.history = before
      }
    }
    ours.history = theirs.history
    ours.stored = theirs.stored = oneIn(2)
    const options = { color: oneIn(2), verbose: oneIn(2), quiet: oneIn(4), silent: oneIn(6) }
    assert.equal(ours.reporter(options), reporter(theirs, options))
  }
})

test('is() agrees with vfile-is', () => {
  const checks = [
    null,
    'a.md',
    '.md',
    '.js',
    'src/a.md',
    '*.md',
    '**/*.md',
    'src/*.{md,js}',
    '!*.md',
    '{a,b}.md',
    [],
    ['.js', '.md'],
    { stem: 'a' },
    { stem: { prefix: 'a' }, extname: { suffix: 'd' } },
    { stem: true },
    { nope: false, dirname: null },
    (file) => file.stem === 'b',
  ]
  for (const path of ['a.md', 'src/a.md', 'src/b.js', '.hid/a.md']) {
    for (const check of checks)
      assert.equal(
        new File({ path }).is(check),
        is(new VFile({ path }), check),
        `${path} ${JSON.stringify(check)}`,
      )
  }
})
