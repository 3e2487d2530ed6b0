import assert from 'node:assert/strict'
import fs from 'node:fs'
import { test } from 'node:test'
import { File, readGlobSync } from '@org/glob-reader'
import { needs } from '../support/abilities.mjs'
import { found, onDisk, tree, withoutRoot } from '../support/tree.mjs'

const IMAGE = Buffer.from([0x89, 0x50, 0x4e, 0x47, 0xff, 0xfe, 0, 0x80])
const modeOf = (path) => fs.statSync(path).mode & 0o7777

for (const write of ['write', 'writeSync']) {
  test(`${write}: an image is copied byte for byte, read or not`, async () => {
    for (const options of [{}, { read: false }, { dry: true }]) {
      const file = found(IMAGE, options, 'src/a.png')
      file.dry = false
      await file[write]()
      file.rebase('deep/er')
      assert.equal(await file[write](), undefined)
      assert.deepEqual([onDisk(file), onDisk(file, 'src/a.png'), file.stored], [IMAGE, IMAGE, true])
    }
  })

  test(`${write}: content as an argument is a TypeError, and so is having no path`, async () => {
    for (const content of ['text', IMAGE])
      await assert.rejects(async () => found('a')[write](content), /assign `file.value`/)
    await assert.rejects(async () => new File('a')[write](), { code: 'ERR_INVALID_ARG_TYPE' })
  })
}

test('an assigned value is written, even an empty one after a dry run', () => {
  const file = found('old', { dry: true })
  file.value = ''
  file.writeSync()
  file.removeSync()
  file.appendSync('x')
  assert.equal(String(onDisk(file)), 'old')
  file.dry = false
  file.writeSync()
  assert.equal(String(onDisk(file)), '')
})

test('a string gets its own encoding and BOM back in place, and is UTF-8 elsewhere', () => {
  for (const [bytes, encoding] of [
    [Buffer.from('\ufeffé'), 'utf8'],
    [Buffer.from('\ufeffé', 'utf16le'), 'utf8'],
    [Buffer.from([0xe9]), 'windows-1252'],
    [IMAGE, 'base64'],
  ]) {
    const file = found(bytes, { encoding })
    file.writeSync()
    file.rename('b')
    file.writeSync()
    assert.deepEqual([onDisk(file, 'a.md'), onDisk(file)], [bytes, Buffer.from(file.value)])
  }
})

test('a write that would lose characters is refused until an encoding is chosen', () => {
  const replaced = found(Buffer.from([0xe9]), { encoding: 'utf8' })
  const narrow = Object.assign(found('a', { encoding: 'windows-1252' }), { value: '日' })
  for (const file of [replaced, narrow]) {
    const before = onDisk(file)
    assert.throws(() => file.writeSync(), { code: 'ERR_LOSSY_WRITE', message: /`file.encoding`/ })
    assert.deepEqual(onDisk(file), before)
    file.encoding = 'utf8'
    file.writeSync()
    assert.equal(String(onDisk(file)), file.value)
  }
  assert.throws(() => Object.assign(narrow, { value: '\ud83d' }).writeSync(), { code: 'ERR_LOSSY_WRITE' })
})

test('assigning bom chooses how a string is written anywhere', () => {
  const file = found('\ufeffa', { encoding: 'utf8' })
  file.bom = undefined
  file.writeSync()
  Object.assign(file, { path: 'b', bom: 'utf16be' }).writeSync()
  file.appendSync('c')
  assert.deepEqual([[...onDisk(file, 'a.md')], [...onDisk(file)]], [[97], [0xfe, 0xff, 0, 97, 0, 99]])
})

test('map and min are written beside the file, and removed with it', async () => {
  const cwd = tree()
  const file = new File({
    cwd,
    path: 'a.b.js',
    value: 'full',
    map: { version: 3 },
    min: { code: 'min', map: '{"version":3}' },
  })
  await file.write({ fsync: true })
  const contents = fs.readdirSync(cwd).map((name) => [name, String(onDisk(file, name))])
  assert.deepEqual(Object.fromEntries(contents), {
    'a.b.js': 'full',
    'a.b.js.map': '{"version":3}',
    'a.b.min.js': 'min',
    'a.b.min.js.map': '{"version":3}',
  })
  await file.delete()
  assert.deepEqual([fs.readdirSync(cwd), file.stored], [[], false])
  assert.throws(() => file.deleteSync(), { code: 'ENOENT', syscall: 'unlink' })
})

test('a replacement keeps mode and owner, and goes through symlinks', needs('modes', 'links'), () => {
  const cwd = tree(['real', 'link -> real', 'dangling -> new/target'])
  const owner = process.getuid() === 0 ? 1234 : process.getuid()
  fs.chownSync(`${cwd}/real`, owner, process.getgid())
  fs.chmodSync(`${cwd}/real`, 0o2751)
  const reader = fs.openSync(`${cwd}/real`)
  for (const path of ['link', 'dangling']) new File({ cwd, path, value: 'new' }).writeSync()
  assert.deepEqual(
    [
      fs.readFileSync(reader, 'utf8'),
      fs.readFileSync(`${cwd}/real`, 'utf8'),
      fs.readFileSync(`${cwd}/new/target`, 'utf8'),
    ],
    ['real', 'new', 'new'],
  )
  assert.deepEqual(
    [modeOf(`${cwd}/real`), fs.statSync(`${cwd}/real`).uid, fs.readlinkSync(`${cwd}/link`)],
    [0o2751, owner, 'real'],
  )
  new File({ cwd, path: 'real' }).writeSync({ mode: 0o666 })
  assert.equal(modeOf(`${cwd}/real`), 0o666)
})

test('hard links and atomic: false are written in place', needs('hardLinks'), () => {
  const cwd = tree({ a: 'a long old text', c: 'c' })
  fs.linkSync(`${cwd}/a`, `${cwd}/b`)
  for (const value of ['short', '', 'and longer than ever before']) {
    new File({ cwd, path: 'a', value }).writeSync()
    assert.equal(fs.readFileSync(`${cwd}/b`, 'utf8'), value)
  }
  const { ino } = fs.statSync(`${cwd}/c`)
  for (const path of ['c', 'new/d']) new File({ cwd, path, value: 'x' }).writeSync({ atomic: false })
  assert.deepEqual([fs.statSync(`${cwd}/c`).ino, fs.readFileSync(`${cwd}/new/d`, 'utf8')], [ino, 'x'])
})

test(
  'rights: a read-only file or folder refuses, and a file that cannot be replaced is written in place',
  needs('modes'),
  async () => {
    const cwd = tree(['open/readonly', 'open/foreign', 'shut/writable'])
    const modes = {
      'open/readonly': 0o444,
      'open/foreign': 0o666,
      'shut/writable': 0o666,
      open: 0o777,
      shut: 0o555,
    }
    for (const path in modes) fs.chmodSync(`${cwd}/${path}`, modes[path])
    const write = (path) => new File({ cwd, path, value: 'new' }).write()
    await withoutRoot(async () => {
      for (const path of ['open/readonly', 'shut/new'])
        await assert.rejects(write(path), { code: 'EACCES', path: `${cwd}/${path}` })
      await assert.rejects(write('open'), { code: 'EISDIR' })
      await assert.rejects(write('open/foreign/x'), { code: 'ENOTDIR' })
      await Promise.all([write('open/foreign'), write('shut/writable')])
    })
    assert.deepEqual([...readGlobSync('**', { cwd, dot: true })].map(String), ['new', 'open/readonly', 'new'])
    assert.equal(fs.statSync(`${cwd}/open/foreign`).uid, process.getuid())
  },
)

test('ifChanged leaves equal content untouched', () => {
  const file = found('same')
  fs.utimesSync(file.absolutePath, 1000, 1000)
  file.writeSync({ ifChanged: true })
  assert.deepEqual([fs.statSync(file.absolutePath).mtimeMs, file.stored], [1_000_000, true])
  Object.assign(file, { value: 'sane' }).writeSync({ ifChanged: true })
  assert.equal(String(onDisk(file)), 'sane')
})

test('the second file of a run written to one path gets a warning', async () => {
  const files = readGlobSync('*/a.md', { cwd: tree(['x/a.md', 'y/a.md']) }).toArray()
  for (const file of files) file.rename({ dirname: 'dist' })
  await files[0].write()
  await Promise.all(files.map((file) => file.write()))
  assert.deepEqual(
    files.map((file) => file.messages.length),
    [0, 1],
  )
  assert.match(files[1].messages[0].reason, /found at `x\/a.md`/)
})

test('changes to one path that are started together are made in their order', async () => {
  const file = found('')
  for (let round = 0; round < 50; round++) {
    const changes = []
    for (const value of [Buffer.alloc(200_000), Buffer.from('a')]) {
      changes.push(Object.assign(file, { value }).write())
      value.fill('!')
    }
    await Promise.all([...changes, ...['b', 'c', 'd'].map((text) => file.append(text))])
    assert.equal(onDisk(file).toString(), 'abcd')
  }
})

test('a min file that takes the place of another file of the run gets the warning', () => {
  const [plain, minified] = readGlobSync('*', { cwd: tree(['a.js', 'a.min.js']) })
  plain.min = { code: 'a' }
  for (const file of [minified, plain]) file.writeSync()
  assert.match(plain.messages[0].reason, /a.min.js`, which was also written for the file found at `a.min.js`/)
})

test("text for an unread file is in the run's encoding", () => {
  const file = found(Buffer.from('a', 'utf16le'), { read: false, encoding: 'utf16le' })
  file.appendSync('é')
  assert.equal(onDisk(file).toString('utf16le'), 'aé')
})

test('a copy stays private and executable, and can be written again', needs('modes'), () => {
  const file = found('a', { read: false })
  fs.chmodSync(file.absolutePath, 0o500)
  for (const atomic of [true, false]) {
    file.path = `copy-${atomic}`
    file.writeSync({ atomic })
    assert.equal(fs.statSync(file.absolutePath).mode & 0o777, 0o700)
  }
})

test('an unread file that the loop has removed is not yielded', () => {
  const seen = []
  for (const file of readGlobSync('*', { cwd: tree(['a', 'b', 'c']), read: false })) {
    if (seen.push(file.path) === 1) Object.assign(file, { path: 'b' }).removeSync()
  }
  assert.deepEqual(seen, ['a', 'c'])
})
