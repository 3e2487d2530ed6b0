// A site whose pages say in their front matter how they are built, for the tests of builds.

import fs from 'node:fs'
import { once } from 'node:events'
import { setTimeout as sleep } from 'node:timers/promises'
import { buildGlob, watchBuild } from '@org/glob-reader'
import { timeLimit } from './alone.mjs'

const read = (path) => (fs.existsSync(path) ? fs.readFileSync(path, 'utf8') : 'none')

const WRITERS = {
  file: (file) => file.write(),
  sync: (file) => file.writeSync(),
  unawaited: (file) => void file.write(),
  context: (file, { write }) => write(file.path, file.value),
  async library(file, { addOutput }) {
    addOutput(file.path)
    fs.appendFileSync(file.absolutePath, file.value.slice(0, 3))
    await sleep(1)
    fs.appendFileSync(file.absolutePath, file.value.slice(3))
  },
  stream: (file) => once(file.createWriteStream().end(file.value), 'close'),
}
export const WAYS = Object.keys(WRITERS)
export const PATTERNS = 'pages/**'

export const siteOptions = (cwd, step = () => {}) => ({
  cwd,
  outDir: 'dist',
  snapshot: '.cache/site',
  dependencies: 'layouts/**',
  encoding: 'utf8',
  stripMatter: true,
  onError() {},
  start: () => read(`${cwd}/layouts/page.html`),
  async build(file, context) {
    if (file.extname !== '.md') return (file.rebase('dist'), file.write())
    const { slugs, draft, throws, includes, way, tag } = file.data.matter
    let text = `${context.shared} ${file.value}`
    for (const name of includes) {
      const path = `${cwd}/${name}`
      text += name === 'parts' ? fs.readdirSync(path).sort().join() : read(path)
      context.addDependency(name)
    }
    if (throws === 'early') throw new Error('early')
    if (draft) return
    for (const slug of slugs) {
      await step()
      await WRITERS[way](Object.assign(file, { path: `dist/${slug}`, value: text }), context)
    }
    await step()
    if (throws === 'late' || text.includes('poison')) throw new Error('late')
    return { slugs, tag, date: new Date(text.length) }
  },
  async finish(results, { write, addDependency }) {
    addDependency('parts/footer')
    const footer = read(`${cwd}/parts/footer`)
    await write('dist/index.html', JSON.stringify([...results]) + footer)
    await step()
    for (const [path, { tag }] of results) await write(`dist/tags/${tag}/index.html`, path)
    if (footer.includes('poison')) throw new Error('finish')
  },
})

/** Each file below a directory with its content and executable bit, and each empty directory. */
export function contentsOf(root) {
  const contents = {}
  for (const path of fs.existsSync(root) ? fs.readdirSync(root, { recursive: true }).sort() : []) {
    const [full, name] = [`${root}/${path}`, path.replaceAll('\\', '/')]
    const stats = fs.lstatSync(full)
    if (stats.isSymbolicLink()) contents[name] = 'a symlink'
    else if (stats.isFile())
      contents[name] = fs.readFileSync(full, 'utf8') + (stats.mode & 0o100 ? ' (executable)' : '')
    else if (fs.readdirSync(full).length === 0) contents[`${name}/`] = 'empty'
  }
  return contents
}

export const copy = (file) => (file.rebase('dist'), file.write())
export const causesOf = ({ errors }) => errors.map(({ path, cause }) => `${path} ${cause.code}`)

/** Gives a function that builds `src` into `dist`, by default as copies. */
export const builder = (cwd, options) => (more) =>
  buildGlob(more?.patterns ?? 'src/**', {
    cwd,
    outDir: 'dist',
    snapshot: '.cache/s',
    encoding: 'utf8',
    build: copy,
    onError() {},
    ...options,
    ...more,
  })

/** Each call as one line, such as `build src/a dependency part`. */
export const reasonsOf = ({ calls }) => calls.map((call) => Object.values(call).filter(Boolean).join(' '))

/** Starts a watch like `builder`'s, and gives a function that gives its next Build. */
export function watcher(context, cwd, options) {
  const signal = AbortSignal.timeout(timeLimit(30))
  const usual = { cwd, outDir: 'dist', snapshot: '.cache/s', encoding: 'utf8', signal, build: copy }
  const watch = watchBuild(options?.patterns ?? 'src/**', { ...usual, ...options })
  context.after(() => watch.return())
  return async () => (await watch.next()).value
}

/** The warnings of the process while `work` runs, each as its code and its message. */
export async function warningsOf(work) {
  const [warnings, listeners] = [[], process.listeners('warning')]
  process
    .removeAllListeners('warning')
    .on('warning', ({ code, message }) => warnings.push(`${code} ${message}`))
  try {
    await work()
    await sleep(0)
  } finally {
    process.removeAllListeners('warning')
    for (const listener of listeners) process.on('warning', listener)
  }
  return warnings
}
