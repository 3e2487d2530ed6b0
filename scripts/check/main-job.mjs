// The main job from end to end, for a new install or another runtime. It works in a temporary directory.

import assert from 'node:assert/strict'
import fs from 'node:fs'
import { createRequire } from 'node:module'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { buildGlob, File, globSync, readChanges, readGlob, watchGlob } from '@org/glob-reader'
import { map } from '@org/glob-reader/iterate'

const cwd = fs.mkdtempSync(join(tmpdir(), 'main-job-'))
try {
  fs.mkdirSync(join(cwd, 'src/blog'), { recursive: true })
  for (let at = 1000; at < 1600; at++)
    fs.writeFileSync(join(cwd, `src/blog/${at}.md`), `---\nn: ${at}\n---\né`)

  for await (const file of readGlob('src/**/*.md', { cwd, encoding: 'utf8', stripMatter: true })) {
    assert.ok(file instanceof File)
    file.value += file.data.matter.n
    file.rebase('dist')
    file.rename('.html')
    await file.write()
    file.message('a warning')
    assert.match(file.reporter({ color: false }), /written\n +warning a warning/)
  }

  const texts = await map(readGlob('dist/**', { cwd }), (file) => file.toString())
  assert.deepEqual([texts.length, texts[599]], [600, 'é1599'])
  assert.equal(globSync('dist/blog/*.html', { cwd }).length, 600)

  const tracked = { cwd, snapshot: '.snapshot' }
  await (await readChanges('src/**', tracked)).commit()
  const watch = watchGlob('src/**', tracked)
  assert.deepEqual((await watch.next()).value.added, [])
  fs.writeFileSync(join(cwd, 'src/blog/1000.md'), 'edited')
  assert.deepEqual((await watch.next()).value.changed, ['src/blog/1000.md'])
  await watch.return(undefined)
  const site = { cwd, outDir: 'site', snapshot: '.site' }
  const build = () =>
    buildGlob('src/**', { ...site, build: (file, { write }) => write(`site/${file.stem}`, file.value) })
  assert.deepEqual([(await build()).written.length, (await build()).built], [600, []])
  assert.equal(createRequire(import.meta.url)('@org/glob-reader').File, File)
} finally {
  fs.rmSync(cwd, { recursive: true })
}
