import { type File, readGlobSync } from '@org/glob-reader'
import { map } from '@org/glob-reader/iterate'

export const files: File<string>[] = readGlobSync('*', 'utf8').toArray()
export const lines: (number | undefined)[] = map(files, (file) => file.message('a remark').line)
// @ts-expect-error the types have not turned into `any`
export const wrong: number = files[0].message('a remark').reason
