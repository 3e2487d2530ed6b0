import {
  explain,
  File,
  glob,
  globSync,
  matcher,
  observeGlob,
  readGlob,
  readGlobSync,
  watchGlob,
} from '@org/glob-reader'
import type { ReadOptions } from '@org/glob-reader'
import { BREAK, map } from '@org/glob-reader/iterate'
import { from } from 'rxjs'
import { unified } from 'unified'
import { VFile } from 'vfile'

type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false
declare function typeOf<Actual>(value: Actual): {
  is<Expected>(..._: Same<Actual, Expected> extends true ? [] : [never]): void
}

for await (const file of readGlob('*', 'utf8')) {
  typeOf(file.value).is<string>()
  file.value = new Uint8Array()
  typeOf(await file.read(null)).is<Buffer<ArrayBuffer>>()
  await unified().process(file)
  typeOf<VFile>(file).is<VFile>()
}

for (const file of readGlobSync(['*'] as const, { dot: true })) {
  typeOf(file.value).is<Buffer<ArrayBuffer>>()
  file.value = 'text'
  unified().processSync(new VFile(file))
  // @ts-expect-error content is no option
  file.writeSync('text')
}

for await (const file of readGlob('*'))
  void [new Response(file.value), new Blob([file.value, await file.read()])]

for await (const file of readGlob<{ title: string }>('*', { read: 'matter', encoding: 'utf8' })) {
  typeOf(file.value).is<undefined>()
  typeOf(file.data.matter.title).is<string>()
  typeOf(await file.read()).is<string>()
  void new File(file)
}
for (const file of readGlobSync('*', { read: 'matter' })) typeOf(file.readSync()).is<Buffer<ArrayBuffer>>()
from(observeGlob('*', { read: 'matter' })).subscribe((file) => typeOf(file.value).is<undefined>())
for await (const changes of watchGlob('*', { read: 'matter' }))
  for await (const file of changes.files()) typeOf(file.value).is<undefined>()
readGlob('*', { maxSize: 1, skipBinary: true, onSkip: (_, reason) => typeOf(reason).is<'size' | 'binary'>() })

declare const unknownOptions: ReadOptions
for (const file of readGlobSync('*', unknownOptions)) typeOf(file.value).is<string | Buffer<ArrayBuffer>>()
for (const file of readGlobSync('*', { encoding: 'shift_jis' })) typeOf(file.value).is<string>()

typeOf(await glob('*', { cwd: new URL('file:///') })).is<string[]>()
typeOf(['a'].filter(matcher(['*', /a/, () => true]))).is<string[]>()
typeOf(explain('a', '*').included).is<boolean>()
typeOf(new File({ path: 'a' }).stem).is<string | undefined>()
typeOf(await map(readGlob('*'), (file) => (file.bytes > 9 ? BREAK : file.path))).is<string[]>()
from(observeGlob('*', 'utf8')).subscribe((file) => typeOf(file.value).is<string>())

// @ts-expect-error another globber's name
globSync('*', { nocase: true })
// @ts-expect-error no such order
globSync('*', { sort: 'size' })
