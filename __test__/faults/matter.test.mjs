import { test } from 'node:test'
import { alone } from '../support/alone.mjs'

test('all formats have the same limits, and hostile blocks below them end', () => {
  alone(
    ({ assert, File }) => {
      const nested = (depth) => '['.repeat(depth) + ']'.repeat(depth)
      const dotted = (depth) => Array(depth).fill('a').join('.')
      const [toml, json, yaml] = [
        ['+++', '+++'],
        ['---json', '---'],
        ['---', '---'],
      ].map(
        ([open, close]) =>
          (block) =>
            new File(`${open}\n${block}\n${close}\n`),
      )
      for (const [file, limit] of [
        [toml(`a = ${nested(128)}`), /128 levels/],
        [toml(`a = ${'[}'.repeat(1e6)}`), /Invalid front matter/],
        [toml(`a = ${'{a='.repeat(1e6)}`), /128 levels/],
        [toml(`${dotted(1e6)} = 1`), /128 levels/],
        [toml(`[${dotted(100)}]\n${dotted(100)} = 1`), /128 levels/],
        [toml(`a = [${'1,'.repeat(1e6)}]`), /1,000,000 nodes/],
        [toml(`a = "${'x'.repeat(4 << 20)}"`), /4 MiB/],
        [json(nested(129)), /128 levels/],
        [json(nested(1e6)), /128 levels/],
        [json(`[${'1,'.repeat(1e6)}1]`), /1,000,000 nodes/],
      ])
        assert.match(file.messages[0].reason, limit)

      const many = (line) => Array.from({ length: 60_000 }, (_, at) => line(at)).join('\n')
      const asText = (number) =>
        JSON.stringify(Buffer.from(Float64Array.of(number).buffer).toString('latin1'))
      for (const file of [
        toml(`a = ${nested(127)}`),
        json(`{"a": ${nested(127)}}`),
        yaml(`{${'[],'.repeat(300_000)}}`),
        yaml(
          many(
            (at) =>
              `${at + 2}: 1\n${asText(at + 2)
                .replace(/[\x7f-\xff]/g, '?')
                .replace('"', `"${at}`)}: 1`,
          ),
        ),
        toml(many((at) => `[t${at}]\na = 1`)),
      ]) {
        assert.deepEqual(file.messages, [])
        file.data.matter.added = 1
        assert.match(file.stringify(), /added/)
      }
      for (const file of [
        yaml(`a:\n${many((at) => `- ${at}`)}`),
        yaml(`a: [${many((at) => ` "${at}",`).replaceAll('\n', '')}]`),
        toml(many((at) => `[[a]]\nn = ${at}`)),
      ]) {
        file.data.matter.a = file.data.matter.a.reverse().filter((_, at) => at % 3)
        assert.deepEqual(new File(file.stringify()).data.matter, file.data.matter)
      }
    },
    { seconds: 120 },
  )
})

test("deep input does not overrun a Worker's stack that is nearly full", () => {
  alone(async ({ assert, require }) => {
    const work = `
      const { File, ignoreRules, matcher } = require('@org/glob-reader')
      const nested = (depth, open = '[', close = ']') => open.repeat(depth) + close.repeat(depth)
      const stairs = Array.from({ length: 127 }, (_, at) => ' '.repeat(at) + 'a:').join('\\n')
      const edit = (text) => () => {
        const file = new File(text)
        file.data.matter.b = 1
        return file.stringify() && file.locate('a')
      }
      const calls = [
        ...['a: ' + nested(127), stairs].map((block) => edit('---\\n' + block + '\\n---')),
        edit('+++\\na = ' + nested(127) + '\\n+++'),
        edit('---json\\n{"a": ' + nested(127) + '}\\n---'),
        () => matcher([nested(63, '{a,', '}'), nested(63, '!(a', ')')])('a') || true,
        () => ignoreRules('a*[b]?').ignores('a') || true,
      ]
      // Each level on the way back up tries again, until there is room for the call itself.
      const atTheEdge = (call) => { try { return atTheEdge(call) } catch { return call() } }
      // V8 itself aborts if it has to compile a RegExp there.
      for (const call of [...calls, ...calls, ...calls]) call()
      require('node:worker_threads').parentPort.postMessage(calls.every(atTheEdge))`
    const worker = new (require('node:worker_threads').Worker)(work, { eval: true, execArgv: [] })
    assert.deepEqual(await require('node:events').once(worker, 'message'), [true])
  })
})
