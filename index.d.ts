// Generated from js/ by `npm run generate`.
/// <reference types="node" />
import type { createReadStream } from 'node:fs';
import type { createWriteStream } from 'node:fs';
import type { ReadStream } from 'node:fs';
import type { WriteStream } from 'node:fs';
// @ts-ignore
import type { Data } from 'vfile';
// @ts-ignore
import type { VFile } from 'vfile';
// @ts-ignore
import type { Options as MessageOptions } from 'vfile-message';
// @ts-ignore
import type { VFileMessage } from 'vfile-message';
import type { Readable } from 'node:stream';
import type { Stats } from 'node:fs';
// @ts-ignore
import type { Map as VFileMap } from 'vfile';
/**
 * Runs an incremental build. It calls `build` for each matching source that is new, has changed, failed last
 * time, or has a changed dependency, lookup or output. It also removes the outputs that no call makes any more,
 * so that the result equals a clean build.
 *
 * With `read: 'matter'`, `value` is undefined, and `read()` gives text.
 */
declare function buildGlob<Matter = AnyMatter, Result = unknown, Shared = undefined, Summary = any, Collections = Record<string, any>>(patterns: Patterns, options: BuildOptions<undefined, Matter, Result, Shared, Summary, Collections, string> & {
    read: 'matter';
    encoding: Encoding;
}): Promise<Build<Result>>;
/**
 * Runs an incremental build. It calls `build` for each matching source that is new, has changed, failed last
 * time, or has a changed dependency, lookup or output. It also removes the outputs that no call makes any more,
 * so that the result equals a clean build.
 *
 * With `read: 'matter'`, `value` is undefined, and `read()` gives a Buffer.
 */
declare function buildGlob<Matter = AnyMatter, Result = unknown, Shared = undefined, Summary = any, Collections = Record<string, any>>(patterns: Patterns, options: BuildOptions<undefined, Matter, Result, Shared, Summary, Collections, PlainBuffer> & {
    read: 'matter';
    encoding?: null | undefined;
}): Promise<Build<Result>>;
/**
 * Runs an incremental build. It calls `build` for each matching source that is new, has changed, failed last
 * time, or has a changed dependency, lookup or output. It also removes the outputs that no call makes any more,
 * so that the result equals a clean build.
 *
 * @example
 * const { written } = await buildGlob('src/*.md', {
 *   outDir: 'dist',
 *   snapshot: '.cache/pages',
 *   trackCode: true,
 *   encoding: 'utf8',
 *   stripMatter: true,
 *   build: (file, { write }) => write(`dist/${file.stem}.txt`, `${file.data.matter.title}\n\n${file.value}`),
 * })
 * written // => ['dist/index.txt']
 */
declare function buildGlob<Matter = AnyMatter, Result = unknown, Shared = undefined, Summary = any, Collections = Record<string, any>>(patterns: Patterns, options: BuildOptions<string, Matter, Result, Shared, Summary, Collections> & {
    encoding: Encoding;
}): Promise<Build<Result>>;
/**
 * Runs an incremental build. It calls `build` for each matching source that is new, has changed, failed last
 * time, or has a changed dependency, lookup or output. It also removes the outputs that no call makes any more,
 * so that the result equals a clean build.
 *
 * @example
 * await buildGlob('src/*.png', {
 *   outDir: 'dist',
 *   snapshot: '.cache/images',
 *   trackCode: true,
 *   async build(file) {
 *     file.rebase('dist')
 *     await file.write()
 *   },
 * })
 */
declare function buildGlob<Matter = AnyMatter, Result = unknown, Shared = undefined, Summary = any, Collections = Record<string, any>>(patterns: Patterns, options: BuildOptions<PlainBuffer, Matter, Result, Shared, Summary, Collections> & {
    encoding?: null | undefined;
}): Promise<Build<Result>>;
/**
 * Runs an incremental build. It calls `build` for each matching source that is new, has changed, failed last
 * time, or has a changed dependency, lookup or output. It also removes the outputs that no call makes any more,
 * so that the result equals a clean build.
 */
declare function buildGlob<Matter = AnyMatter, Result = unknown, Shared = undefined, Summary = any, Collections = Record<string, any>, Value extends string | Uint8Array = string | PlainBuffer>(patterns: Patterns, options: BuildOptions<Value, Matter, Result, Shared, Summary, Collections>): Promise<Build<Result>>;
/**
 * Builds as `buildGlob` does, and then again whenever a source or a dependency changes. It yields a `Build`
 * each time. An error in a callback goes into `errors`, and does not end the watch.
 *
 * With `read: 'matter'`, `value` is undefined, and `read()` gives text.
 */
declare function watchBuild<Matter = AnyMatter, Result = unknown, Shared = undefined, Summary = any, Collections = Record<string, any>>(patterns: Patterns, options: WatchBuildOptions<undefined, Matter, Result, Shared, Summary, Collections, string> & {
    read: 'matter';
    encoding: Encoding;
}): BuildWatch<Result>;
/**
 * Builds as `buildGlob` does, and then again whenever a source or a dependency changes. It yields a `Build`
 * each time. An error in a callback goes into `errors`, and does not end the watch.
 *
 * With `read: 'matter'`, `value` is undefined, and `read()` gives a Buffer.
 */
declare function watchBuild<Matter = AnyMatter, Result = unknown, Shared = undefined, Summary = any, Collections = Record<string, any>>(patterns: Patterns, options: WatchBuildOptions<undefined, Matter, Result, Shared, Summary, Collections, PlainBuffer> & {
    read: 'matter';
    encoding?: null | undefined;
}): BuildWatch<Result>;
/**
 * Builds as `buildGlob` does, and then again whenever a source or a dependency changes. It yields a `Build`
 * each time. An error in a callback goes into `errors`, and does not end the watch.
 *
 * @example
 * const builds = watchBuild('src/*.md', {
 *   outDir: 'dist',
 *   trackCode: true,
 *   encoding: 'utf8',
 *   build: (file, { write }) => write(`dist/${file.stem}.txt`, file.value.toUpperCase()),
 * })
 * for await (const { written, errors } of builds) {
 *   console.log(written, errors)
 * }
 */
declare function watchBuild<Matter = AnyMatter, Result = unknown, Shared = undefined, Summary = any, Collections = Record<string, any>>(patterns: Patterns, options: WatchBuildOptions<string, Matter, Result, Shared, Summary, Collections> & {
    encoding: Encoding;
}): BuildWatch<Result>;
/**
 * Builds as `buildGlob` does, and then again whenever a source or a dependency changes. It yields a `Build`
 * each time. An error in a callback goes into `errors`, and does not end the watch.
 */
declare function watchBuild<Matter = AnyMatter, Result = unknown, Shared = undefined, Summary = any, Collections = Record<string, any>>(patterns: Patterns, options: WatchBuildOptions<PlainBuffer, Matter, Result, Shared, Summary, Collections> & {
    encoding?: null | undefined;
}): BuildWatch<Result>;
/**
 * Builds as `buildGlob` does, and then again whenever a source or a dependency changes. It yields a `Build`
 * each time. An error in a callback goes into `errors`, and does not end the watch.
 */
declare function watchBuild<Matter = AnyMatter, Result = unknown, Shared = undefined, Summary = any, Collections = Record<string, any>, Value extends string | Uint8Array = string | PlainBuffer>(patterns: Patterns, options: WatchBuildOptions<Value, Matter, Result, Shared, Summary, Collections>): BuildWatch<Result>;
/**
 * Finds the matching files that were added, changed or removed since the last `commit()` to `snapshot`.
 * With `read: 'matter'`, only the front matter is read. `value` is undefined, and `read()` gives text.
 */
declare function readChanges<Matter = AnyMatter>(patterns: Patterns, options: ChangesOptions<Matter> & {
    read: 'matter';
    encoding: Encoding;
}): Promise<Changes<AsyncFiles<undefined, Matter, string>>>;
/**
 * Finds the matching files that were added, changed or removed since the last `commit()` to `snapshot`.
 * With `read: 'matter'`, only the front matter is read. `value` is undefined, and `read()` gives a Buffer.
 */
declare function readChanges<Matter = AnyMatter>(patterns: Patterns, options: ChangesOptions<Matter> & {
    read: 'matter';
    encoding?: null | undefined;
}): Promise<Changes<AsyncFiles<undefined, Matter, PlainBuffer>>>;
/**
 * Finds the matching files that were added, changed or removed since the last `commit()` to `snapshot`. A
 * file has changed when its content differs, so a new mtime alone is no change. With an encoding, `files()`
 * yields text.
 *
 * @example
 * const changes = await readChanges('src/*.md', { snapshot: '.cache/titles', encoding: 'utf8' })
 * changes.added // => ['src/index.md']
 * for await (const file of changes.files()) console.log(file.data.matter.title)
 * await changes.commit()
 */
declare function readChanges<Matter = AnyMatter>(patterns: Patterns, options: ChangesOptions<Matter> & {
    encoding: Encoding;
}): Promise<Changes<AsyncFiles<string, Matter>>>;
/**
 * Finds the matching files that were added, changed or removed since the last `commit()` to `snapshot`. A
 * file has changed when its content differs, so a new mtime alone is no change. Without an encoding,
 * `files()` yields Buffers.
 *
 * @example
 * const changes = await readChanges('src/**', { snapshot: '.cache/uploads' })
 * for (const path of changes.removed) console.log('delete', path)
 * for await (const file of changes.files()) console.log('upload', file.path, file.size)
 * await changes.commit()
 */
declare function readChanges<Matter = AnyMatter>(patterns: Patterns, options: ChangesOptions<Matter> & {
    encoding?: null | undefined;
}): Promise<Changes<AsyncFiles<PlainBuffer, Matter>>>;
/**
 * Finds the matching files that were added, changed or removed since the last `commit()` to `snapshot`. A
 * file has changed when its content differs, so a new mtime alone is no change.
 */
declare function readChanges<Matter = AnyMatter>(patterns: Patterns, options: ChangesOptions<Matter>): Promise<Changes<AsyncFiles<string | PlainBuffer, Matter>>>;
/**
 * The synchronous version of `readChanges`.
 * With `read: 'matter'`, only the front matter is read. `value` is undefined, and `read()` gives text.
 */
declare function readChangesSync<Matter = AnyMatter>(patterns: Patterns, options: ChangesOptions<Matter> & {
    read: 'matter';
    encoding: Encoding;
}): Changes<SyncFiles<undefined, Matter, string>>;
/**
 * The synchronous version of `readChanges`.
 * With `read: 'matter'`, only the front matter is read. `value` is undefined, and `read()` gives a Buffer.
 */
declare function readChangesSync<Matter = AnyMatter>(patterns: Patterns, options: ChangesOptions<Matter> & {
    read: 'matter';
    encoding?: null | undefined;
}): Changes<SyncFiles<undefined, Matter, PlainBuffer>>;
/** The synchronous version of `readChanges`. Its `files()` is synchronous too. */
declare function readChangesSync<Matter = AnyMatter>(patterns: Patterns, options: ChangesOptions<Matter> & {
    encoding: Encoding;
}): Changes<SyncFiles<string, Matter>>;
/** The synchronous version of `readChanges`. Its `files()` is synchronous too. */
declare function readChangesSync<Matter = AnyMatter>(patterns: Patterns, options: ChangesOptions<Matter> & {
    encoding?: null | undefined;
}): Changes<SyncFiles<PlainBuffer, Matter>>;
/** The synchronous version of `readChanges`. Its `files()` is synchronous too. */
declare function readChangesSync<Matter = AnyMatter>(patterns: Patterns, options: ChangesOptions<Matter>): Changes<SyncFiles<string | PlainBuffer, Matter>>;
/**
 * Watches the files that match the patterns, and yields a `Changes` after each debounced group of edits.
 * With `read: 'matter'`, only the front matter is read. `value` is undefined, and `read()` gives text.
 */
declare function watchGlob<Matter = AnyMatter>(patterns: Patterns, options: WatchOptions<Matter> & {
    read: 'matter';
    encoding: Encoding;
}): Watch<AsyncFiles<undefined, Matter, string>>;
/**
 * Watches the files that match the patterns, and yields a `Changes` after each debounced group of edits.
 * With `read: 'matter'`, only the front matter is read. `value` is undefined, and `read()` gives a Buffer.
 */
declare function watchGlob<Matter = AnyMatter>(patterns: Patterns, options: WatchOptions<Matter> & {
    read: 'matter';
    encoding?: null | undefined;
}): Watch<AsyncFiles<undefined, Matter, PlainBuffer>>;
/**
 * Watches the files that match the patterns, and yields a `Changes` after each debounced group of edits. The
 * first one lists every file as added, or what differs from `snapshot` if that is set. Leave the loop or
 * abort `signal` to stop watching.
 *
 * @example
 * for await (const changes of watchGlob('src/*.md', 'utf8')) {
 *   for await (const file of changes.files()) console.log(file.path, file.value.length)
 * }
 */
declare function watchGlob<Matter = AnyMatter>(patterns: Patterns, options: Encoding | (WatchOptions<Matter> & {
    encoding: Encoding;
})): Watch<AsyncFiles<string, Matter>>;
/**
 * Watches the files that match the patterns, and yields a `Changes` after each debounced group of edits. The
 * first one lists every file as added, or what differs from `snapshot` if that is set. Leave the loop or
 * abort `signal` to stop watching.
 *
 * @example
 * for await (const { added, changed, removed } of watchGlob('src/**')) {
 *   console.log({ added, changed, removed })
 * }
 */
declare function watchGlob<Matter = AnyMatter>(patterns: Patterns, options?: (WatchOptions<Matter> & {
    encoding?: null | undefined;
}) | null): Watch<AsyncFiles<PlainBuffer, Matter>>;
/**
 * Watches the files that match the patterns, and yields a `Changes` after each debounced group of edits. The
 * first one lists every file as added, or what differs from `snapshot` if that is set. Leave the loop or
 * abort `signal` to stop watching.
 */
declare function watchGlob<Matter = AnyMatter>(patterns: Patterns, options?: WatchOptions<Matter> | string | null): Watch<AsyncFiles<string | PlainBuffer, Matter>>;
/**
 * Where a message points: a point, a position, a syntax tree node or vfile-message's options. A string in
 * this place is the message's origin.
 */
type MessagePlace = MessageOptions | MessageOptions['place'] | {
    type: string;
} | string | null | undefined;
/**
 * What `file.rename()` accepts: an extension such as `.html`, a basename, a function that changes the file,
 * an object with new values or affixes for parts of the path, or an array of these.
 */
type Renames = RenamesOf<File>;
/**
 * What `file.is()` accepts: a basename, a stem, an extension, a glob or RegExp for the path, a function, an
 * object of fields that must all match, or an array of these, of which one must match.
 */
type Check = CheckOf<File>;
/**
 * The return type of a method without a result. It is `any` so that an override can return `void`, and a
 * caller can expect `undefined`.
 */
type Nothing = any;
interface File<Value extends string | Uint8Array | undefined = string | Uint8Array, Matter = AnyMatter, Loaded = Value> extends PathMembers {
    /** The front matter in `matter`, the stats in `stat`, and whatever plugins store. */
    get data(): FileData<Matter>;
    set data(data: Data);
    /**
     * The content. It is a string if the file was read with an `encoding`, and a Buffer otherwise. With
     * `read: false` or `read: 'matter'`, it is undefined until you call `read()`.
     */
    get value(): Value;
    set value(value: string | Uint8Array);
}
/**
 * A file in memory: its path, content, front matter and messages, with methods that read and write it. It is
 * compatible with vfile, so unified processors accept it.
 *
 * @example
 * const file = new File({ path: 'notes/a.md', value: '---\ntitle: Hello\n---\nText\n' })
 * file.stem // => 'a'
 * file.data.matter // => { title: 'Hello' }
 * await file.write()
 */
declare class File<Value extends string | Uint8Array | undefined = string | Uint8Array, Matter = AnyMatter, Loaded = Value> {
    #private;
    /** The directory that a relative `path` is resolved against. */
    cwd: string;
    /** Every path that the file has had. The last is the current one. */
    history: string[];
    /** The warnings and errors about this file. */
    messages: VFileMessage[];
    /** While this is true, the methods that write, move or remove do nothing. */
    dry: boolean;
    /** The directory that `relative` starts from. For a file that was found, the default is the glob base. */
    root: string | undefined;
    /** A source map, which `write()` saves as `PATH.map`. */
    map: SourceMap | null | undefined;
    /** A minified version, which `write()` saves beside the file. */
    min: Minified | null | undefined;
    /** The output of a unified processor, if that is not text. */
    result: unknown;
    /** True after `write()`, and false after `remove()`. */
    stored: boolean;
    /**
     * Creates a File in memory. A string or Uint8Array is its content, a URL is its path, and an object or
     * another file supplies its fields. `options` say how the content's front matter is read.
     */
    constructor(input?: string | Uint8Array | URL | FileOptions | VFile | File<undefined, unknown, unknown> | null, options?: MatterOptions<Matter> | null);
    /** The current path. Assigning a different one adds it to `history`, and changes nothing on disk. */
    get path(): string;
    set path(given: string | URL);
    /** `path`, resolved against `cwd`. */
    get absolutePath(): string;
    /** `path`, relative to `root`. */
    get relative(): string;
    /**
     * Changes `path` to `dir` joined with `relative`, and makes `dir` the new `root`. Nothing changes on disk.
     * It throws if `path` is outside `root`.
     *
     * @example
     * const [file] = readGlobSync('src/**')
     * file.path // => 'src/blog/first.md'
     * file.rebase('dist')
     * file.path // => 'dist/blog/first.md'
     */
    rebase(dir: string): undefined;
    /** The length of `value` in bytes. A string is counted as UTF-8. It is 0 while `dry` is true. */
    get bytes(): number;
    /**
     * The encoding that `value` was decoded from. Assign it to choose the encoding that a string is written in.
     * That also permits a write after invalid bytes were replaced with U+FFFD.
     */
    get encoding(): Encoding | undefined;
    set encoding(given: Encoding | null | undefined);
    /** The byte order mark that the file had. Assign it to write a string with that BOM and its encoding. */
    get bom(): Bom | undefined;
    set bom(given: Bom | null | undefined);
    /**
     * Returns `value` as text. Bytes are decoded by their BOM if they have one, and otherwise by `encoding`,
     * which defaults to UTF-8. The BOM is removed.
     */
    toString(encoding?: Encoding | null): string;
    /**
     * Returns the text that `write({ matter: true })` would write: `data.matter` as front matter, and the body.
     */
    stringify(options?: StringifyOptions | null): string;
    /** Returns the language and the raw text of the front matter as it was read, and the current body without it. */
    splitMatter(): MatterParts;
    /** Returns the position at which the body starts, in the file as it was read. */
    locate(): Point;
    /**
     * Returns the position of a key or an item of the front matter, or `undefined` if there is none. An array
     * such as `['tags', 2]` names a nested one.
     *
     * @example
     * const [file] = readGlobSync('src/index.md')
     * file.locate('title') // => { line: 2, column: 1 }
     */
    locate(key: string | number | readonly (string | number)[]): Point | undefined;
    /**
     * Tests the file by its name, its path or its fields.
     *
     * @example
     * const file = new File({ path: 'src/_draft.md' })
     * file.is('.md') // => true
     * file.is('src/*.js') // => false
     * file.is({ stem: { prefix: '_' } }) // => true
     */
    is(check?: Check): boolean;
    /**
     * Changes parts of `path`, in memory only. Call `write()` or `move()` to change the disk. If it throws, the
     * path stays as it was.
     *
     * @example
     * const file = new File({ path: 'src/index.md' })
     * file.rename('.html')
     * file.rename({ dirname: 'dist', stem: { suffix: '.en' } })
     * file.path // => 'dist/index.en.html'
     */
    rename(renames?: Renames): Nothing;
    /**
     * Adds a warning to `messages`, and returns it. `origin` is `source:ruleId` or `ruleId`.
     *
     * @example
     * const [file] = readGlobSync('src/index.md')
     * file.message('The title is too short', file.locate('title'), 'my-lint:title')
     * console.log(file.reporter())
     */
    message(reason: string | Error | VFileMessage, place?: MessagePlace, origin?: string | null): VFileMessage;
    /** Adds an informational message to `messages`, and returns it. */
    info(reason: string | Error | VFileMessage, place?: MessagePlace, origin?: string | null): VFileMessage;
    /** Adds a fatal message to `messages`, and throws it. */
    fail(reason: string | Error | VFileMessage, place?: MessagePlace, origin?: string | null): never;
    /** Formats `messages` with vfile-reporter. Control characters are escaped. */
    reporter(options?: ReporterOptions | null): string;
    /**
     * Reads `value` and the front matter from where the file was found, even if `path` has changed since. It
     * uses the `encoding` of the call that found the file, and resolves to `value`. After `read: 'matter'`, it keeps
     * your edits of `data.matter`.
     */
    read(): Promise<Loaded>;
    /** Reads `value` as a Buffer, with the front matter, and resolves to `value`. */
    read(encoding: null): Promise<PlainBuffer>;
    /** Reads `value` as text, with the front matter, and resolves to `value`. */
    read(encoding: Encoding): Promise<string>;
    /** The synchronous version of `read`. */
    readSync(): Loaded;
    /** The synchronous version of `read`. */
    readSync(encoding: null): PlainBuffer;
    /** The synchronous version of `read`. */
    readSync(encoding: Encoding): string;
    /**
     * Writes `value` to `path`, with `map` and `min` beside it, and creates missing directories. A file that
     * was found but never read is copied. Changes to `data.matter` are written only with `matter: true`.
     *
     * The write is atomic by default, except that a hard-linked file, or one that cannot be replaced, is
     * written in place. A write that would lose characters fails with `ERR_LOSSY_WRITE`.
     *
     * @example
     * for await (const file of readGlob('src/*.md', { encoding: 'utf8', followSymbolicLinks: false })) {
     *   file.data.matter.draft = false
     *   await file.write({ matter: true, ifChanged: true })
     * }
     */
    write(options?: WriteOptions | null): Promise<Nothing>;
    /** The synchronous version of `write`. */
    writeSync(options?: WriteOptions | null): Nothing;
    /** Appends data to the file at `path`. It does not change `value`. */
    append(data: string | Uint8Array): Promise<undefined>;
    /** The synchronous version of `append`. */
    appendSync(data: string | Uint8Array): undefined;
    /**
     * Moves the file on disk from where it was found to `path`, and creates missing directories. The file keeps
     * its content, permissions and times, so `value` is not written. If another file is at `path`, it fails
     * with `EEXIST` unless `overwrite` is set.
     *
     * @example
     * const [file] = readGlobSync('src/logo.png', { read: false })
     * file.rename({ stem: 'icon' })
     * await file.move()
     * globSync('src/*.png') // => ['src/icon.png']
     */
    move(options?: MoveOptions | null): Promise<undefined>;
    /** The synchronous version of `move`. */
    moveSync(options?: MoveOptions | null): undefined;
    /** Deletes the file at `path`. If `map` or `min` is set, it deletes their files too. */
    remove(options?: RemoveOptions | null): Promise<Nothing>;
    /** The synchronous version of `remove`. */
    removeSync(options?: RemoveOptions | null): Nothing;
    /** Another name for `remove`. */
    delete(options?: RemoveOptions | null): Promise<Nothing>;
    /** Another name for `removeSync`. */
    deleteSync(options?: RemoveOptions | null): Nothing;
    /**
     * Returns an `fs.ReadStream` of the file where it was found. Use it for files that are too large for
     * memory.
     */
    createReadStream(options?: Parameters<typeof createReadStream>[1]): ReadStream;
    /** Creates the parent directories of `path`, and returns an `fs.WriteStream` to it. It is not atomic. */
    createWriteStream(options?: Parameters<typeof createWriteStream>[1]): WriteStream;
    /** Loads the file with `require` from where it was found, and returns its exports. */
    require(): any;
    /** Loads the file with `import()` from where it was found. The data of a JSON file is in `default`. */
    import(): Promise<any>;
    /**
     * Loads a `.js`, `.cjs`, `.mjs`, `.json` or `.node` file as a module, and reads any other with `read()`.
     */
    load(): Promise<any>;
}
/**
 * Finds the files that match the patterns, and resolves to their paths. By default the paths are sorted, and
 * a relative pattern gives paths relative to `cwd`. The separator is `/` on every platform.
 *
 * @example
 * await glob('src/*.md') // => ['src/index.md']
 * await glob(['src/**', '!src/*.png'], { gitignore: true }) // => ['src/blog/first.md', 'src/index.md']
 */
declare function glob(patterns: Patterns, options?: GlobOptions | null): Promise<string[]>;
/**
 * The synchronous version of `glob`. It returns the paths of the files that match the patterns.
 *
 * @example
 * globSync('*.md', { cwd: 'src' }) // => ['index.md']
 */
declare function globSync(patterns: Patterns, options?: GlobOptions | null): string[];
/**
 * Tells why `glob`, given the same patterns and options, does or does not list a path. Use it when a file is
 * missing from the results. `path` is relative to `cwd`, or absolute.
 *
 * @example
 * const { included, reason, message } = explain('src/.drafts/next.md', 'src/**')
 * included // => false
 * reason // => 'dotfile'
 * console.log(message)
 */
declare function explain(path: string | URL, patterns: Patterns, options?: GlobOptions | null): Explanation;
/**
 * Compiles globs, RegExps and functions into a function that tests paths. It never accesses the file system.
 *
 * @example
 * const isSource = matcher(['src/**', '!src/*.test.js'])
 * isSource('src/a.js') // => true
 * isSource.filter(['src/a.js', 'src/a.test.js']) // => ['src/a.js']
 */
declare function matcher(spec: Spec, options?: MatcherOptions | null): Matcher;
/**
 * Returns a function that tells whether `glob`, given the same arguments, would list a regular file at a path. The
 * file need not exist, so it can filter a watcher's events. Each ignore file is read once, when it is first needed.
 *
 * @example
 * const isSource = globFilter('**', { gitignore: true, ignore: 'dist' })
 * isSource('src/new.md') // => true
 * isSource('dist/new.md') // => false
 */
declare function globFilter(patterns: Patterns, options?: GlobFilterOptions | null): GlobFilter;
/**
 * Splits a pattern into its base directory, as a path, and the glob that is searched for there.
 *
 * @example
 * splitPattern('src/blog/*.md') // => { base: 'src/blog', glob: '*.md', negated: false }
 */
declare function splitPattern(pattern: string, options?: PatternOptions | null): PatternParts;
/**
 * Tells whether a pattern is anything but one literal path.
 *
 * @example
 * isDynamicPattern('src/*.md') // => true
 * isDynamicPattern('src/index.md') // => false
 */
declare function isDynamicPattern(pattern: string, options?: PatternOptions | null): boolean;
/**
 * Escapes the glob syntax in a path, so that it matches only itself and can be part of a pattern. On Windows,
 * `\` becomes `/`.
 *
 * @example
 * const isPage = matcher(`${escapePath('app/[id]')}/*.js`)
 * isPage('app/[id]/page.js') // => true
 */
declare function escapePath(path: string): string;
/**
 * Compiles rules in `.gitignore` syntax into an object that tests paths. It never accesses the file system.
 *
 * @example
 * const rules = ignoreRules('*.log\n!keep.log').add('dist/')
 * rules.ignores('dist/a.js') // => true
 * rules.filter(['a.log', 'keep.log']) // => ['keep.log']
 */
declare const ignoreRules: {
    /** Compiles rules in `.gitignore` syntax into an object that tests paths. */
    (rules?: IgnoreInput | null, options?: IgnoreOptions | null): IgnoreRules;
    /** Whether the rules accept this path. They refuse one that is empty or starts with `/`, `./` or `../`. */
    isPathValid(path: string): boolean;
};
declare global {
    interface SymbolConstructor {
        /**
         * The key by which Observable libraries recognise each other. It exists only if one of them has defined
         * it. RxJS declares it in the same way.
         */
        readonly observable: symbol;
    }
}
/**
 * The Observable that `observeGlob` returns. It is cold, so each subscription starts a new search. The `from`
 * functions of RxJS and zen-observable accept it.
 */
interface FileObservable<Value extends string | Uint8Array | undefined = string | Buffer, Matter = AnyMatter, Loaded = Value> {
    /** Starts a search. Calls `next` with each file, and then `complete`, or `error` if the search fails. */
    subscribe(next: ((file: File<Value, Matter, Loaded>) => void) | null | undefined, error?: ((error: any) => void) | null, complete?: (() => void) | null): Subscription;
    /** Starts a search, and sends its files to the observer. */
    subscribe(observer?: Observer<File<Value, Matter, Loaded>> | null): Subscription;
    /** Returns this Observable, so that other libraries can convert it. */
    '@@observable'(): this;
    /** Returns this Observable, so that other libraries can convert it. */
    [Symbol.observable](): this;
}
/**
 * Reads files as `readGlob` does, and delivers them through an Observable.
 * With `read: 'matter'`, only the front matter is read. `value` is undefined, and `read()` gives text.
 */
declare function observeGlob<Matter = AnyMatter>(patterns: Patterns, options: ReadOptions<Matter> & {
    read: 'matter';
    encoding: Encoding;
}): FileObservable<undefined, Matter, string>;
/**
 * Reads files as `readGlob` does, and delivers them through an Observable.
 * With `read: 'matter'`, only the front matter is read. `value` is undefined, and `read()` gives a Buffer.
 */
declare function observeGlob<Matter = AnyMatter>(patterns: Patterns, options: ReadOptions<Matter> & {
    read: 'matter';
    encoding?: null | undefined;
}): FileObservable<undefined, Matter, PlainBuffer>;
/**
 * Reads files as `readGlob` does, and delivers them through an Observable. With an encoding, `value` is a
 * string.
 *
 * @example
 * observeGlob('src/*.md', 'utf8').subscribe({
 *   next: (file) => console.log(file.data.matter.title),
 *   error: console.error,
 * })
 */
declare function observeGlob<Matter = AnyMatter>(patterns: Patterns, options: TextOptions<Matter>): FileObservable<string, Matter>;
/**
 * Reads files as `readGlob` does, and delivers them through an Observable. Without an encoding, `value` is a
 * Buffer.
 */
declare function observeGlob<Matter = AnyMatter>(patterns: Patterns, options?: BufferOptions<Matter>): FileObservable<PlainBuffer, Matter>;
/**
 * Reads files as `readGlob` does, and delivers them through an Observable. `value` is a string if `encoding`
 * is set, and a Buffer otherwise.
 */
declare function observeGlob<Matter = AnyMatter>(patterns: Patterns, options?: ReadOptions<Matter> | string | null): FileObservable<string | PlainBuffer, Matter>;
/**
 * The async generator of Files that `readGlob` returns. It can be consumed once, with `for await` or with one
 * of its methods. Leaving a loop early stops the reading.
 */
interface AsyncFiles<Value extends string | Uint8Array | undefined = string | Buffer, Matter = AnyMatter, Loaded = Value> extends AsyncGenerator<File<Value, Matter, Loaded>, any, undefined> {
    /**
     * The number of files that matched, for a progress bar. It is `undefined` until the search has finished,
     * which is before the first file unless `sort` is `'none'`.
     */
    readonly total: number | undefined;
    /** Reads all the remaining files into an array. */
    toArray(): Promise<File<Value, Matter, Loaded>[]>;
    /**
     * Calls `callback` with each file and awaits it. Up to `concurrency` calls run at once, and the default is
     * 1. The first error stops the reading, and is thrown when the running calls have ended.
     *
     * @example
     * await readGlob('src/*.png', { read: false }).forEach(
     *   async (file) => {
     *     file.rebase('dist')
     *     await file.write()
     *   },
     *   { concurrency: 8 },
     * )
     */
    forEach(callback: (file: File<Value, Matter, Loaded>, index: number) => unknown, options?: {
        concurrency?: number | null;
    } | null): Promise<void>;
    /** Returns the files as an object-mode stream with backpressure. Destroying it stops the reading. */
    stream(): Readable;
    /** Stops the reading at the end of an `await using` block. */
    [Symbol.asyncDispose](): Promise<void>;
}
/** The generator of Files that `readGlobSync` returns. It can be consumed once. */
interface SyncFiles<Value extends string | Uint8Array | undefined = string | Buffer, Matter = AnyMatter, Loaded = Value> extends Generator<File<Value, Matter, Loaded>, any, undefined> {
    /**
     * The number of files that matched, for a progress bar. It is `undefined` until the search has finished,
     * which is before the first file unless `sort` is `'none'`.
     */
    readonly total: number | undefined;
    /** Reads all the remaining files into an array. */
    toArray(): File<Value, Matter, Loaded>[];
}
/**
 * Finds the files that match the patterns, and yields each as a `File`, in the order of `glob`.
 * With `read: 'matter'`, only the front matter is read. `value` is undefined, and `read()` gives text.
 */
declare function readGlob<Matter = AnyMatter>(patterns: Patterns, options: ReadOptions<Matter> & {
    read: 'matter';
    encoding: Encoding;
}): AsyncFiles<undefined, Matter, string>;
/**
 * Finds the files that match the patterns, and yields each as a `File`, in the order of `glob`.
 * With `read: 'matter'`, only the front matter is read. `value` is undefined, and `read()` gives a Buffer.
 */
declare function readGlob<Matter = AnyMatter>(patterns: Patterns, options: ReadOptions<Matter> & {
    read: 'matter';
    encoding?: null | undefined;
}): AsyncFiles<undefined, Matter, PlainBuffer>;
/**
 * Finds and reads the files that match the patterns, and yields each as a `File`, in the order of `glob`.
 * Front matter is parsed into `data.matter`. With an encoding, `value` is a string.
 *
 * @example
 * for await (const file of readGlob('src/*.md', { encoding: 'utf8', stripMatter: true })) {
 *   file.path // => 'src/index.md'
 *   file.data.matter // => { title: 'Home' }
 *   file.value // => '# Home\n'
 * }
 */
declare function readGlob<Matter = AnyMatter>(patterns: Patterns, options: TextOptions<Matter>): AsyncFiles<string, Matter>;
/**
 * Finds and reads the files that match the patterns, and yields each as a `File`, in the order of `glob`.
 * Front matter is parsed into `data.matter`. Without an encoding, `value` is a Buffer.
 *
 * @example
 * for await (const file of readGlob('src/*.png')) {
 *   file.rebase('dist')
 *   await file.write()
 * }
 */
declare function readGlob<Matter = AnyMatter>(patterns: Patterns, options?: BufferOptions<Matter>): AsyncFiles<PlainBuffer, Matter>;
/**
 * Finds and reads the files that match the patterns, and yields each as a `File`, in the order of `glob`.
 * Front matter is parsed into `data.matter`. `value` is a string if `encoding` is set, and a Buffer
 * otherwise.
 */
declare function readGlob<Matter = AnyMatter>(patterns: Patterns, options?: ReadOptions<Matter> | string | null): AsyncFiles<string | PlainBuffer, Matter>;
/**
 * The synchronous version of `readGlob`.
 * With `read: 'matter'`, only the front matter is read. `value` is undefined, and `read()` gives text.
 */
declare function readGlobSync<Matter = AnyMatter>(patterns: Patterns, options: ReadOptions<Matter> & {
    read: 'matter';
    encoding: Encoding;
}): SyncFiles<undefined, Matter, string>;
/**
 * The synchronous version of `readGlob`.
 * With `read: 'matter'`, only the front matter is read. `value` is undefined, and `read()` gives a Buffer.
 */
declare function readGlobSync<Matter = AnyMatter>(patterns: Patterns, options: ReadOptions<Matter> & {
    read: 'matter';
    encoding?: null | undefined;
}): SyncFiles<undefined, Matter, PlainBuffer>;
/**
 * The synchronous version of `readGlob`. It yields a `File` for each file that matches. With an encoding,
 * `value` is a string.
 *
 * @example
 * const [file] = readGlobSync('src/*.md', 'utf8')
 * file.data.matter.title // => 'Home'
 */
declare function readGlobSync<Matter = AnyMatter>(patterns: Patterns, options: TextOptions<Matter>): SyncFiles<string, Matter>;
/**
 * The synchronous version of `readGlob`. It yields a `File` for each file that matches. Without an encoding,
 * `value` is a Buffer.
 */
declare function readGlobSync<Matter = AnyMatter>(patterns: Patterns, options?: BufferOptions<Matter>): SyncFiles<PlainBuffer, Matter>;
/**
 * The synchronous version of `readGlob`. It yields a `File` for each file that matches. `value` is a string
 * if `encoding` is set, and a Buffer otherwise.
 */
declare function readGlobSync<Matter = AnyMatter>(patterns: Patterns, options?: ReadOptions<Matter> | string | null): SyncFiles<string | PlainBuffer, Matter>;
/** A value that `lookup` gives. It is shared among all calls, so it cannot be changed. */
type Frozen<T> = 0 extends 1 & T ? T : T extends Date ? Date : T extends ReadonlyMap<infer Key, infer Value> ? ReadonlyMap<Key, Frozen<Value>> : T extends object ? {
    readonly [Key in keyof T]: Frozen<T[Key]>;
} : T;
/** The names of the collections that are Maps. */
type MapName<Collections> = {
    [Name in keyof Collections & string]: 0 extends 1 & Collections[Name] ? Name : Collections[Name] extends ReadonlyMap<string, unknown> ? Name : never;
}[keyof Collections & string];
/** The value of an entry of a collection that is a Map. */
type MapEntry<Collection> = 0 extends 1 & Collection ? any : Collection extends ReadonlyMap<string, infer Value> ? Frozen<Value> : never;
/** The argument of `start`. It can be destructured. Paths are relative to `cwd`. */
interface StartContext {
    /**
     * Declares a file that this call reads, or has looked for and not found. The call is repeated when the file
     * appears, changes or is removed. For a directory, the call depends on the names in it, and with `recursive`
     * on the names and contents of all files below it. You can declare a file after reading it.
     */
    readonly addDependency: (path: string | URL, options?: {
        recursive?: boolean | null | undefined;
    } | number | string | URL | null) => void;
}
/** The second argument of `summarize` and `collect`. It can be destructured. */
interface CollectContext<Shared = unknown> extends StartContext {
    /** The value that `start` returned. */
    readonly shared: Shared;
}
/** The last argument of `build`, `generate` and `finish`. It can be destructured. Paths are relative to `cwd`. */
interface BuildContext<Shared = unknown, Collections = Record<string, any>> extends CollectContext<Shared> {
    /** Writes an additional output. The path must be inside `outDir`. */
    readonly write: (path: string | URL, content: string | Uint8Array) => Promise<void>;
    /** Declares an output that another library is about to write, and creates its directory. */
    readonly addOutput: (path: string | URL) => void;
    /**
     * Gives a collection that `collect` has returned, or with `key` one entry of a Map. The call is repeated when
     * exactly that value changes. The value is frozen.
     */
    readonly lookup: {
        <Name extends keyof Collections & string>(name: Name): Frozen<Collections[Name]>;
        <Name extends MapName<Collections>>(name: Name, key: string): MapEntry<Collections[Name]> | undefined;
    };
}
/** The callbacks of a build. Write them in this order, so that the types flow from each to the next. */
interface BuildCallbacks<Source, Result, Shared, Summary, Collections> {
    /**
     * Called first in each build that has work to do. Its return value becomes `context.shared`. What it declares
     * with `addDependency` is a dependency of the whole build.
     */
    start?: ((context: StartContext) => Shared | PromiseLike<Shared>) | null | undefined;
    /**
     * Called for each source that has changed. It returns what the rest of the site needs to know about the
     * source, which is stored as a result is. Its File cannot be written.
     */
    summarize?: ((file: Source, context: CollectContext<Shared>) => Summary | PromiseLike<Summary>) | null | undefined;
    /**
     * Called with the summaries of all sources, in the order of `glob`. It returns an object whose properties are
     * the collections that `lookup` gives. Each is a value that a result could hold, or a Map from strings to those.
     */
    collect?: ((summaries: Map<string, Exclude<Summary, void>>, context: CollectContext<Shared>) => Collections | PromiseLike<Collections>) | null | undefined;
    /**
     * Called for each source that has to be built. Whatever the File writes is an output of that source. The
     * return value is stored as the source's result, and can contain JSON values, Dates and BigInts.
     */
    build: (file: Source, context: BuildContext<Shared, Collections>) => Result | PromiseLike<Result>;
    /**
     * Writes the pages that have no source. For each collection that is a Map and is named here, the callback is
     * called for each entry that is new or has changed. The outputs of an entry are removed with it.
     */
    generate?: {
        [Name in MapName<Collections>]?: (value: MapEntry<Collections[Name]>, key: string, context: BuildContext<Shared, Collections>) => unknown;
    } | null | undefined;
    /**
     * Called last, to write outputs that are made from all results, such as a sitemap. It is skipped if the
     * results, its dependencies, its lookups and its outputs are unchanged.
     */
    finish?: ((results: Map<string, Exclude<Result, void>>, context: BuildContext<Shared, Collections>) => unknown) | null | undefined;
}
/** The options of `watchBuild`. `since`, `dry` and `sort: 'none'` are not supported. */
type WatchBuildOptions<Value extends string | Uint8Array | undefined = string | PlainBuffer, Matter = AnyMatter, Result = unknown, Shared = unknown, Summary = any, Collections = Record<string, any>, Loaded = Value> = Omit<Trackable<Matter>, 'onError' | 'maxSize' | 'skipBinary' | 'onSkip'> & BuildFields & WatchFields & BuildCallbacks<File<Value, Matter, Loaded>, Result, Shared, Summary, Collections> & {
    /** The directory that contains all outputs, relative to `cwd`. It is never searched for sources. */
    outDir: string | URL;
    /** Called with each of a build's `errors`. Without it, `buildGlob` rejects with an AggregateError of them. */
    onError?: ((error: BuildError) => void) | null | undefined;
};
/**
 * The options of `buildGlob`, which requires `snapshot`. `since`, `dry` and `sort: 'none'` are not supported.
 */
type BuildOptions<Value extends string | Uint8Array | undefined = string | PlainBuffer, Matter = AnyMatter, Result = unknown, Shared = unknown, Summary = any, Collections = Record<string, any>, Loaded = Value> = WatchBuildOptions<Value, Matter, Result, Shared, Summary, Collections, Loaded> & {
    snapshot: string | URL;
};
/** One failure in a build: a callback threw, a source could not be read, or an output was refused. */
interface BuildError extends Error {
    /** The same for every failure. The `cause` has the specific error. */
    code: 'ERR_BUILD_FAILED';
    /** The path of the source that failed. It is absent for `start`, `collect`, `generate` and `finish`. */
    path?: string;
    /** The value that was thrown, or the error that says why an output was refused. */
    cause?: any;
}
/** A call that a build has made, and why. */
interface BuildCall {
    /** The callback. */
    readonly kind: 'summarize' | 'build' | 'generate' | 'finish';
    /** The source's path, `name:key` for `generate`, and `''` for `finish`. */
    readonly id: string;
    /** The first reason that applies. */
    readonly reason: 'new' | 'key' | 'code' | 'source' | 'dependency' | 'lookup' | 'output' | 'failed';
    /** The path of the module, dependency or output, or the `name` or `name:key` of the lookup. */
    readonly changed: string | undefined;
}
/** The outcome of one build. */
interface Build<Result = unknown> {
    /**
     * Maps each source's path to what `build` returned for it, in this build or an earlier one, in the order of
     * `glob`. Failed sources and `undefined` results are left out.
     */
    readonly results: Map<string, Exclude<Result, void>>;
    /** The paths of the sources that `build` was called for. */
    readonly built: string[];
    /** The outputs that were created or changed since the last build that ended, as sorted paths relative to `cwd`. */
    readonly written: string[];
    /** The outputs that were removed since the last build that ended, as sorted paths relative to `cwd`. */
    readonly removed: string[];
    /** One error for each failure. A call that failed is tried again in the next build. */
    readonly errors: BuildError[];
    /**
     * Why everything was built, or `undefined` if the build was incremental. `'first'` means that there was no
     * snapshot, and `'damaged'` that it was unusable. `'key'` means that `key`, `outDir`, the code, a dependency of
     * the whole build, an option for reading or the version of this package has changed.
     */
    readonly reset: 'first' | 'damaged' | 'key' | undefined;
    /** Each call that was made, with the reason, in the order of a clean build. It is not enumerable. */
    readonly calls: BuildCall[];
    /** The messages of all sources, whether they were built now or earlier, in the order of `glob`. It is not enumerable. */
    readonly messages: VFileMessage[];
    /**
     * Whether a module that the build depends on has changed since this process started, so that the running
     * code may be old. It is not enumerable.
     */
    readonly needsRestart: boolean;
}
/** The async generator that `watchBuild` returns. */
interface BuildWatch<Result = unknown> extends AsyncGenerator<Build<Result>, any, undefined> {
    /** Stops watching at the end of an `await using` block. */
    [Symbol.asyncDispose](): Promise<void>;
}
/** The options that `readChanges`, `watchGlob` and the builds have in common. */
type Trackable<Matter> = ReadOptions<Matter> & ChangesFields;
/**
 * The options of `readChanges` and `readChangesSync`, which require `snapshot`. `since`, `dry` and
 * `sort: 'none'` are not supported.
 */
type ChangesOptions<Matter = AnyMatter> = Trackable<Matter> & {
    snapshot: string | URL;
};
/** The options of `watchGlob`. `since`, `dry` and `sort: 'none'` are not supported. */
type WatchOptions<Matter = AnyMatter> = Trackable<Matter> & WatchFields;
/** The options of `commit` and `commitSync`. */
interface CommitOptions {
    /**
     * Changes to leave uncommitted, so that they are reported again. Pass Files from these changes, even if you
     * have renamed them, or paths as they are listed.
     */
    except?: Iterable<string | File<any, any>> | null | undefined;
}
/** The files that differ from the last commit. Paths have the same form and order as those of `glob`. */
interface Changes<Files = AsyncFiles> {
    /** The paths of the files that are new. A renamed file is both removed and added. */
    readonly added: string[];
    /** The paths of the files whose content differs. */
    readonly changed: string[];
    /** The paths that are no longer found. This includes a file that still exists but is now ignored. */
    readonly removed: string[];
    /**
     * Why every file is reported, or `undefined`. With `'first'` (no snapshot) and `'damaged'` (an unusable
     * one), every file is added. With `'key'` (a different `key`), every known file that still exists is
     * changed.
     */
    readonly reset: 'first' | 'damaged' | 'key' | undefined;
    /** Reads the added and changed files, as `readGlob` does. */
    files(): Files;
    /**
     * Returns a File without content for each removed path. Use `rebase`, `rename` and `remove` on it to delete
     * the output that was made from it.
     */
    removedFiles(): File[];
    /**
     * Marks these changes as handled, so that they are not reported again, and saves the snapshot atomically.
     */
    commit(options?: CommitOptions | null): Promise<void>;
    /** The synchronous version of `commit`. */
    commitSync(options?: CommitOptions | null): void;
}
/** The async generator that `watchGlob` returns. Asking for the next `Changes` commits the previous one. */
interface Watch<Files = AsyncFiles> extends AsyncGenerator<Changes<Files>, any, undefined> {
    /** Stops watching at the end of an `await using` block. */
    [Symbol.asyncDispose](): Promise<void>;
}
/** A position in a file. */
interface Point {
    /** The line, counted from 1. */
    line: number;
    /** The column, counted from 1 in UTF-16 code units, as in vfile. */
    column: number;
}
/** A source map as a plain object. */
type SourceMap = VFileMap;
/** The encoding that a byte order mark (BOM) declares. */
type Bom = 'utf8' | 'utf16le' | 'utf16be' | 'utf32le' | 'utf32be';
/** The type of a File's `data`. Plugins can add keys of their own. */
type FileData<Matter = AnyMatter> = Data & {
    /**
     * The parsed front matter, or `{}` if the file has none. If it is invalid, reading this property throws
     * `ERR_INVALID_MATTER` until you assign to it.
     */
    matter: Matter;
    /**
     * The file's `fs.Stats` with the `fsStats` option. Without that option it is `{}` on a file that was found.
     */
    stat: Stats;
    /** The hex digest of the bytes on disk. It is set only with the `hash` option. */
    hash?: string;
};
/** A minified version of a file, which `write()` puts beside it. */
interface Minified {
    /** The minified content. It is written to `STEM.min.EXT`. */
    code?: string | Uint8Array | null | undefined;
    /** Its source map, as an object or as JSON. It is written to `STEM.min.EXT.map`. */
    map?: any;
}
/** The initial fields of a new File. */
interface FileOptions {
    /** Any other key is copied onto the File. */
    [key: string]: unknown;
    /** The content. */
    value?: string | Uint8Array | null | undefined;
    /** The path. `basename`, `stem`, `extname` and `dirname` are applied after it, in that order. */
    path?: string | URL | null | undefined;
    /** The directory that a relative path is resolved against. The default is `process.cwd()`. */
    cwd?: string | null | undefined;
    /** Makes writing and removing do nothing. */
    dry?: boolean | null | undefined;
    /** Removes the front matter from `value`. */
    stripMatter?: boolean | null | undefined;
}
/** How `new File(input, options)` reads the front matter of content that is in memory. These are the readers' options. */
interface MatterOptions<Matter = unknown> extends Pick<ReadFields, 'matter' | 'stripMatter' | 'dates' | 'mergeKeys'> {
    /** A Standard Schema that validates the front matter. `data.matter` becomes its output. It must not be async. */
    schema?: Schema<Matter> | null | undefined;
}
/** The options of `stringify()`. */
interface StringifyOptions {
    /** Write the keys in the order that `data.matter` has, at every depth, each with its text and comments. */
    reorder?: boolean | null | undefined;
}
/** The options of `file.reporter()`, which are those of vfile-reporter. */
interface ReporterOptions {
    /** Uses ANSI colors. By default it does if the terminal supports them. */
    color?: boolean | null | undefined;
    /** The name of a file that has no path. The default is `'<stdin>'`. */
    defaultName?: string | null | undefined;
    /** Adds each message's note, URL and ancestors. */
    verbose?: boolean | null | undefined;
    /** Prints nothing for a file without messages. */
    quiet?: boolean | null | undefined;
    /** Prints only fatal messages, and implies `quiet`. */
    silent?: boolean | null | undefined;
    /** The most ancestors that `verbose` prints. The default is 10. */
    traceLimit?: number | null | undefined;
}
/** What `splitMatter()` returns. */
interface MatterParts {
    /** The language of the front matter, or `undefined` if the file has none. */
    language: 'yaml' | 'toml' | 'json' | undefined;
    /** The lines between the delimiters as they were read, even if they are invalid. Bare JSON has its braces. */
    raw: string;
    /** The current `value` as text, without the front matter. */
    body: string;
}
/** Text that `rename` adds to a part of the path, or that `is` expects there. */
interface Affixes {
    /** The text at the start. */
    prefix?: string | null | undefined;
    /** The text at the end. */
    suffix?: string | null | undefined;
}
/** The parts of a File's path, and its size. Assigning a part changes `path`, in memory only. */
interface PathMembers {
    /** The file name with its extension, such as `index.min.js`. */
    get basename(): string | undefined;
    set basename(basename: string);
    /** The file name without its extension, such as `index.min`. */
    get stem(): string | undefined;
    set stem(stem: string);
    /** The extension with its dot, such as `.js`. */
    get extname(): string | undefined;
    set extname(extname: string | undefined);
    /** The directory part of `path`. A leading `./` is kept. */
    get dirname(): string | undefined;
    set dirname(dirname: string | undefined);
    /** `bytes` in a human-readable form, such as `1.0kB`. */
    readonly size: string;
}
/** Another name for `ReadOptions`. */
type Options = ReadOptions;
/** The types that a File's `value` accepts. */
type FileValue = string | Uint8Array;
/** The types that `new File()` accepts. */
type FileCompatible = FileValue | URL | FileOptions | VFile;
/** A source map, as held in a File's `map`. */
type RawSourceMap = SourceMap;
/** The function that `matcher` returns. */
interface Matcher {
    /** Whether the path matches. Any further arguments are passed to the functions in the spec. */
    (path: string, ...rest: any[]): boolean;
    /**
     * Returns the index of the first item of the spec that matches, or -1. `start` and `end` limit the search,
     * but negations outside that range still apply.
     */
    index(path: string, range?: {
        start?: number | undefined;
        end?: number | undefined;
    } | null): number;
    /** Returns the paths that match. It tests them against the globs in one native call. */
    filter(paths: readonly string[]): string[];
}
/** The result of `explain`: why a path is or is not listed. */
interface Explanation {
    /** Whether `globSync` lists the path. */
    included: boolean;
    /** The cause, as a code for programs. `message` describes it for people. */
    reason: 'matched' | 'no-match' | 'missing' | 'dotfile' | 'case' | 'excluded' | 'gitignored' | 'filtered' | 'too-deep' | 'unchanged' | 'not-a-file';
    /** One sentence that says what to change. */
    message: string;
    /** The pattern or exclusion that decided, as you wrote it. */
    pattern?: string;
    /** The ignore rule that decided: its file relative to `cwd`, its line counted from 1, and its text. */
    rule?: {
        file: string;
        line: number;
        text: string;
    };
}
/** One rule of an `IgnoreRules`. */
interface IgnoreRule {
    /** The rule as it was added. */
    pattern: string;
    /** The label that you added the rule with. */
    mark?: string | undefined;
    /** Whether the rule starts with `!`. */
    negative: boolean;
}
/** The result of `test` and `checkIgnore`. */
interface IgnoreResult {
    /** Whether a rule ignores the path or one of its parent directories. */
    ignored: boolean;
    /** Whether the last rule that matches is a `!` rule. */
    unignored: boolean;
    /** The rule that ignores the path, if there is one. */
    rule?: IgnoreRule;
}
/** The rules that `ignoreRules` and `add` accept: one item or an array of items. */
type IgnoreInput = IgnoreItem | readonly IgnoreItem[];
/** Text with one rule on each line, another `IgnoreRules`, or a rule with a label of your own. */
type IgnoreItem = string | IgnoreRules | {
    pattern: string;
    mark?: string | undefined;
};
/** The options of `ignoreRules`. */
interface IgnoreOptions {
    /**
     * Makes matching case-insensitive for ASCII letters, as git's `core.ignoreCase` does.
     * @default false
     */
    ignoreCase?: boolean | null | undefined;
    /** Another name for `ignoreCase`. */
    ignorecase?: boolean | null | undefined;
    /**
     * Accepts paths that are empty or start with `/`, `./` or `../`, instead of throwing.
     * @default false
     */
    allowRelativePaths?: boolean | null | undefined;
}
/** A list of rules in `.gitignore` syntax. Paths must be relative, and a directory's path ends in `/`. */
interface IgnoreRules {
    /** Appends rules, and returns this object. */
    add(rules: IgnoreInput): this;
    /** Whether the path is ignored. */
    ignores(path: string): boolean;
    /** Returns the paths that are not ignored. */
    filter(paths: string | readonly string[]): string[];
    /** Returns a callback for `Array#filter` that keeps the paths that are not ignored. */
    createFilter(): (path: string) => boolean;
    /** Tells whether the path is ignored, and by which rule. */
    test(path: string): IgnoreResult;
    /** Works like `test`, except that `a/*` also matches `a/`, as in `git check-ignore`. */
    checkIgnore(path: string): IgnoreResult;
}
/** What `splitPattern` returns. */
interface PatternParts {
    /** The directory that a search starts in, as a path: unescaped, and `'.'` if the pattern names none. */
    base: string;
    /** The rest of the pattern, which finds the same files when `base` is its `cwd`. */
    glob: string;
    /** Whether the pattern starts with a `!` that negates it. */
    negated: boolean;
}
/** The options of `globFilter`: those of `glob` that do not depend on the files that exist. */
type GlobFilterOptions = Omit<GlobOptions, 'since' | 'resolve' | 'onlyDirectories'>;
/** Tells whether `glob` would list a regular file at the path, which is relative to `cwd` or absolute. */
type GlobFilter = (path: string | URL) => boolean;
/** The options of `glob`, `globSync` and `explain`. */
interface GlobOptions extends FindFields, GlobFields {
}
/** The options of `readGlob`, `readGlobSync` and `observeGlob`. These calls never yield directories. */
interface ReadOptions<Matter = AnyMatter> extends GlobOptions, ReadFields {
    /**
     * A Standard Schema that validates the front matter. `data.matter` gets the schema's output and its type. A
     * file that fails is treated like one with invalid YAML.
     */
    schema?: Schema<Matter> | null | undefined;
}
/** An encoding, or options that have one. They make `value` a string. */
type TextOptions<Matter> = Encoding | (ReadOptions<Matter> & {
    encoding: Encoding;
});
/** Options without an encoding. They make `value` a Buffer. */
type BufferOptions<Matter> = (ReadOptions<Matter> & {
    encoding?: null | undefined;
}) | null | undefined;
/** The options of every call that searches for files. */
interface FindFields {
    /**
     * The directory that relative patterns are resolved against. It is a path or a `file:` URL, never a
     * pattern.
     * @default process.cwd()
     */
    cwd?: string | URL | null | undefined;
    /**
     * Patterns of files to exclude. They match dotfiles too, and a leading `!` has no effect. A RegExp is
     * tested against the path relative to `cwd`.
     * @default []
     */
    ignore?: string | RegExp | readonly (string | RegExp)[] | null | undefined;
    /**
     * Lets wildcards match dotfiles and directories whose names start with a dot.
     * @default false
     */
    dot?: boolean | null | undefined;
    /**
     * `false` makes matching case-insensitive, by Unicode's rules and in the literal parts of a pattern
     * too. Paths that are found have the case that they have on disk.
     * @default true
     */
    caseSensitiveMatch?: boolean | null | undefined;
    /**
     * Lets a pattern without a slash match a file name at any depth.
     * @default false
     */
    baseNameMatch?: boolean | null | undefined;
    /**
     * Lets the last matching pattern win, so that a pattern can include again what an earlier `!` pattern
     * excluded. By default, a `!` pattern wins wherever it is in the list.
     * @default false
     */
    ordered?: boolean | null | undefined;
    /**
     * The maximum number of threads that the call uses.
     * @default the number of cores, rising to as many as 16 while the disk is slow
     */
    concurrency?: number | null | undefined;
    /**
     * The order of the results. `'path'` sorts by the UTF-8 bytes of the path. `'pattern'` sorts by the
     * first pattern that matches, then by path. `'none'` yields files as they are found, so the first
     * comes sooner and no list is kept in memory.
     * @default 'path'
     */
    sort?: 'path' | 'pattern' | 'none' | null | undefined;
    /**
     * Excludes the files that git ignores, and `.git` itself.
     * @default false
     */
    gitignore?: boolean | null | undefined;
    /**
     * Further ignore files, in git's syntax. A name such as `.prettierignore` is looked for in every
     * directory. An item that starts with `./` or `../` is the path of one file from `cwd`, whose rules
     * start at its own directory.
     * @default []
     */
    ignoreFiles?: string | readonly string[] | null | undefined;
    /**
     * A glob, RegExp, function or array of these that the path relative to `cwd` must also match. A file
     * that does not match is never opened.
     */
    filter?: Spec | null | undefined;
    /**
     * `true` follows all symlinks, except where `**` would enter a cycle. `'named'` keeps `**` out of
     * symlinked directories, so that a linked workspace is searched once. `false` follows only the
     * symlinks in the glob base; use it when you edit, move or remove files. Broken symlinks are skipped.
     * @default true
     */
    followSymbolicLinks?: true | false | 'named' | null | undefined;
    /**
     * Returns absolute paths.
     * @default false
     */
    absolute?: boolean | null | undefined;
    /**
     * The maximum depth below the glob base. `1` means only the entries of the base directory.
     * @default Infinity
     */
    deep?: number | null | undefined;
    /**
     * Expands braces, such as `{a,b}` and `{1..9}`.
     * @default true
     */
    braceExpansion?: boolean | null | undefined;
    /**
     * Enables the extglobs `?()`, `*()`, `+()`, `@()` and `!()`.
     * @default true
     */
    extglob?: boolean | null | undefined;
    /**
     * Lets `**` match any number of directories. With `false`, it means the same as `*`.
     * @default true
     */
    globstar?: boolean | null | undefined;
    /**
     * Makes a pattern that names a directory match all files below it. An array, such as `['js', 'ts']`,
     * limits them to those extensions.
     * @default false
     */
    expandDirectories?: boolean | readonly string[] | null | undefined;
    /**
     * Tries `.js`, `.json`, `.node` and `/index.js` after a literal path that is not a file.
     * @default false
     */
    resolve?: boolean | null | undefined;
    /**
     * `false` throws `ERR_NO_MATCH` if a pattern matches nothing. The error names each such pattern. A
     * watch checks this only at its start.
     * @default true
     */
    allowEmpty?: boolean | null | undefined;
    /**
     * Keeps only the files whose mtime or ctime is later than this Date or number of milliseconds. The
     * others are never opened.
     */
    since?: Date | number | null | undefined;
    /**
     * Cancels the call when it is aborted. The call then throws `signal.reason`.
     */
    signal?: AbortSignal | null | undefined;
    /**
     * Called with each file system error, after which the call continues. Without it, the first error is
     * thrown.
     */
    onError?: ((error: NodeJS.ErrnoException) => void) | null | undefined;
    /**
     * Ignores file system errors, like an `onError` that does nothing.
     * @default false
     */
    suppressErrors?: boolean | null | undefined;
}
/** The options that choose which kinds of entry `glob` lists. */
interface GlobFields {
    /**
     * Lists only regular files. `false` also lists directories, pipes, sockets and devices. The calls that
     * read files ignore this option.
     * @default true
     */
    onlyFiles?: boolean | null | undefined;
    /**
     * Lists only directories, whatever `onlyFiles` says. The calls that read files ignore this option.
     * @default false
     */
    onlyDirectories?: boolean | null | undefined;
    /**
     * Adds a trailing `/` to the paths of directories.
     * @default false
     */
    markDirectories?: boolean | null | undefined;
}
/** The options of every call that reads files. */
interface ReadFields {
    /**
     * Decodes each file, so that `value` is a string. With a text encoding, a BOM overrides the encoding
     * and is removed.
     * @default none, so `value` is a Buffer
     */
    encoding?: Encoding | null | undefined;
    /**
     * Removes the front matter from `value`.
     * @default false
     */
    stripMatter?: boolean | null | undefined;
    /**
     * Parses front matter into `data.matter`.
     * @default true
     */
    matter?: boolean | null | undefined;
    /**
     * Makes Dates of unquoted YAML timestamps and of TOML dates. One without an offset is UTC.
     * @default false
     */
    dates?: boolean | null | undefined;
    /**
     * Merges mappings with YAML's `<<`, as js-yaml 4 does.
     * @default false
     */
    mergeKeys?: boolean | null | undefined;
    /**
     * A Standard Schema, such as one from zod, valibot or arktype, that validates the front matter.
     * `data.matter` becomes the schema's output. A file that fails is treated like one with invalid YAML.
     */
    schema?: Schema | null | undefined;
    /**
     * Puts the file's `fs.Stats` in `data.stat`.
     * @default false
     */
    fsStats?: boolean | null | undefined;
    /**
     * Reads no file: `value` is `''`, and writing and removing do nothing. For a dry run on the real
     * contents, set `file.dry` instead.
     * @default false
     */
    dry?: boolean | null | undefined;
    /**
     * `false` skips reading, and leaves `value` undefined until you call `file.read()`. `'matter'` does
     * the same, but reads the start of each file for `data.matter`.
     * @default true
     */
    read?: true | false | 'matter' | null | undefined;
    /**
     * Skips a file of more bytes than this, without reading it.
     */
    maxSize?: number | null | undefined;
    /**
     * Skips a file with a NUL in its first 8,000 bytes, which git calls binary. UTF-16 and UTF-32 are text
     * if a BOM or `encoding` says so.
     * @default false
     */
    skipBinary?: boolean | null | undefined;
    /**
     * Called for each file that `maxSize` or `skipBinary` skips, at its turn.
     */
    onSkip?: ((path: string, reason: 'size' | 'binary') => void) | null | undefined;
    /**
     * The directory that `file.relative` starts from.
     * @default the glob base
     */
    root?: string | URL | null | undefined;
    /**
     * Puts the hex digest of the file's bytes on disk in `data.hash`. `'xxh3'` is the 64-bit XXH3.
     */
    hash?: 'sha256' | 'xxh3' | null | undefined;
    /**
     * The maximum number of bytes that are read before your code asks for them. A single file may exceed
     * it. `0` reads each file only when it is asked for.
     * @default 16777216
     */
    readAhead?: number | null | undefined;
}
/** The options of `matcher`. */
interface MatcherOptions {
    /**
     * Lets wildcards match dotfiles and directories whose names start with a dot.
     * @default false
     */
    dot?: boolean | null | undefined;
    /**
     * `false` makes matching case-insensitive, by Unicode's rules and in the literal parts of a pattern
     * too. Paths that are found have the case that they have on disk.
     * @default true
     */
    caseSensitiveMatch?: boolean | null | undefined;
    /**
     * Lets a pattern without a slash match a file name at any depth.
     * @default false
     */
    baseNameMatch?: boolean | null | undefined;
    /**
     * Lets the last matching pattern win, so that a pattern can include again what an earlier `!` pattern
     * excluded. By default, a `!` pattern wins wherever it is in the list.
     * @default false
     */
    ordered?: boolean | null | undefined;
}
/** The options of `splitPattern` and `isDynamicPattern`. */
interface PatternOptions {
    /**
     * Expands braces, such as `{a,b}` and `{1..9}`.
     * @default true
     */
    braceExpansion?: boolean | null | undefined;
    /**
     * Enables the extglobs `?()`, `*()`, `+()`, `@()` and `!()`.
     * @default true
     */
    extglob?: boolean | null | undefined;
}
/** The options of `file.write()` and `file.writeSync()`. */
interface WriteOptions {
    /**
     * `false` fails with `EEXIST` if a file exists at `path`, or at the path for `map` or `min`.
     * @default true
     */
    overwrite?: boolean | null | undefined;
    /**
     * Writes a temporary file and renames it over the old one, so that no reader sees a partial file.
     * @default true
     */
    atomic?: boolean | null | undefined;
    /**
     * Flushes the file to disk before the write ends, so that it survives a power failure.
     * @default false
     */
    fsync?: boolean | null | undefined;
    /**
     * The permissions of the file, such as `0o755`. The umask does not apply to them.
     * @default an existing file's permissions; for a new file `0o666`, or the original's for a copy, less the umask
     */
    mode?: number | null | undefined;
    /**
     * Skips the write if the file already has this content, so that its mtime stays the same.
     * @default false
     */
    ifChanged?: boolean | null | undefined;
    /**
     * `true` writes `data.matter` as the front matter, and keeps the formatting of all that you did not
     * change. `false` drops stripped front matter without a warning.
     * @default over the original file, stripped `---` YAML is dropped with a warning, and any other form is put back
     */
    matter?: boolean | null | undefined;
    /**
     * With `matter: true`, writes the keys in the order that `data.matter` has, at every depth, each with
     * its text and comments.
     * @default false
     */
    reorder?: boolean | null | undefined;
    /**
     * Fails with `ERR_SOURCE_CHANGED` if the write would replace the original file, and something else has
     * changed or removed that file since it was read.
     * @default false, or true with `matter: true`
     */
    checkSource?: boolean | null | undefined;
    /**
     * `'keep'` writes a hard-linked file in place, which is not atomic, so that all of its names get the
     * new content. `'break'` replaces only this name.
     * @default 'keep'
     */
    hardLinks?: 'keep' | 'break' | null | undefined;
}
/** The options of every call that tracks changes. */
interface ChangesFields {
    /**
     * The path of the file that stores the state between runs, relative to `cwd`. Give each call its own.
     * It never appears in the results.
     */
    snapshot?: string | URL | null | undefined;
    /**
     * Any string, such as a version or a hash of your settings. When it differs from the last run, every
     * file counts as changed.
     * @default ''
     */
    key?: string | null | undefined;
}
/** The options that `watchGlob` and `watchBuild` add. */
interface WatchFields {
    /**
     * The debounce time: how many milliseconds must pass without an event before changes are reported.
     * Constant activity delays a report by at most 750 ms, or by `settle` if that is longer.
     * @default 20
     */
    settle?: number | null | undefined;
    /**
     * Polls at this interval in milliseconds instead of waiting for events. Use it where the file system
     * sends none, as on network mounts.
     */
    poll?: number | null | undefined;
}
/** The options that `buildGlob` and `watchBuild` add. */
interface BuildFields {
    /**
     * The directory that contains all outputs, relative to `cwd`. It is never searched for sources.
     */
    outDir?: string | URL | null | undefined;
    /**
     * Makes every module that this thread has loaded from a file a dependency of the whole build: the
     * script, all that it imports, and packages.
     * @default false
     */
    trackCode?: boolean | null | undefined;
    /**
     * Patterns of the files that the whole build depends on, such as layouts. When one of them is added,
     * changed or removed, everything is built again. A `URL` or a `file:` string is that one path.
     * @default []
     */
    dependencies?: string | URL | readonly (string | URL)[] | null | undefined;
    /**
     * After a build without errors, removes every file in `outDir` that no call makes. `keep` has
     * patterns, relative to `outDir`, of what stays. Use it only if nothing else writes there.
     * @default false
     */
    cleanOutDir?: boolean | {
        keep?: string | readonly string[] | null | undefined;
    } | null | undefined;
    /**
     * Lets a call that fails keep the outputs, the result and the summary of its last success, so that a
     * half-typed page does not vanish from a dev server.
     * @default false
     */
    keepOnError?: boolean | null | undefined;
    /**
     * The maximum number of calls of `summarize`, `build` or `generate` that run at once. The outcome does
     * not depend on it.
     * @default 1
     */
    jobs?: number | null | undefined;
    /**
     * Called after each call of `summarize`, `build` and `generate`. `total` is the number of those that
     * are known to be due, and may grow.
     */
    onProgress?: (((progress: {
        done: number;
        total: number;
    }) => void)) | null | undefined;
}
/** The options of `file.move()` and `file.moveSync()`. */
interface MoveOptions {
    /**
     * Replaces an existing file at `path`, instead of failing with `EEXIST`.
     * @default false
     */
    overwrite?: boolean | null | undefined;
    /**
     * Also removes the directories that the move leaves empty, up to but not including the `root` that the
     * file was found under.
     * @default false
     */
    prune?: boolean | null | undefined;
}
/** The options of `file.remove()` and `file.removeSync()`. */
interface RemoveOptions {
    /**
     * Ignores a missing file, instead of failing with `ENOENT`.
     * @default false
     */
    force?: boolean | null | undefined;
    /**
     * Also removes the directories that this leaves empty, up to but not including `root`.
     * @default false
     */
    prune?: boolean | null | undefined;
}
/** A glob pattern or an array of them. A pattern that starts with `!` excludes files. */
type Patterns = string | readonly string[];
/** A Buffer encoding, a WHATWG label such as `windows-1252` or `shift_jis`, or `utf32le` or `utf32be`. */
type Encoding = BufferEncoding | (string & {});
/**
 * What `matcher` and the `filter` option accept: a glob or an exact path, a RegExp, a function, or an array
 * of these. `'!glob'` is a negation, and a lone `'!'` negates the next item. A nested array is evaluated by
 * itself, and counts as one item.
 */
type Spec = string | RegExp | ((path: string, ...rest: any[]) => unknown) | readonly Spec[];
/**
 * A Buffer that is not backed by shared memory, so that `Response` and `Blob` accept it. This is
 * `Buffer<ArrayBuffer>`, in a spelling that TypeScript before 5.7 reads too.
 */
type PlainBuffer = ReturnType<typeof Buffer.alloc>;
/** The type of front matter that no schema has validated. */
type AnyMatter = Record<string, any>;
/** A [Standard Schema](https://standardschema.dev), such as one from zod, valibot or arktype. */
interface Schema<Output = unknown> {
    /** The interface that the schema library implements. */
    readonly '~standard': {
        readonly validate: (value: unknown) => SchemaResult | Promise<SchemaResult>;
        readonly types?: {
            readonly output: Output;
        } | undefined;
    };
}
/** What a schema's `validate` returns. */
interface SchemaResult {
    /** The validated value, if there are no issues. */
    readonly value?: unknown;
    /** The problems that the schema found. */
    readonly issues?: readonly SchemaIssue[] | undefined;
}
/** One problem that a schema found. */
interface SchemaIssue {
    /** A description of the problem. */
    readonly message: string;
    /** The keys that lead to the invalid value. */
    readonly path?: readonly (PropertyKey | {
        readonly key: PropertyKey;
    })[] | undefined;
}
/** The definition of `Check`, for any type of file. */
type CheckOf<File> = string | RegExp | ((file: File) => unknown) | {
    [field: string]: string | boolean | Affixes | null | undefined;
} | readonly CheckOf<File>[] | null | undefined;
/** The definition of `Renames`, for any type of file. */
type RenamesOf<File> = string | ((file: File) => unknown) | {
    [Part in 'path' | 'basename' | 'stem' | 'extname' | 'dirname']?: string | Affixes | null | undefined;
} | readonly RenamesOf<File>[] | null | undefined;
/** The handle that `subscribe` returns. */
interface Subscription {
    /** Stops the reading. No callback is called afterwards. */
    unsubscribe(): void;
    /** Whether the subscription has completed, failed or been cancelled. */
    readonly closed: boolean;
}
/** The callbacks of a subscription. */
interface Observer<T> {
    /** Called before the search starts. */
    start?(subscription: Subscription): void;
    /** Called with each file. */
    next?(value: T): void;
    /** Called once if the search fails or `next` throws. Without it, the error is an uncaught exception. */
    error?(error: any): void;
    /** Called after the last file. */
    complete?(): void;
}
export { buildGlob, watchBuild };
export { readChanges, readChangesSync, watchGlob };
export { File };
export { glob, globSync };
export { escapePath, explain, globFilter, ignoreRules, isDynamicPattern, matcher, splitPattern, };
export { observeGlob };
export { readGlob, readGlobSync };
export type { Build, BuildCall, BuildContext, CollectContext, Frozen, MapEntry, MapName, StartContext, BuildError, BuildOptions, BuildWatch, WatchBuildOptions, };
export type { Changes, ChangesOptions, CommitOptions, Watch, WatchOptions };
export type { Bom, FileData, FileOptions, MatterOptions, MatterParts, Minified, Point, ReporterOptions, StringifyOptions, };
export type { Check, MessagePlace, Renames };
export type { FileCompatible, FileValue, Options, RawSourceMap };
export type { Explanation, GlobFilter, GlobFilterOptions, IgnoreInput, IgnoreOptions, IgnoreResult, IgnoreRule, IgnoreRules, Matcher, PatternParts, };
export type { FileObservable };
export type { GlobOptions, ReadOptions };
export type { MatcherOptions, MoveOptions, PatternOptions, RemoveOptions, WriteOptions, };
export type { AnyMatter, Encoding, Patterns, Schema, Spec };
export type { AsyncFiles, SyncFiles };
