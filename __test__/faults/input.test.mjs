// The time limits here are far above what is needed: they tell a hang from an answer, not fast from slow.

import { test } from 'node:test'
import { needs } from '../support/abilities.mjs'
import { alone } from '../support/alone.mjs'
import { tree } from '../support/tree.mjs'

test('a pattern past a limit is refused by its name, in little memory', () => {
  alone(
    async ({ assert, glob, globSync, matcher, cwd }) => {
      const nested = (open, close) => `${open.repeat(65)}a${close.repeat(65)}`
      for (const [pattern, message] of [
        ['a'.repeat(65537), /64 KiB/],
        [nested('{a,', '}'), /64 deep/],
        [nested('@(', ')'), /64 deep/],
        ['{a,'.repeat(16_000) + '}'.repeat(16_000), /64 deep/],
        ['{a,b}'.repeat(200), /1,000,000/],
        ['{0..1000000}', /1,000,000/],
        ['{1..9000000000000000000}', /1,000,000/],
        [['{1..600000}', 'a{1..600000}'], /1,000,000/],
        [`${'a'.repeat(60_000)}{1..900000}`, /128 MiB/],
      ]) {
        const error = { code: 'ERR_LIMIT_EXCEEDED', message }
        assert.throws(() => globSync(pattern, { cwd }), error)
        assert.throws(() => matcher(pattern), error)
        await assert.rejects(glob('*', { cwd, ignore: pattern }), error)
      }
      assert.ok(process.resourceUsage().maxRSS < 300_000)
    },
    { input: { cwd: tree() }, seconds: 20 },
  )
})

test('patterns and ignore rules that would not fit in memory are refused', () => {
  alone(
    ({ assert, fs, globSync, ignoreRules, cwd }) => {
      const code = 'ERR_LIMIT_EXCEEDED'
      const message = process.arch === 'arm' ? /512 MiB/ : /2 GiB/
      assert.throws(() => globSync(`{1..2000}${'?'.repeat(60_000)}`, { cwd }), { code, message })
      assert.throws(() => ignoreRules('?'.repeat(65_537)).ignores('a'), { code, message: /64 KiB/ })
      fs.writeFileSync(`${cwd}/.gitignore`, 'a?\n'.repeat(1e6))
      assert.throws(() => globSync('*', { cwd, gitignore: true }), { code, message: /8 MiB/ })
    },
    { input: { cwd: tree() } },
  )
})

test('a pattern just below each limit works', () => {
  alone(
    async ({ assert, glob, globSync, cwd }) => {
      const nested = (open, close) => `${open.repeat(64)}a${close.repeat(64)}`
      for (const [pattern, expected] of [
        [`${'*'.repeat(65535)}a`, ['a']],
        [`${'./'.repeat(32_767)}b`, []],
        ['*/'.repeat(32_768), []],
        ['[('.repeat(32_768), []],
        ['{'.repeat(65_536), []],
        [`${'?(b)'.repeat(16_383)}a`, ['a']],
        [nested('{a,', '}'), ['a']],
        [nested('+(', ')'), ['a']],
        [nested('!(', ')'), ['a']],
        ['{1..1000000}', ['1000000']],
      ]) {
        assert.deepEqual(globSync(pattern, { cwd }), expected)
        assert.deepEqual(await glob(pattern, { cwd }), expected)
      }
    },
    { input: { cwd: tree(['a', '1000000']) } },
  )
})

test('front matter past a limit is invalid by its name, and just below it is read', () => {
  const laughs = (leaf, levels) =>
    Array.from(
      { length: levels },
      (_, at) => `k${at}: &k${at} [${Array(9).fill(at ? `*k${at - 1}` : leaf)}]`,
    ).join('\n')
  const stairs = (levels) => Array.from({ length: levels }, (_, at) => `${' '.repeat(at)}a:`).join('\n')
  const blocks = {
    'over/4 MiB': `a: ${'x'.repeat(4 << 20)}`,
    'over/128 levels.flow': '['.repeat(129) + ']'.repeat(129),
    'over/128 levels.block': stairs(129),
    'over/128 levels.open': '['.repeat(1e6),
    'over/128 levels.lists': '- '.repeat(1e6),
    'over/1,000,000 nodes.aliases': laughs('x', 30),
    'over/1,000,000 nodes.plain': `[${'1,'.repeat(1e6)}]`,
    'over/64 MiB': laughs('x'.repeat(100_000), 5),
    'under/bytes': `a: ${'x'.repeat((4 << 20) - 3)}`,
    'under/flow': '['.repeat(128) + ']'.repeat(128),
    'under/block': stairs(128),
    'under/aliases': laughs('x', 6),
    'under/nodes': `[${'1,'.repeat(999_999)}]`,
    'under/keys': Array.from({ length: 300_000 }, (_, at) => `k${at}: 1`).join('\n'),
  }
  alone(
    async ({ assert, readGlob, readGlobSync, cwd }) => {
      for (const read of [readGlob, readGlobSync]) {
        const over = await read('over/*', { cwd }).toArray()
        assert.equal(over.length, 8)
        for (const file of over)
          assert.throws(() => file.data.matter, {
            code: 'ERR_INVALID_MATTER',
            message: new RegExp(`limit of ${file.stem}`),
          })
        const under = await read('under/*', { cwd }).toArray()
        assert.deepEqual(
          under.map((file) => Object.keys(file.data.matter).length),
          [6, 1, 1, 1, 300_000, 999_999],
        )
      }
    },
    { input: { cwd: tree(Object.entries(blocks).map(([path, block]) => [path, `---\n${block}\n---\n`])) } },
  )
})

test('a file too large for value is refused unread, and can be streamed', () => {
  alone(
    async ({ assert, fs, require, readGlob, readGlobSync, cwd }) => {
      fs.truncateSync(`${cwd}/bytes`, 2 ** 31 + 1)
      fs.truncateSync(`${cwd}/text`, require('node:buffer').constants.MAX_STRING_LENGTH + 1)
      const code = 'ERR_FS_FILE_TOO_LARGE'
      const message = process.arch === 'arm' ? /1 GiB/ : /2 GiB/
      assert.throws(() => [...readGlobSync('bytes', { cwd })], { code, message })
      await assert.rejects(readGlob('text', { cwd, encoding: 'utf8' }).toArray(), {
        code,
        message: /longest string/,
      })
      const [file] = readGlobSync('bytes', { cwd, read: false })
      await assert.rejects(file.read(), { code })
      assert.deepEqual(await file.createReadStream({ start: 2 ** 31 }).toArray(), [Buffer.of(0)])
      assert.ok(process.resourceUsage().maxRSS < 300_000)
    },
    { input: { cwd: tree(['bytes', 'text']) }, seconds: 20 },
  )
})

test('no pattern or ignore rule takes exponential time', () => {
  const [name, path] = ['a'.repeat(120), `${'a/'.repeat(40)}c`]
  alone(
    ({ assert, fs, globSync, matcher, ignoreRules, cwd, name, path }) => {
      const plain = [
        `${'*a'.repeat(60)}*b`,
        `${'*?'.repeat(60)}b`,
        `${'**/'.repeat(5000)}b`,
        `${'**/a/'.repeat(30)}b`,
      ]
      const nested = (open) => `${open.repeat(30)}a|aa${')'.repeat(30)}b*`
      for (const pattern of [
        ...plain,
        nested('+('),
        nested('*('),
        nested('!(*'),
        `${'+(a|aa)'.repeat(50)}b*`,
      ]) {
        assert.deepEqual(globSync(pattern, { cwd }), [])
        assert.equal(globSync('**', { cwd, ignore: pattern }).length, 2)
        assert.deepEqual(matcher(pattern).filter([name, path]), [])
      }
      assert.deepEqual(ignoreRules(plain).filter([name, path]), [name, path])
      fs.writeFileSync(`${cwd}/.gitignore`, plain.join('\n'))
      assert.equal(globSync('**', { cwd, gitignore: true }).length, 2)
    },
    { input: { cwd: tree([name, path]), name, path }, seconds: 20 },
  )
})

test('control characters reach no error message and no report', needs('anyNames'), () => {
  const name = 'a\x1b[2J\x07\u009b\r'
  alone(
    async ({ assert, require, readGlobSync, globSync, explain, File, cwd, name }) => {
      const [file, other] = readGlobSync('*', { cwd })
      const texts = [explain(name, 'x', { cwd }).message]
      for (const fail of [
        () => file.data.matter,
        () => file.fail('no'),
        () => file.rename({ [name]: 'x' }),
        () => new File({ cwd, path: `${name}/below` }).writeSync(),
        () => globSync(`${name}x`, { cwd, allowEmpty: false }),
        () => globSync(`[[:what:]]${name}`),
        () => globSync('*', { sort: name }),
      ])
        assert.throws(fail, (error) => texts.push(String(error), require('node:util').inspect(error)) > 0)
      file.writeSync()
      other.path = name
      other.writeSync()
      texts.push(String(other.messages[0]))
      file.message(name, { ruleId: name, cause: new Error(name) }).note = name
      texts.push(file.reporter({ color: false, verbose: true }), other.reporter({ color: false }))
      for (const text of texts) assert.doesNotMatch(text, /(?!\n)\p{Cc}/u)
    },
    { input: { cwd: tree({ [name]: `---\na: *${name}\n---\n`, b: '' }), name } },
  )
})
