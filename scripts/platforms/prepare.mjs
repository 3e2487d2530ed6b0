// Gets what a platform of test-on.mjs needs, and puts its addon into a directory: `NAME DIRECTORY [BINARY]`.
// It is a process of its own so that `flock` can keep two clones from changing the cache at once.

import { copyFileSync } from 'node:fs'
import { join } from 'node:path'
import { fillOnce } from './cache.mjs'
import { installPackages } from './debian.mjs'
import { PLATFORMS } from './index.mjs'
import { crossBuild } from './rust.mjs'

const [name, directory, binary] = process.argv.slice(2)
const platform = PLATFORMS[name]

installPackages(platform.packages)
fillOnce(platform.home, platform.prepare)
if (!binary) console.error(`Building the addon for ${platform.target}`)
copyFileSync(binary || crossBuild(platform), join(directory, `glob-reader.${platform.name}.node`))
