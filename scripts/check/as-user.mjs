// Runs the JS tests as an ordinary user. Root passes every check of permissions, and users do not.

import fs from 'node:fs'
import { tmpdir } from 'node:os'
import { delimiter, join, relative } from 'node:path'

import { ROOT, run } from '../tools.mjs'

const NOBODY = 65534
const LEFT_OUT = ['.git', 'target', 'release', 'hosts', 'fuzz']

if (process.getuid?.() === 0) {
  // The checkout and Node may lie in root's home directory, which that user cannot enter.
  const home = fs.mkdtempSync(join(tmpdir(), 'as-user-'))
  process.on('exit', () => fs.rmSync(home, { recursive: true }))
  const [cwd, node] = [join(home, 'checkout'), join(home, 'node')]
  const filter = (/** @type {string} */ path) => !LEFT_OUT.includes(relative(ROOT, path))
  fs.cpSync(ROOT, cwd, { recursive: true, verbatimSymlinks: true, filter })
  fs.copyFileSync(process.execPath, node)
  run('chown', ['-R', `${NOBODY}:${NOBODY}`, home])
  const env = { ...process.env, HOME: home, PATH: `${home}${delimiter}${process.env.PATH}` }
  run(node, ['scripts/test.mjs', '--js'], { cwd, env, uid: NOBODY, gid: NOBODY })
} else console.log('This is an ordinary user already, so `npm test` has run the tests as one')
