import { type File, observeGlob, readGlob, readGlobSync } from '@org/glob-reader'
import * as v from 'valibot'
import { z } from 'zod'

for await (const file of readGlob('*', { encoding: 'utf8', schema: z.object({ date: z.coerce.date() }) })) {
  file.data.matter.date.getTime()
  file.value.toUpperCase()
  // @ts-expect-error the schema has no such key
  void file.data.matter.title
  void (file satisfies File)
}

const schema = v.object({ tags: v.array(v.string()) })
for (const file of readGlobSync('*', { schema })) {
  // @ts-expect-error its items are strings
  file.data.matter.tags.push(1)
}
observeGlob('*', { schema }).subscribe((file) => file.data.matter.tags satisfies string[])
for (const file of readGlobSync('*')) void file.data.matter.anything.goes
