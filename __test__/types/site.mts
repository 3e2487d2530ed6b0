import { buildGlob, type BuildOptions, watchBuild } from '@org/glob-reader'

const build = await buildGlob('*.md', {
  outDir: 'dist',
  snapshot: '.cache',
  trackCode: true,
  dependencies: [new URL('file:///a'), 'b'],
  cleanOutDir: { keep: 'CNAME' },
  encoding: 'utf8',
  start: ({ addDependency }) => (
    ['a'].forEach(addDependency),
    addDependency('b', { recursive: true }),
    { name: 'site' }
  ),
  summarize: async (file, { shared }) =>
    file.value ? { title: shared.name, tags: ['a'], date: new Date() } : undefined,
  collect: (pages) => ({
    menu: [...pages.values()].map(({ title }) => ({ title })),
    tags: new Map([...pages].map(([path, page]) => [path, page.tags])),
    count: pages.size,
  }),
  build(file, { lookup }) {
    lookup('count') satisfies number
    lookup('tags', file.path) satisfies readonly string[] | undefined
    lookup('tags').get('a')?.[0]?.toUpperCase()
    // @ts-expect-error there is no such collection
    lookup('manu')
    // @ts-expect-error it is not a Map
    lookup('menu', 'key')
    // @ts-expect-error what is looked up is read-only at any depth
    lookup('menu')[0]!.title = 'other'
    // @ts-expect-error and so is a Map
    lookup('tags').set('a', [])
    return file.value.length
  },
  generate: {
    tags(tags, key, { lookup, shared }) {
      tags satisfies readonly string[]
      // @ts-expect-error an entry has the type of the Map's values
      tags satisfies number
      return key.length + lookup('count') + shared.name.length
    },
  },
  finish: (results, { lookup }) => results.get('a')! + lookup('count'),
  onProgress: ({ done, total }) => done / total,
})
build.results satisfies Map<string, number>
build.calls[0]?.reason satisfies string | undefined
build.messages[0]?.line satisfies number | undefined
build.needsRestart satisfies boolean

watchBuild('*', {
  outDir: 'dist',
  collect: () => ({ menu: [1], tags: new Map([['a', 1]]) }),
  build() {},
  // @ts-expect-error only a Map can be generated
  generate: { menu() {} },
})

watchBuild('*', {
  outDir: 'dist',
  read: 'matter',
  encoding: 'utf8',
  build: async (file) => (file.value satisfies undefined, (await file.read()).trim()),
})

const text: BuildOptions<string> = {
  outDir: 'dist',
  snapshot: 's',
  encoding: 'utf8',
  build: (file) => file.value.trim(),
}
await buildGlob('*', text)
watchBuild('*', text)
await buildGlob('*', { outDir: 'dist', snapshot: 's', build: (file) => new Response(file.value) })
