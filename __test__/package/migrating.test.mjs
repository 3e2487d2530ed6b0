// Runs the tables of docs/migrating.md that have columns for results, against the real libraries.

import assert from 'node:assert/strict'
import { test } from 'node:test'
import * as api from '@org/glob-reader'
import globParent from 'glob-parent'
import matter from 'gray-matter'
import isGlob from 'is-glob'
import micromatch from 'micromatch'
import picomatch from 'picomatch'
import { page } from '../support/manual.mjs'

const SCOPE = { ...api, globParent, isGlob, micromatch, picomatch }

/** A cell is one expression in backticks. */
function evaluate(cell) {
  const [, code] = cell.replaceAll('\\|', '|').match(/^`(.*)`$/)
  return new Function(...Object.keys(SCOPE), `return ${code}`)(...Object.values(SCOPE))
}

function assertGives(compute, cell) {
  if (cell === 'throws') assert.throws(compute, (error) => !(error instanceof ReferenceError))
  else assert.deepEqual(compute(), evaluate(cell))
}

/** For each header, a check of one row's cells. */
const TABLES = {
  '| There | Here | Both give |': ([theirs, ours, result]) => {
    assertGives(() => evaluate(theirs), result)
    assertGives(() => evaluate(ours), result)
  },
  '| There | It gives | Here | It gives |': ([theirs, theirResult, ours, ourResult]) => {
    assertGives(() => evaluate(theirs), theirResult)
    assertGives(() => evaluate(ours), ourResult)
  },
  '| Value | gray-matter | Here |': ([value, theirs, ours]) => {
    const text = `---\nkey: ${value.slice(1, -1).replace('⏎', '\n').replace('⇥', '\t')}\n---\n`
    assertGives(() => matter(text).data.key, theirs)
    assertGives(() => new api.File(text, { dates: true, mergeKeys: true }).data.matter.key, ours)
  },
  '| Pattern | Path | picomatch | `matcher` | Why, or what to write |': ([pattern, path, theirs, ours]) => {
    assertGives(() => picomatch(evaluate(pattern))(evaluate(path)), theirs)
    assertGives(() => api.matcher(evaluate(pattern))(evaluate(path)), ours)
  },
}

for (const [header, check] of Object.entries(TABLES)) {
  const tables = page('migrating')
    .prose.split('\n\n')
    .filter((text) => text.startsWith(`${header}\n`))
  test(`there is a table ${header}`, () => assert.ok(tables.length > 0))
  for (const row of tables.flatMap((table) => table.trim().split('\n').slice(2)))
    test(row, () => check(row.slice(2, -2).split(' | ')))
}
