// Compiles the Sass that has changed, with a minified form and source maps: node examples/styles/build.mjs [OUT]

import { relative, resolve } from 'node:path'
import { fileURLToPath, pathToFileURL } from 'node:url'
import { buildGlob } from '@org/glob-reader'
import { compileString } from 'sass'

const cwd = fileURLToPath(new URL('.', import.meta.url))
const outDir = process.argv[2] ? resolve(process.argv[2]) : 'out'

// Partials start with `_`, and are only compiled as parts of other files.
await buildGlob('src/**/[!_]*.scss', {
  cwd,
  outDir,
  snapshot: `${outDir}/.snapshot`,
  trackCode: true,
  encoding: 'utf8',
  async build(file, { addDependency }) {
    const [scss, url] = [file.value, pathToFileURL(file.absolutePath)]
    file.rebase(outDir)
    file.rename('.css')

    /** @param {string} source */
    const fromOutput = (source) =>
      relative(resolve(file.absolutePath, '..'), fileURLToPath(source)).replaceAll('\\', '/')
    /**
     * @param {'expanded' | 'compressed'} style
     * @param {string} name
     */
    const compile = (style, name) => {
      const { css, sourceMap, loadedUrls } = compileString(scss, { url, style, sourceMap: true })
      loadedUrls.forEach(addDependency)
      const { mappings = '', names = [], sources = [] } = sourceMap ?? {}
      const map = { version: 3, file: name, sources: sources.map(fromOutput), names, mappings }
      return { code: `${css}\n/*# sourceMappingURL=${name}.map */\n`, map }
    }

    const { code, map } = compile('expanded', `${file.stem}.css`)
    file.value = code
    file.map = map
    file.min = compile('compressed', `${file.stem}.min.css`)
    await file.write()
    console.log(file.reporter())
  },
})
