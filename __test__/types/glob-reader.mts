// What is written for glob-reader 1.4, beside what was written for our first types.

import { File, readGlobSync } from '@org/glob-reader'
import type {
  FileCompatible,
  FileData,
  FileValue,
  Options,
  RawSourceMap,
  ReporterOptions,
} from '@org/glob-reader'

declare const [options, input, value, layout, map]: [
  Options,
  FileCompatible,
  FileValue,
  ReporterOptions,
  RawSourceMap,
]
const file = Object.assign(new File(input), { value, map })
file.data = {}
file.min = { code: '', map: '{}' }
export const texts: unknown[] = [
  readGlobSync('*', options).next().value.path,
  file.min?.map?.mappings,
  file.reporter(layout),
]
export const nothing: undefined = await file.write()

export class Page extends File {
  declare data: FileData & { own: number }

  override async write(): Promise<void> {}
  override writeSync(): void {}
}
