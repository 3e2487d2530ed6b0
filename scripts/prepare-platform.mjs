// Gets what a platform of test-on.mjs needs, and builds its addon into a folder.
// It is a process of its own so that `flock` can keep two clones from changing the cache at once.

import { copyFileSync } from 'node:fs'
import { join } from 'node:path'
import { fillOnce } from './platforms/cache.mjs'
import { installPackages } from './platforms/debian.mjs'
import { PLATFORMS } from './platforms/index.mjs'
import { crossBuild } from './platforms/rust.mjs'

const [name, folder] = process.argv.slice(2)
const platform = PLATFORMS[name]

installPackages(platform.packages)
fillOnce(platform.home, platform.prepare)
console.error(`Building the addon for ${platform.target}`)
copyFileSync(crossBuild(platform), join(folder, `glob-reader.${platform.name}.node`))
