import assert from 'node:assert/strict'
import { test } from 'node:test'
import { explain } from '@org/glob-reader'
import { needs } from '../support/abilities.mjs'
import { alone } from '../support/alone.mjs'
import { assertFinds, tree } from '../support/tree.mjs'

const withLinks = needs('links')
const count = (length, make) => Array.from({ length }, (_, at) => make(at)).flat()

function workspace(packages) {
  const files = (at) => count(5, (file) => `packages/p${at}/src/${file}.js`)
  const links = (at) =>
    count(
      Math.min(at, 3),
      (back) => `packages/p${at}/node_modules/p${at - back - 1} -> ../../p${at - back - 1}`,
    )
  return tree(count(packages, (at) => [...files(at), ...links(at)]))
}

test('a loop is cut only where ** could go round it', withLinks, async () => {
  const cwd = tree(['docs/i.md', 'docs/latest -> .'])
  for (const pattern of ['docs/*/i.md', '**/latest/*.md', 'docs/*/**/i.md'])
    await assertFinds(pattern, { cwd }, ['docs/latest/i.md'])
  await assertFinds('*/*/*/*.md', { cwd }, ['docs/latest/latest/i.md'])
  await assertFinds('**/i.md', { cwd }, ['docs/i.md'])
})

test("with 'named', ** enters no symlink, and all else does", withLinks, async () => {
  const cwd = tree(['store/a/lib/i.js', 'modules/a -> ../store/a', 'same.js -> store/a/lib/i.js'])
  const options = { cwd, followSymbolicLinks: 'named' }
  await assertFinds('**/*.js', options, ['same.js', 'store/a/lib/i.js'])
  for (const pattern of ['modules/*/**/*.js', '**/modules/a/lib/*', 'modules/a/**'])
    await assertFinds(pattern, options, ['modules/a/lib/i.js'])
  assert.match(
    explain('modules/a/lib/i.js', '**/*.js', options).message,
    /'modules\/a', which is a symlink.*name it/,
  )
})

test('routes that symlinks multiply end in an error that names the remedies', withLinks, () => {
  const clique = tree(
    count(8, (at) =>
      count(8, (other) => (other === at ? `d${at}/a.js` : `d${at}/to${other} -> ../d${other}`)),
    ),
  )
  alone(
    async ({ assert, glob, globSync, cwd, clique }) => {
      const error = { code: 'ERR_LIMIT_EXCEEDED', message: /'.*\/(p|to)\d+'.*'named'.*\*\*\/node_modules/ }
      assert.throws(() => globSync('**/*.js', { cwd, suppressErrors: true }), error)
      await assert.rejects(glob('**/nothing', { cwd: clique, sort: 'none' }), error)
      assert.equal(globSync('**/*.js', { cwd, followSymbolicLinks: 'named' }).length, 150)
      assert.equal(globSync('**/*.js', { cwd, ignore: '**/node_modules' }).length, 150)
    },
    { input: { cwd: workspace(30), clique }, seconds: 120 },
  )
})

test('one large directory that is linked from hundreds of places is never refused', withLinks, () => {
  const cwd = tree([
    ...count(20_000, (at) => [[`shared/${at}`, '']]),
    'shared/a.js',
    ...count(400, (at) => `users/${at} -> ../shared`),
  ])
  alone(({ assert, globSync, cwd }) => assert.equal(globSync('**/*.js', { cwd }).length, 401), {
    input: { cwd },
    seconds: 120,
  })
})
