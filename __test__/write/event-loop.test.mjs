// A small awaited write is made on the JS thread, which must not cost the event loop its turns.

import assert from 'node:assert/strict'
import { test } from 'node:test'
import { File } from '@org/glob-reader'
import { alone } from '../support/alone.mjs'
import { preloading, withPreload } from '../support/preload.mjs'
import { tree } from '../support/tree.mjs'

test('a loop of awaited writes lets a timer run', async () => {
  const file = new File({ cwd: tree(), path: 'a', value: 'a' })
  const loop = { writes: 0, hasFired: false }
  setTimeout(() => (loop.hasFired = true), 10)
  while (!loop.hasFired && loop.writes++ < 100_000) await file.write()
  assert.ok(loop.hasFired)
})

test('after a slow write, the others leave the JS thread', withPreload, () => {
  const under = preloading(`
    #include <fcntl.h>
    #include <stdlib.h>
    #include <unistd.h>
    int rename(const char *from, const char *to) {
      int log = open(getenv("LOG"), O_WRONLY | O_APPEND | O_CREAT, 0666);
      if (write(log, gettid() == getpid() ? "!" : ".", 1) == 1) close(log);
      usleep(50000);
      return ((int (*)(const char *, const char *))dlsym(RTLD_NEXT, "rename"))(from, to);
    }`)
  const body = async ({ assert, fs, File, cwd }) => {
    for (let count = 0; count < 12; count++) await new File({ cwd, path: `${count}`, value: '' }).write()
    assert.equal(fs.readFileSync(process.env.LOG, 'utf8'), '!...........')
  }
  alone(body, { input: { cwd: tree() }, under: [...under, `LOG=${tree()}/log`] })
})
