import { type File, readGlobSync } from '@org/glob-reader'
import { map } from '@org/glob-reader/iterate'

export const files: File<string>[] = readGlobSync('*', 'utf8').toArray()
export const lengths: number[] = map(files, (file) => file.value.length)
