import { test } from 'node:test'
import { needs } from '../support/abilities.mjs'
import { alone } from '../support/alone.mjs'
import { tree } from '../support/tree.mjs'

const wide = (count) => tree(Array.from({ length: count }, (_, at) => `${at % 50}/${at}/a.md`))

test('64 descriptors are enough for thousands of directories, and for 300 levels', needs('ulimit'), () => {
  const deep = tree(Array.from({ length: 300 }, (_, at) => `${'d/'.repeat(at + 1)}a.md`))
  alone(
    async ({ assert, readGlob, readGlobSync, trees }) => {
      for (const [cwd, count] of trees) {
        const options = { cwd, encoding: 'utf8', concurrency: 64, gitignore: true }
        for (const files of [[...readGlobSync('**', options)], await readGlob('**', options).toArray()])
          assert.equal(files.filter((file) => file.value === file.path).length, count)
      }
    },
    { shell: 'ulimit -n 64', input: { trees: Object.entries({ [wide(3000)]: 3000, [deep]: 300 }) } },
  )
})

test('128 are enough for 100 runs at once, and for all their writes', needs('ulimit'), () => {
  alone(
    async ({ assert, readGlob, globSync, cwd, out }) => {
      const copy = async (_, at) => {
        const files = await readGlob('**', { cwd }).toArray()
        assert.equal(files.length, 200)
        await Promise.all(files.slice(0, 20).map((file) => (file.rebase(`${out}/${at}`), file.write())))
      }
      await Promise.all(Array.from({ length: 100 }, copy))
      assert.equal(globSync('**', { cwd: out, dot: true }).length, 2000)
    },
    { shell: 'ulimit -n 128', input: { cwd: wide(200), out: tree() } },
  )
})

test('with none left the result is EMFILE, and with one left it is whole', needs('ulimit'), () => {
  alone(
    async ({ assert, fs, glob, globSync, readGlob, readGlobSync, cwd }) => {
      const [file] = readGlobSync('0/0/a.md', { cwd })
      const taken = []
      assert.throws(() => {
        for (;;) taken.push(fs.openSync('/dev/null'))
      }, /EMFILE/)
      const error = { code: 'EMFILE' }
      assert.throws(() => globSync('**', { cwd }), error)
      assert.throws(() => [...readGlobSync('0/0/a.md', { cwd })], error)
      assert.throws(() => file.writeSync(), error)
      await assert.rejects(glob('**', { cwd }), error)
      await assert.rejects(readGlob('0/0/a.md', { cwd }).toArray(), error)
      await assert.rejects(file.read(), error)

      fs.closeSync(taken.pop())
      assert.equal((await readGlob('**', { cwd, concurrency: 8 }).toArray()).length, 200)
      await file.write()
    },
    { shell: 'ulimit -n 64', input: { cwd: wide(200) } },
  )
})
