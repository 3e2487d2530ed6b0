// What is run in each host. It needs none of Node's modules, so that any bundler can take it.
// ../cases.test.mjs makes the pages, and checks what is written.

function expectSame(actual, expected) {
  if (actual !== expected) throw new Error(`Expected ${expected}, but got ${actual}`)
}

module.exports = async function job({ File, glob, observeGlob, readGlob }, { map }) {
  const { PAGES: cwd, OUT: out } = process.env
  // jsdom has a URL and an AbortSignal of its own.
  const { signal } = new AbortController()
  const { length } = await glob('good/*.md', { cwd: new URL(`file://${cwd}`), signal, filter: () => true })

  // A small `readAhead` makes the run take many steps.
  const options = { cwd, encoding: 'utf8', stripMatter: true, fsStats: true, readAhead: 4096 }
  let count = 0
  for await (const file of readGlob('good/*.md', options)) {
    expectSame(file instanceof File, true)
    expectSame(file.data.matter.page, Number(file.stem))
    expectSame(file.data.stat.isFile(), true)
    if (count++ % 100 > 0) continue
    file.path = `${out}/${file.basename}`
    await file.write()
  }
  expectSame(count, length)

  const buffers = await map(readGlob('good/*.md', { cwd }), (file) => file.value)
  expectSame(buffers.filter((buffer) => Buffer.isBuffer(buffer)).length, length)

  expectSame((await readGlob('good/*.md', options).stream().toArray()).length, length)

  const observed = await new Promise((resolve, reject) => {
    const files = []
    observeGlob('good/*.md', options).subscribe({
      next: (file) => files.push(file),
      error: reject,
      complete: () => resolve(files),
    })
  })
  expectSame(observed.length, length)

  const [invalid] = await readGlob('invalid.md', { cwd }).toArray()
  expectSame(invalid.messages.length, 1)
  const message = invalid.message('a remark')
  const summary = JSON.stringify({ count, report: invalid.reporter({ color: false }) })
  await new File({ path: `${out}/summary.json`, value: Uint8Array.from(Buffer.from(summary)) }).write()
  return message
}
