// Packs a release: node scripts/release.mjs BINARIES
// BINARIES is a directory with every platform's `.node` file in or below it. The packages are put together
// in release/package, and their tarballs go to release/ and release/platforms.

import { mkdirSync, readdirSync, rmSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { stage } from './release/stage.mjs'
import { ROOT, run } from './tools.mjs'

const [binaries] = process.argv.slice(2)
if (!binaries) throw new Error('Usage: node scripts/release.mjs BINARIES')

const release = join(ROOT, 'release')
const cwd = join(release, 'package')
rmSync(release, { recursive: true, force: true })
await stage(resolve(binaries), cwd)

// The CLI makes no tarballs. The checks install these, and the first release is published from them.
const platforms = readdirSync(join(cwd, 'npm')).map((platform) => `./npm/${platform}`)
mkdirSync(join(release, 'platforms'))
run('npm', ['pack', '--loglevel=error', '--pack-destination', '../platforms', ...platforms], { cwd })
run('npm', ['pack', '--loglevel=error', '--pack-destination', '..'], { cwd })
