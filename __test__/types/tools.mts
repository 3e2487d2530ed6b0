import { buildGlob, File, globFilter, splitPattern, watchBuild } from '@org/glob-reader'
import type { Build, BuildOptions } from '@org/glob-reader'
import { z } from 'zod'

const schema = z.object({ title: z.string() })
const { results } = await buildGlob('*.md', {
  outDir: 'dist',
  snapshot: '.cache',
  encoding: 'utf8',
  schema,
  start: async () => ({ site: 'name' }),
  build: async (file, { shared }) => ({
    title: file.data.matter.title.trim() + file.value.trim() + shared.site,
  }),
  finish: (all, { write }) => write('dist/index', [...all.values()].map(({ title }) => title).join()),
})
results satisfies Map<string, { title: string }>
for await (const build of watchBuild('*', { outDir: 'dist', build: (file) => file.value.readUInt8() }))
  build satisfies Build<number>

declare const options: BuildOptions
await buildGlob('*', options)
// @ts-expect-error a build needs its outDir
await buildGlob('*', { snapshot: '.cache', build() {} })

const file = new File('---\ntitle: a\n---\n', { schema, dates: true })
file.data.matter.title satisfies string
// @ts-expect-error the schema has no such key
void file.data.matter.other
file.splitMatter().language satisfies 'yaml' | 'toml' | 'json' | undefined

;['a'].filter(globFilter(splitPattern('a/*').glob, { gitignore: true })) satisfies string[]
// @ts-expect-error a path has no time
globFilter('*', { since: 0 })
