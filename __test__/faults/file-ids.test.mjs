// File systems whose ids are large, or are unique only among the files that are open.

import { test } from 'node:test'

import { alone } from '../support/alone.mjs'
import { preloading, withPreload } from '../support/preload.mjs'
import { tree } from '../support/tree.mjs'

/** `id` is a C expression for the inode of a small file. The two files of the test have 1 and 2 bytes. */
const withIds = (id) =>
  preloading(`#include <sys/stat.h>
    int statx(int directory, const char *path, int flags, unsigned mask, struct statx *out) {
      int (*real)(int, const char *, int, unsigned, struct statx *) = dlsym(RTLD_NEXT, "statx");
      int status = real(directory, path, flags, mask, out);
      if (status == 0 && S_ISREG(out->stx_mode) && out->stx_size <= 2) out->stx_ino = ${id};
      return status;
    }`)

for (const [name, id] of Object.entries({
  NTFS: 'out->stx_size == 1 ? 3ULL << 48 | 90442 : 19ULL << 48 | 90443',
  'Remote Desktop': 'path[0] ? 7 : out->stx_ino',
})) {
  test(`two files are two with the ids of ${name}`, withPreload, () => {
    const body = ({ assert, fs, readGlobSync, File, cwd }) => {
      for (const path of ['b', 'sub/a', 'A']) {
        const other = () => (
          fs.writeFileSync(`${cwd}/a`, '1'),
          fs.writeFileSync(`${cwd}/${path}`, '22'),
          [...readGlobSync('a', { cwd, read: false })][0]
        )
        const contents = () =>
          ['a', path].map((it) => fs.existsSync(`${cwd}/${it}`) && fs.readFileSync(`${cwd}/${it}`, 'utf8'))
        assert.throws(() => Object.assign(other(), { path }).moveSync(), { code: 'EEXIST' })
        assert.deepEqual(contents(), ['1', '22'])
        Object.assign(other(), { path }).moveSync({ overwrite: true })
        assert.deepEqual(contents(), [false, '1'])
        Object.assign(other(), { path }).writeSync()
        assert.deepEqual(contents(), ['1', '1'])
        const file = other()
        const original = new File(file)
        Object.assign(file, { path, value: '33' }).writeSync()
        original.removeSync()
        assert.deepEqual(contents(), [false, '33'])
      }
    }
    alone(body, { input: { cwd: tree(['sub/']) }, under: withIds(id) })
  })
}
