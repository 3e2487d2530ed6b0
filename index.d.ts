// Generated from js/ by `npm run generate`.
/// <reference types="node" />
import type { createReadStream } from 'node:fs';
import type { createWriteStream } from 'node:fs';
import type { ReadStream } from 'node:fs';
import type { WriteStream } from 'node:fs';
import type { Data } from 'vfile' with { 'resolution-mode': 'import' };
import type { VFile } from 'vfile' with { 'resolution-mode': 'import' };
import type { Options as MessageOptions } from 'vfile-message' with { 'resolution-mode': 'import'
};
import type { VFileMessage } from 'vfile-message' with { 'resolution-mode': 'import'
};
import type { Options as VFileReporterOptions } from 'vfile-reporter' with { 'resolution-mode': 'import' };
import type { Readable } from 'node:stream';
import type { Stats } from 'node:fs';
import type { Map as VFileMap } from 'vfile' with { 'resolution-mode': 'import' };
/** Calls `build` for each source that has to be built, and keeps `outDir` equal to a clean build. */
declare function buildGlob<Matter = AnyMatter, Result = unknown, Shared = undefined>(patterns: Patterns, options: BuildOptions<string, Matter, Result, Shared> & {
    encoding: Encoding;
}): Promise<Build<Result>>;
/** Calls `build` for each source that has to be built, and keeps `outDir` equal to a clean build. */
declare function buildGlob<Matter = AnyMatter, Result = unknown, Shared = undefined>(patterns: Patterns, options: BuildOptions<Buffer, Matter, Result, Shared> & {
    encoding?: null | undefined;
}): Promise<Build<Result>>;
/** Calls `build` for each source that has to be built, and keeps `outDir` equal to a clean build. */
declare function buildGlob<Matter = AnyMatter, Result = unknown, Shared = undefined>(patterns: Patterns, options: BuildOptions<string | Buffer, Matter, Result, Shared>): Promise<Build<Result>>;
/** Builds as `buildGlob` does, and again each time that a source or a dependency has changed. */
declare function watchBuild<Matter = AnyMatter, Result = unknown, Shared = undefined>(patterns: Patterns, options: WatchBuildOptions<string, Matter, Result, Shared> & {
    encoding: Encoding;
}): BuildWatch<Result>;
/** Builds as `buildGlob` does, and again each time that a source or a dependency has changed. */
declare function watchBuild<Matter = AnyMatter, Result = unknown, Shared = undefined>(patterns: Patterns, options: WatchBuildOptions<Buffer, Matter, Result, Shared> & {
    encoding?: null | undefined;
}): BuildWatch<Result>;
/** Builds as `buildGlob` does, and again each time that a source or a dependency has changed. */
declare function watchBuild<Matter = AnyMatter, Result = unknown, Shared = undefined>(patterns: Patterns, options: WatchBuildOptions<string | Buffer, Matter, Result, Shared>): BuildWatch<Result>;
/** Which of the files that match have other bytes than at the last commit to `snapshot`. */
declare function readChanges<Matter = AnyMatter>(patterns: Patterns, options: ChangesOptions<Matter> & {
    encoding: Encoding;
}): Promise<Changes<AsyncFiles<string, Matter>>>;
/** Which of the files that match have other bytes than at the last commit to `snapshot`. */
declare function readChanges<Matter = AnyMatter>(patterns: Patterns, options: ChangesOptions<Matter> & {
    encoding?: null | undefined;
}): Promise<Changes<AsyncFiles<Buffer, Matter>>>;
/** Which of the files that match have other bytes than at the last commit to `snapshot`. */
declare function readChanges<Matter = AnyMatter>(patterns: Patterns, options: ChangesOptions<Matter>): Promise<Changes<AsyncFiles<string | Buffer, Matter>>>;
/** As `readChanges`, but it blocks, and so does `files()`. */
declare function readChangesSync<Matter = AnyMatter>(patterns: Patterns, options: ChangesOptions<Matter> & {
    encoding: Encoding;
}): Changes<SyncFiles<string, Matter>>;
/** As `readChanges`, but it blocks, and so does `files()`. */
declare function readChangesSync<Matter = AnyMatter>(patterns: Patterns, options: ChangesOptions<Matter> & {
    encoding?: null | undefined;
}): Changes<SyncFiles<Buffer, Matter>>;
/** As `readChanges`, but it blocks, and so does `files()`. */
declare function readChangesSync<Matter = AnyMatter>(patterns: Patterns, options: ChangesOptions<Matter>): Changes<SyncFiles<string | Buffer, Matter>>;
/** Reports the files that match, and from then on what changes, each time that the disk is quiet. */
declare function watchGlob<Matter = AnyMatter>(patterns: Patterns, options: Encoding | (WatchOptions<Matter> & {
    encoding: Encoding;
})): Watch<AsyncFiles<string, Matter>>;
/** Reports the files that match, and from then on what changes, each time that the disk is quiet. */
declare function watchGlob<Matter = AnyMatter>(patterns: Patterns, options?: (WatchOptions<Matter> & {
    encoding?: null | undefined;
}) | null): Watch<AsyncFiles<Buffer, Matter>>;
/** Reports the files that match, and from then on what changes, each time that the disk is quiet. */
declare function watchGlob<Matter = AnyMatter>(patterns: Patterns, options?: WatchOptions<Matter> | string | null): Watch<AsyncFiles<string | Buffer, Matter>>;
/** Where a message points: a point, a position, a node, options, or else the origin. */
type MessagePlace = MessageOptions | MessageOptions['place'] | {
    type: string;
} | string | null | undefined;
/**
 * An extension (`.html`), a basename, a function that changes the file, new values or affixes for
 * parts of the path, or a list of those.
 */
type Renames = RenamesOf<File>;
/**
 * A basename, stem or extension, a glob or RegExp for the path, a function, fields that must all
 * hold, or a list of which any may.
 */
type Check = CheckOf<File>;
/** There is no result. The type lets an override return `void`, and a caller expect `undefined`. */
type Nothing = any;
interface File<Value extends string | Uint8Array = string | Uint8Array, Matter = AnyMatter> extends PathMembers {
    /** Front matter, stats, and whatever plugins keep. */
    get data(): FileData<Matter>;
    set data(data: Data);
    /** The contents: a string with an `encoding`, else a Buffer. With `read: false`, undefined until `read()`. */
    get value(): Value;
    set value(value: string | Uint8Array);
}
/** A file in memory. It is a vfile, so unified's processors take it, and it can read and write itself. */
declare class File<Value extends string | Uint8Array = string | Uint8Array, Matter = AnyMatter> {
    #private;
    /** The directory that a relative `path` starts from. */
    cwd: string;
    /** Each path that it has had, the current one last. */
    history: string[];
    /** Its warnings and errors. */
    messages: VFileMessage[];
    /** While true, writing and removing do nothing. */
    dry: boolean;
    /** The directory that `relative` starts from. */
    root: string | undefined;
    /** A source map, which is written to `PATH.map`. */
    map: SourceMap | null | undefined;
    /** A minified form, which is written beside the file. */
    min: Minified | null | undefined;
    /** What a unified processor made, where that is not text. */
    result: unknown;
    /** True after `write`, false after `remove`. */
    stored: boolean;
    /** A string or Uint8Array is the content, a URL the path, and an object or another file the fields. */
    constructor(input?: string | Uint8Array | URL | FileOptions | VFile | null, options?: MatterOptions<Matter> | null);
    /** The current path. Setting it to another adds to `history`. */
    get path(): string;
    set path(given: string | URL);
    /** `path` resolved against `cwd`. */
    get absolutePath(): string;
    /** `path` from `root`. */
    get relative(): string;
    /** Moves to `dir/relative` and makes `dir` the root, keeping the directories below the old root. A path outside `root` is refused. */
    rebase(dir: string): undefined;
    /** The length of `value` in bytes, a string's as UTF-8; 0 while `dry`. */
    get bytes(): number;
    /** How `value` was decoded. Assigning it chooses how a string is written, and accepts replaced bytes. */
    get encoding(): Encoding | undefined;
    set encoding(given: Encoding | null | undefined);
    /** The byte-order mark that it was found with. Assigning one also chooses its encoding. */
    get bom(): Bom | undefined;
    set bom(given: Bom | null | undefined);
    /** `value` as text. Bytes are decoded as UTF-8 or by `encoding`, and a BOM is obeyed and dropped. */
    toString(encoding?: Encoding | null): string;
    /** The text that `write({ matter: true })` would write: `data.matter` as the front matter, then the body. */
    stringify(options?: StringifyOptions | null): string;
    /** Returns the language and the raw text of the front matter as it was read, and the current body without it. */
    splitMatter(): MatterParts;
    /** Where the body starts, in the file as it was read. */
    locate(): Point;
    /** Where a key or an item of the front matter stands: `locate('title')`, `locate(['tags', 2])`. */
    locate(key: string | number | readonly (string | number)[]): Point | undefined;
    /** Whether the file passes the check: `is('.md')`, `is('index')`, `is('src/*.md')`, `is({ stem: { prefix: '_' } })`. */
    is(check?: Check): boolean;
    /** Changes the path in memory: `rename('.html')`, `rename({ dirname: 'dist' })`. A failure changes nothing. */
    rename(renames?: Renames): Nothing;
    /** Adds a warning. `origin` is `source:ruleId` or `ruleId`. */
    message(reason: string | Error | VFileMessage, place?: MessagePlace, origin?: string | null): VFileMessage;
    /** Adds a message that is no problem. */
    info(reason: string | Error | VFileMessage, place?: MessagePlace, origin?: string | null): VFileMessage;
    /** Adds a fatal message, and throws it. */
    fail(reason: string | Error | VFileMessage, place?: MessagePlace, origin?: string | null): never;
    /** Its messages as vfile-reporter lays them out, with control characters spelled out. */
    reporter(options?: VFileReporterOptions | null): string;
    /** Loads `value` and the front matter from where the file was found, with the run's encoding. */
    read(): Promise<Value>;
    /** Loads `value` as a Buffer, and the front matter. */
    read(encoding: null): Promise<Buffer>;
    /** Loads `value` as text, and the front matter. */
    read(encoding: Encoding): Promise<string>;
    /** As `read`, but it blocks. */
    readSync(): Value;
    /** As `read`, but it blocks. */
    readSync(encoding: null): Buffer;
    /** As `read`, but it blocks. */
    readSync(encoding: Encoding): string;
    /**
     * Writes `value`, `map` and `min` to `path`, atomically, creating the directories. A file that was
     * never read is copied. A write that would lose characters is refused with `ERR_LOSSY_WRITE`.
     */
    write(options?: WriteOptions | null): Promise<Nothing>;
    /** As `write`, but it blocks. */
    writeSync(options?: WriteOptions | null): Nothing;
    /** Appends to the file at `path`. `value` stays as it is. */
    append(data: string | Uint8Array): Promise<undefined>;
    /** As `append`, but it blocks. */
    appendSync(data: string | Uint8Array): undefined;
    /**
     * Moves the file from where it was found to `path`, with its bytes, mode and times, creating the
     * directories. It does not write `value`. Another file at `path` is `EEXIST`, unless `overwrite` is set.
     */
    move(options?: MoveOptions | null): Promise<undefined>;
    /** As `move`, but it blocks. */
    moveSync(options?: MoveOptions | null): undefined;
    /** Removes the file at `path`, and those of its `map` and `min` where it has them. */
    remove(options?: RemoveOptions | null): Promise<Nothing>;
    /** As `remove`, but it blocks. */
    removeSync(options?: RemoveOptions | null): Nothing;
    /** Another name for `remove`. */
    delete(options?: RemoveOptions | null): Promise<Nothing>;
    /** Another name for `removeSync`. */
    deleteSync(options?: RemoveOptions | null): Nothing;
    /** Node's stream of the bytes where the file was found, for files of any size. */
    createReadStream(options?: Parameters<typeof createReadStream>[1]): ReadStream;
    /** Node's stream into `path`, whose directories are created. It is not atomic. */
    createWriteStream(options?: Parameters<typeof createWriteStream>[1]): WriteStream;
    /** Runs the file that was found with `require`, and returns its exports. */
    require(): any;
    /** Runs the file that was found with `import()`. JSON is under `default`. */
    import(): Promise<any>;
    /** Requires or imports the file, as fits it. What is no module is read. */
    load(): Promise<any>;
}
/** The paths that match, sorted, with `/` on every platform. */
declare function glob(patterns: Patterns, options?: GlobOptions | null): Promise<string[]>;
/** As `glob`, but it blocks until the list is whole. */
declare function globSync(patterns: Patterns, options?: GlobOptions | null): string[];
/** Answers "why is my file missing?". `path` is relative to `cwd`, or absolute. */
declare function explain(path: string | URL, patterns: Patterns, options?: GlobOptions | null): Explanation;
/** Compiles a spec for matching paths as text, without the disk. */
declare function matcher(spec: Spec, options?: MatcherOptions | null): Matcher;
/** The pattern that matches this path and no other. On Windows, `\` becomes `/`. */
declare function escapePath(path: string): string;
/** Git's ignore rules for paths as text, without the disk. */
declare const ignoreRules: {
    (rules?: IgnoreInput | null, options?: IgnoreOptions | null): IgnoreRules;
    /** Whether the rules' methods take this path. */
    isPathValid(path: string): boolean;
};
declare global {
    interface SymbolConstructor {
        /** Exists only where a library has defined it. RxJS declares it in the same way. */
        readonly observable: symbol;
    }
}
/** A cold Observable: each subscription searches anew. RxJS's and zen-observable's `from` take it. */
interface FileObservable<Value extends string | Uint8Array = string | Buffer, Matter = AnyMatter> {
    /** Starts a run, with the callbacks one by one. */
    subscribe(next: ((file: File<Value, Matter>) => void) | null | undefined, error?: ((error: any) => void) | null, complete?: (() => void) | null): Subscription;
    /** Starts a run. */
    subscribe(observer?: Observer<File<Value, Matter>> | null): Subscription;
    /** Returns itself, for other Observable libraries. */
    '@@observable'(): this;
    /** Returns itself, for other Observable libraries. */
    [Symbol.observable](): this;
}
/** As `readGlob` with an encoding, as an Observable. */
declare function observeGlob<Matter = AnyMatter>(patterns: Patterns, options: TextOptions<Matter>): FileObservable<string, Matter>;
/** As `readGlob` without an encoding, as an Observable. */
declare function observeGlob<Matter = AnyMatter>(patterns: Patterns, options?: BufferOptions<Matter>): FileObservable<Buffer, Matter>;
/** As `readGlob`, as an Observable. */
declare function observeGlob<Matter = AnyMatter>(patterns: Patterns, options?: ReadOptions<Matter> | string | null): FileObservable<string | Buffer, Matter>;
/** What `readGlob` returns. It can be consumed once, in any one of these ways. */
interface AsyncFiles<Value extends string | Uint8Array = string | Buffer, Matter = AnyMatter> extends AsyncGenerator<File<Value, Matter>, any, undefined> {
    /** The number of files listed, for progress bars; `undefined` until that is known. */
    readonly total: number | undefined;
    /** All the remaining files. */
    toArray(): Promise<File<Value, Matter>[]>;
    /**
     * Calls `callback` with each file, `concurrency` (1) at a time. The first error stops the run,
     * and is thrown once the calls under way have ended.
     */
    forEach(callback: (file: File<Value, Matter>, index: number) => unknown, options?: {
        concurrency?: number | null;
    } | null): Promise<void>;
    /** An object-mode stream with backpressure. Destroying it stops the work. */
    stream(): Readable;
    /** Stops the work, for `await using`. */
    [Symbol.asyncDispose](): Promise<void>;
}
/** What `readGlobSync` returns. */
interface SyncFiles<Value extends string | Uint8Array = string | Buffer, Matter = AnyMatter> extends Generator<File<Value, Matter>, any, undefined> {
    /** The number of files listed, for progress bars; `undefined` until that is known. */
    readonly total: number | undefined;
    /** All the remaining files. */
    toArray(): File<Value, Matter>[];
}
/** Finds the files that match and yields each, in order, with its text and front matter. */
declare function readGlob<Matter = AnyMatter>(patterns: Patterns, options: TextOptions<Matter>): AsyncFiles<string, Matter>;
/** Finds the files that match and yields each, in order, with its bytes and front matter. */
declare function readGlob<Matter = AnyMatter>(patterns: Patterns, options?: BufferOptions<Matter>): AsyncFiles<Buffer, Matter>;
/** Finds the files that match and yields each, in order, with its contents and front matter. */
declare function readGlob<Matter = AnyMatter>(patterns: Patterns, options?: ReadOptions<Matter> | string | null): AsyncFiles<string | Buffer, Matter>;
/** As `readGlob` with an encoding, but it blocks while it waits for the disk. */
declare function readGlobSync<Matter = AnyMatter>(patterns: Patterns, options: TextOptions<Matter>): SyncFiles<string, Matter>;
/** As `readGlob` without an encoding, but it blocks while it waits for the disk. */
declare function readGlobSync<Matter = AnyMatter>(patterns: Patterns, options?: BufferOptions<Matter>): SyncFiles<Buffer, Matter>;
/** As `readGlob`, but it blocks while it waits for the disk. */
declare function readGlobSync<Matter = AnyMatter>(patterns: Patterns, options?: ReadOptions<Matter> | string | null): SyncFiles<string | Buffer, Matter>;
/** What `build` and `finish` get. Its functions may be destructured. Paths start from `cwd`. */
interface BuildContext<Shared = unknown> {
    /** What `start` has returned. */
    readonly shared: Shared;
    /**
     * Declares a file that this call has read, or has looked for in vain. For a directory, it is the names in it.
     * The call is made again when that changes. You may declare it after reading it.
     */
    readonly addDependency: (path: string | URL) => void;
    /** Writes a further output, which must lie in `outDir`. */
    readonly write: (path: string | URL, content: string | Uint8Array) => Promise<void>;
    /** Declares an output that another library is about to write, and creates its directory. */
    readonly addOutput: (path: string | URL) => void;
}
/** The callbacks of a build. */
interface BuildCallbacks<Value extends string | Uint8Array, Matter, Result, Shared> {
    /** Called once before the first `build` or `finish` of a build. What it returns is `context.shared`. */
    start?: (() => Shared | PromiseLike<Shared>) | null | undefined;
    /**
     * Called for each source that has to be built. What the File writes is an output. What it returns is the
     * source's result, which may hold JSON's values, Dates and BigInts.
     */
    build: (file: File<Value, Matter>, context: BuildContext<Shared>) => Result | PromiseLike<Result>;
    /** Called last, when `results` has changed, to write what is made from all of them, such as an index. */
    finish?: ((results: Map<string, Exclude<Result, void>>, context: BuildContext<Shared>) => unknown) | null | undefined;
}
/** The options of `watchBuild`. `since`, `dry` and `sort: 'none'` are TypeErrors. */
type WatchBuildOptions<Value extends string | Uint8Array = string | Buffer, Matter = AnyMatter, Result = unknown, Shared = unknown> = Omit<Trackable<Matter>, 'onError'> & BuildFields & WatchFields & BuildCallbacks<Value, Matter, Result, Shared> & {
    outDir: string | URL;
    /** Called with each of a build's `errors`. Without it, `buildGlob` rejects with an AggregateError of them. */
    onError?: ((error: BuildError) => void) | null | undefined;
};
/** The options of `buildGlob`. `since`, `dry` and `sort: 'none'` are TypeErrors. */
type BuildOptions<Value extends string | Uint8Array = string | Buffer, Matter = AnyMatter, Result = unknown, Shared = unknown> = WatchBuildOptions<Value, Matter, Result, Shared> & {
    snapshot: string | URL;
};
/** One failure of a build. */
interface BuildError extends Error {
    code: 'ERR_BUILD_FAILED';
    /** The source. There is none for `start` and `finish`. */
    path?: string;
    /** What was thrown, or why the output was refused. */
    cause?: any;
}
/** What one build has done. */
interface Build<Result = unknown> {
    /** Each source's result, in `glob`'s order, whether it was built now or earlier. `undefined` results and failed sources are left out. */
    readonly results: Map<string, Exclude<Result, void>>;
    /** The sources for which `build` was called. */
    readonly built: string[];
    /** The outputs that have changed, as sorted paths from `cwd`. */
    readonly written: string[];
    /** The outputs that have gone, as sorted paths from `cwd`. */
    readonly removed: string[];
    readonly errors: BuildError[];
    /** Why everything was built: there was no snapshot, it was damaged, or `key`, `outDir` or one of `dependencies` has changed. */
    readonly reset: 'first' | 'damaged' | 'key' | undefined;
}
/** What `watchBuild` returns. */
interface BuildWatch<Result = unknown> extends AsyncGenerator<Build<Result>, any, undefined> {
    /** Ends the watch, for `await using`. */
    [Symbol.asyncDispose](): Promise<void>;
}
type Trackable<Matter> = ReadOptions<Matter> & ChangesFields;
/** The options of `readChanges` and `readChangesSync`. `since`, `dry` and `sort: 'none'` are TypeErrors. */
type ChangesOptions<Matter = AnyMatter> = Trackable<Matter> & {
    snapshot: string | URL;
};
/** The options of `watchGlob`. `since`, `dry` and `sort: 'none'` are TypeErrors. */
type WatchOptions<Matter = AnyMatter> = Trackable<Matter> & WatchFields;
interface CommitOptions {
    /** Files of these changes, however renamed, or paths as they are listed. They come again next time. */
    except?: Iterable<string | File<any, any>> | null | undefined;
}
/** What has changed since the last commit. Paths are spelled and ordered as by `glob`. */
interface Changes<Files = AsyncFiles> {
    readonly added: string[];
    /** Those with other bytes. */
    readonly changed: string[];
    /** Those that the call no longer finds. One that is newly ignored still exists. */
    readonly removed: string[];
    /** `'first'`, `'damaged'`: every file is added. `'key'`: every known file that is still there is changed. */
    readonly reset: 'first' | 'damaged' | 'key' | undefined;
    /** The added and the changed files. */
    files(): Files;
    /** Files for the removed paths, without contents, so that `rebase`, `rename` and `remove` reach their outputs. */
    removedFiles(): File[];
    /** Accepts these changes, and saves the snapshot atomically. */
    commit(options?: CommitOptions | null): Promise<void>;
    /** As `commit`, but it blocks. */
    commitSync(options?: CommitOptions | null): void;
}
/** What `watchGlob` returns. Asking for the next report commits the last. */
interface Watch<Files = AsyncFiles> extends AsyncGenerator<Changes<Files>, any, undefined> {
    /** Ends the watch, for `await using`. */
    [Symbol.asyncDispose](): Promise<void>;
}
/** Both count from 1, columns in UTF-16 code units as in vfile. */
interface Point {
    line: number;
    column: number;
}
type SourceMap = VFileMap;
/** The encoding that a byte-order mark declares. */
type Bom = 'utf8' | 'utf16le' | 'utf16be' | 'utf32le' | 'utf32be';
/** What is known about a file besides its contents. Plugins add their own keys. */
type FileData<Matter = AnyMatter> = Data & {
    /**
     * The front matter; `{}` where there is none. If it is invalid, reading this throws
     * `ERR_INVALID_MATTER` until something is assigned to it.
     */
    matter: Matter;
    /** Filled in with the `fsStats` option; otherwise `{}` on a file that was found. */
    stat: Stats;
    /** With the `hash` option: the hex digest of the bytes on disk. */
    hash?: string;
};
/** A minified form, which is written beside the file. */
interface Minified {
    /** Goes to `STEM.min.EXT`. */
    code?: string | Uint8Array | null | undefined;
    /** A source map, as an object or as JSON. It goes to `STEM.min.EXT.map`. */
    map?: any;
}
/** The fields of a new File. Any other key is copied onto it. */
interface FileOptions {
    [key: string]: unknown;
    /** The contents. */
    value?: string | Uint8Array | null | undefined;
    /** The path. `basename`, `stem`, `extname` and `dirname` are applied after it, in that order. */
    path?: string | URL | null | undefined;
    /** The directory that a relative path starts from. */
    cwd?: string | null | undefined;
    /** Writing and removing do nothing. */
    dry?: boolean | null | undefined;
    /** Cut the front matter from `value`. */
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
/** What `splitMatter()` returns. */
interface MatterParts {
    /** The language of the front matter, or `undefined` if the file has none. */
    language: 'yaml' | 'toml' | 'json' | undefined;
    /** The lines between the delimiters as they were read, even if they are invalid. Bare JSON has its braces. */
    raw: string;
    /** The current `value` as text, without the front matter. */
    body: string;
}
/** Text to put before or after a part, or to expect there. */
interface Affixes {
    prefix?: string | null | undefined;
    suffix?: string | null | undefined;
}
/** The members of `File` that are defined in Rust. */
interface PathMembers {
    /** The name with its extension: `index.min.js`. */
    get basename(): string | undefined;
    set basename(basename: string);
    /** The name without its extension: `index.min`. */
    get stem(): string | undefined;
    set stem(stem: string);
    /** The extension with its dot: `.js`. */
    get extname(): string | undefined;
    set extname(extname: string | undefined);
    /** The directory. A leading `./` is kept as it is given. */
    get dirname(): string | undefined;
    set dirname(dirname: string | undefined);
    /** `bytes` for people, such as `1.0kB`. */
    readonly size: string;
}
/** Another name for `ReadOptions`. */
type Options = ReadOptions;
/** What a File's `value` can be. */
type FileValue = string | Uint8Array;
/** What a File can be made from. */
type FileCompatible = FileValue | URL | FileOptions | VFile;
/** The options of `reporter()`. */
type ReporterOptions = VFileReporterOptions;
/** A File's `map`. */
type RawSourceMap = SourceMap;
/** A compiled Spec. */
interface Matcher {
    /** Whether the path matches. Functions in the spec get `rest` too. */
    (path: string, ...rest: any[]): boolean;
    /** The place in the list of the first match from `start` up to `end`, or -1. Negations outside still count. */
    index(path: string, range?: {
        start?: number | undefined;
        end?: number | undefined;
    } | null): number;
    /** The paths that match, found in one native call. */
    filter(paths: readonly string[]): string[];
}
/** Why a path is among the results, or is not. */
interface Explanation {
    /** Whether `globSync` lists the path. */
    included: boolean;
    /** What decided. */
    reason: 'matched' | 'no-match' | 'missing' | 'dotfile' | 'case' | 'excluded' | 'gitignored' | 'filtered' | 'too-deep' | 'unchanged' | 'not-a-file';
    /** One sentence that says what to change. */
    message: string;
    /** The pattern or exclusion that decided, as it was given. */
    pattern?: string;
    /** The ignore rule that decided: its file from `cwd`, its line from 1, and its text. */
    rule?: {
        file: string;
        line: number;
        text: string;
    };
}
interface IgnoreRule {
    /** The rule as it was added. */
    pattern: string;
    /** The caller's own label for it. */
    mark?: string | undefined;
    /** Whether it starts with `!`. */
    negative: boolean;
}
interface IgnoreResult {
    /** A rule ignores the path, or a directory above it. */
    ignored: boolean;
    /** A `!` rule has the last word. */
    unignored: boolean;
    /** The rule that ignores it. */
    rule?: IgnoreRule;
}
/** Lines of text, a rule with a mark, other rules, or a list of those. Each string may hold several lines. */
type IgnoreInput = IgnoreItem | readonly IgnoreItem[];
type IgnoreItem = string | IgnoreRules | {
    pattern: string;
    mark?: string | undefined;
};
interface IgnoreOptions {
    /**
     * Fold the case of ASCII letters, as git's `core.ignoreCase` does.
     * @default false
     */
    ignoreCase?: boolean | null | undefined;
    /** Another name for `ignoreCase`. */
    ignorecase?: boolean | null | undefined;
    /**
     * Take paths that are empty or start with `/`, `./` or `../`, instead of throwing.
     * @default false
     */
    allowRelativePaths?: boolean | null | undefined;
}
/** Rules in git's syntax. Paths are relative, and a directory's ends in `/`. */
interface IgnoreRules {
    /** Adds rules after those it has. */
    add(rules: IgnoreInput): this;
    /** Whether the path is ignored. */
    ignores(path: string): boolean;
    /** The paths that are not ignored. */
    filter(paths: string | readonly string[]): string[];
    /** A callback for `Array#filter` that keeps what is not ignored. */
    createFilter(): (path: string) => boolean;
    /** The verdict, and the rule behind it. */
    test(path: string): IgnoreResult;
    /** As `test`, but like `git check-ignore`, `a/*` also matches `a/`. */
    checkIgnore(path: string): IgnoreResult;
}
/** The options of `glob`, `globSync` and `explain`. */
interface GlobOptions extends FindFields, GlobFields {
}
/** The options of `readGlob`, `readGlobSync` and `observeGlob`, which yield files only. */
interface ReadOptions<Matter = AnyMatter> extends GlobOptions, ReadFields {
    /** A Standard Schema for the front matter. `data.matter` becomes its output, and has its type. */
    schema?: Schema<Matter> | null | undefined;
}
/** Options under which `value` is a string. */
type TextOptions<Matter> = Encoding | (ReadOptions<Matter> & {
    encoding: Encoding;
});
/** Options under which `value` is a Buffer. */
type BufferOptions<Matter> = (ReadOptions<Matter> & {
    encoding?: null | undefined;
}) | null | undefined;
interface FindFields {
    /**
     * The directory that patterns start from. It is a path, never a pattern.
     * @default process.cwd()
     */
    cwd?: string | URL | null | undefined;
    /**
     * Exclusions. They match dotfiles too, and a leading `!` changes nothing. A RegExp is tested on the
     * path from `cwd`.
     * @default []
     */
    ignore?: string | RegExp | readonly (string | RegExp)[] | null | undefined;
    /**
     * Wildcards also match a leading dot.
     * @default false
     */
    dot?: boolean | null | undefined;
    /**
     * `false` folds case by Unicode, in literal parts too. A walk then spells its results as on disk.
     * @default true
     */
    caseSensitiveMatch?: boolean | null | undefined;
    /**
     * A pattern without a slash matches at any depth.
     * @default false
     */
    baseNameMatch?: boolean | null | undefined;
    /**
     * The last matching pattern wins, so one can bring back what an earlier `!` removed. Otherwise a `!`
     * wins wherever it stands.
     * @default false
     */
    ordered?: boolean | null | undefined;
    /**
     * The most threads that one call keeps busy.
     * @default the number of cores
     */
    concurrency?: number | null | undefined;
    /**
     * `'path'`: by the path's UTF-8 bytes. `'pattern'`: by the first pattern that matches, then by path.
     * `'none'`: as found, which gives the first file at once and keeps no list.
     * @default 'path'
     */
    sort?: 'path' | 'pattern' | 'none' | null | undefined;
    /**
     * Leave out what git ignores, and `.git` itself.
     * @default false
     */
    gitignore?: boolean | null | undefined;
    /**
     * Names of further ignore files, such as `.prettierignore`. They have git's syntax, without braces or
     * extglobs.
     * @default []
     */
    ignoreFiles?: string | readonly string[] | null | undefined;
    /**
     * Tested on the path from `cwd`. A file that fails it is never opened.
     */
    filter?: Spec | null | undefined;
    /**
     * `true` follows all links, except where `**` would go round a loop. `'named'`: `**` enters no link to
     * a directory, so a linked workspace is walked once. `false` follows only those in a literal base; set
     * it where files are edited, moved or removed. Dangling links are skipped.
     * @default true
     */
    followSymbolicLinks?: true | false | 'named' | null | undefined;
    /**
     * Give absolute paths.
     * @default false
     */
    absolute?: boolean | null | undefined;
    /**
     * The most levels below a pattern's literal base; `1` is the base's own entries.
     * @default Infinity
     */
    deep?: number | null | undefined;
    /**
     * Expand `{a,b}` and `{1..9}`.
     * @default true
     */
    braceExpansion?: boolean | null | undefined;
    /**
     * Read `?()`, `*()`, `+()`, `@()` and `!()` as groups.
     * @default true
     */
    extglob?: boolean | null | undefined;
    /**
     * `**` crosses directories. Without this it is `*`.
     * @default true
     */
    globstar?: boolean | null | undefined;
    /**
     * A pattern that names a directory means all files below it, or those with the listed extensions.
     * @default false
     */
    expandDirectories?: boolean | readonly string[] | null | undefined;
    /**
     * A literal path that is no file is tried with `.js`, `.json`, `.node` and `/index.js`.
     * @default false
     */
    resolve?: boolean | null | undefined;
    /**
     * `false` throws `ERR_NO_MATCH`, naming each pattern that matched nothing.
     * @default true
     */
    allowEmpty?: boolean | null | undefined;
    /**
     * Only files whose mtime or ctime is later. The others are never opened.
     */
    since?: Date | number | null | undefined;
    /**
     * Aborting stops the work and throws `signal.reason`.
     */
    signal?: AbortSignal | null | undefined;
    /**
     * Called with each file-system error, and the run goes on. Without it the error is thrown.
     */
    onError?: ((error: NodeJS.ErrnoException) => void) | null | undefined;
    /**
     * An `onError` that does nothing.
     * @default false
     */
    suppressErrors?: boolean | null | undefined;
}
interface GlobFields {
    /**
     * List regular files only. The readers always do.
     * @default true
     */
    onlyFiles?: boolean | null | undefined;
    /**
     * List directories only. It overrules `onlyFiles`, and means nothing to the readers.
     * @default false
     */
    onlyDirectories?: boolean | null | undefined;
    /**
     * End each directory's path with `/`.
     * @default false
     */
    markDirectories?: boolean | null | undefined;
}
interface ReadFields {
    /**
     * Makes `value` a string. A BOM is obeyed and dropped.
     * @default none: `value` is a Buffer
     */
    encoding?: Encoding | null | undefined;
    /**
     * Cut the front matter from `value`.
     * @default false
     */
    stripMatter?: boolean | null | undefined;
    /**
     * Look for front matter.
     * @default true
     */
    matter?: boolean | null | undefined;
    /**
     * Unquoted YAML timestamps, and TOML dates, become Dates. One without an offset is UTC.
     * @default false
     */
    dates?: boolean | null | undefined;
    /**
     * YAML's `<<` merges mappings, as it does in js-yaml 4.
     * @default false
     */
    mergeKeys?: boolean | null | undefined;
    /**
     * A Standard Schema, as zod, valibot and arktype make. `data.matter` becomes its output. A file that
     * fails is treated as one with invalid YAML is.
     */
    schema?: Schema | null | undefined;
    /**
     * Make `data.stat` an `fs.Stats`.
     * @default false
     */
    fsStats?: boolean | null | undefined;
    /**
     * Read nothing: `value` is `''`, and writing and removing do nothing.
     * @default false
     */
    dry?: boolean | null | undefined;
    /**
     * `false` leaves `value` undefined until `file.read()`.
     * @default true
     */
    read?: boolean | null | undefined;
    /**
     * What `file.relative` starts from.
     * @default the pattern's literal base
     */
    root?: string | URL | null | undefined;
    /**
     * Put the hex digest of the bytes on disk in `data.hash`. `'xxh3'` has 64 bits.
     */
    hash?: 'sha256' | 'xxh3' | null | undefined;
    /**
     * The most bytes read but not yet yielded; one file may exceed it. `0` reads each file when it is
     * asked for.
     * @default 16777216
     */
    readAhead?: number | null | undefined;
}
interface MatcherOptions {
    /**
     * Wildcards also match a leading dot.
     * @default false
     */
    dot?: boolean | null | undefined;
    /**
     * `false` folds case by Unicode, in literal parts too. A walk then spells its results as on disk.
     * @default true
     */
    caseSensitiveMatch?: boolean | null | undefined;
    /**
     * A pattern without a slash matches at any depth.
     * @default false
     */
    baseNameMatch?: boolean | null | undefined;
    /**
     * The last matching pattern wins, so one can bring back what an earlier `!` removed. Otherwise a `!`
     * wins wherever it stands.
     * @default false
     */
    ordered?: boolean | null | undefined;
}
interface WriteOptions {
    /**
     * `false` makes an existing file at `path`, or at the path of a sidecar, `EEXIST`.
     * @default true
     */
    overwrite?: boolean | null | undefined;
    /**
     * Write a temporary file that then takes the place of the old one.
     * @default true
     */
    atomic?: boolean | null | undefined;
    /**
     * Wait until the bytes are on the disk, so that they outlast a power cut.
     * @default false
     */
    fsync?: boolean | null | undefined;
    /**
     * The exact permissions, such as `0o755`.
     * @default those of the existing file, or else what the umask leaves of 0o666, or of a copied file's own
     */
    mode?: number | null | undefined;
    /**
     * Leave a file with equal content untouched, its mtime too.
     * @default false
     */
    ifChanged?: boolean | null | undefined;
    /**
     * `true` writes `data.matter` as the block before the body, changing only what was changed. `false`
     * drops a stripped block, without a warning.
     * @default a stripped block is dropped with a warning if it is plain `---` YAML, and otherwise put back in its source
     */
    matter?: boolean | null | undefined;
    /**
     * With `matter: true`, write the keys in the order that `data.matter` has, at every depth, each with
     * its text and comments.
     * @default false
     */
    reorder?: boolean | null | undefined;
    /**
     * Refuse a write back to where the file was found with `ERR_SOURCE_CHANGED` if something else has
     * changed or removed it since it was read.
     * @default false, or true with `matter: true`
     */
    checkSource?: boolean | null | undefined;
    /**
     * `'keep'` writes a hard-linked file in place, so that all of its names change. `'break'` replaces
     * only this name.
     * @default 'keep'
     */
    hardLinks?: 'keep' | 'break' | null | undefined;
}
interface ChangesFields {
    /**
     * The file that remembers the last commit, from `cwd`. It serves one call, and is never listed itself.
     */
    snapshot?: string | URL | null | undefined;
    /**
     * Any text, such as a version or a hash of the settings. When it changes, so has every file.
     * @default ''
     */
    key?: string | null | undefined;
}
interface WatchFields {
    /**
     * The milliseconds of quiet before a report. Endless activity delays one by a second at most.
     * @default 20
     */
    settle?: number | null | undefined;
    /**
     * Look every so many milliseconds, for mounts that send no events.
     */
    poll?: number | null | undefined;
}
interface BuildFields {
    /**
     * The directory that all outputs lie in, from `cwd`. It is never searched for sources.
     */
    outDir?: string | URL | null | undefined;
    /**
     * Patterns of the files that every call depends on, such as the build script and the layouts. When one
     * of them comes, goes or changes, everything is built again.
     * @default []
     */
    dependencies?: string | readonly string[] | null | undefined;
    /**
     * How many calls of `build` may be under way at once. The outcome does not depend on it.
     * @default 1
     */
    jobs?: number | null | undefined;
}
interface MoveOptions {
    /**
     * Replace another file at `path`, instead of `EEXIST`.
     * @default false
     */
    overwrite?: boolean | null | undefined;
    /**
     * Also remove the directories that this leaves empty, below the `root` that the file was found under.
     * @default false
     */
    prune?: boolean | null | undefined;
}
interface RemoveOptions {
    /**
     * A missing file is no error.
     * @default false
     */
    force?: boolean | null | undefined;
    /**
     * Also remove the directories that this leaves empty, below `root`.
     * @default false
     */
    prune?: boolean | null | undefined;
}
/** One pattern or several. A leading `!` makes an exclusion. */
type Patterns = string | readonly string[];
/** A Buffer encoding, a WHATWG label such as `windows-1252` or `shift_jis`, or `utf32le` or `utf32be`. */
type Encoding = BufferEncoding | (string & {});
/**
 * A glob or equal string, a RegExp, a function, or a list of them. `'!glob'` negates itself, and a
 * lone `'!'` negates the next item. A nested list counts as one item, with its own verdict.
 */
type Spec = string | RegExp | ((path: string, ...rest: any[]) => unknown) | readonly Spec[];
/** The front matter of a file that no schema has checked. */
type AnyMatter = Record<string, any>;
/** A [Standard Schema](https://standardschema.dev), as zod, valibot and arktype make. */
interface Schema<Output = unknown> {
    readonly '~standard': {
        readonly validate: (value: unknown) => SchemaResult | Promise<SchemaResult>;
        readonly types?: {
            readonly output: Output;
        } | undefined;
    };
}
interface SchemaResult {
    readonly value?: unknown;
    readonly issues?: readonly SchemaIssue[] | undefined;
}
interface SchemaIssue {
    readonly message: string;
    readonly path?: readonly (PropertyKey | {
        readonly key: PropertyKey;
    })[] | undefined;
}
type CheckOf<File> = string | RegExp | ((file: File) => unknown) | {
    [field: string]: string | boolean | Affixes | null | undefined;
} | readonly CheckOf<File>[] | null | undefined;
type RenamesOf<File> = string | ((file: File) => unknown) | {
    [Part in 'path' | 'basename' | 'stem' | 'extname' | 'dirname']?: string | Affixes | null | undefined;
} | readonly RenamesOf<File>[] | null | undefined;
interface Subscription {
    /** Stops the work. No callback is called after it. */
    unsubscribe(): void;
    /** Whether it has ended, by itself or by `unsubscribe`. */
    readonly closed: boolean;
}
interface Observer<T> {
    /** Called first, before any work. */
    start?(subscription: Subscription): void;
    /** Called with each file. */
    next?(value: T): void;
    /** Called once with the run's error, or with one that `next` threw. Without it the error is uncaught. */
    error?(error: any): void;
    /** Called after the last file. */
    complete?(): void;
}
export { buildGlob, watchBuild };
export { readChanges, readChangesSync, watchGlob };
export { File };
export { glob, globSync };
export { escapePath, explain, ignoreRules, matcher };
export { observeGlob };
export { readGlob, readGlobSync };
export type { Build, BuildContext, BuildError, BuildOptions, BuildWatch, WatchBuildOptions, };
export type { Changes, ChangesOptions, Watch, WatchOptions };
export type { Bom, FileData, FileOptions, MatterOptions, MatterParts, StringifyOptions, };
export type { Check, Renames };
export type { FileCompatible, FileValue, Options, RawSourceMap, ReporterOptions, };
export type { Explanation, IgnoreRules, Matcher };
export type { FileObservable };
export type { GlobOptions, ReadOptions };
export type { MatcherOptions, MoveOptions, RemoveOptions, WriteOptions };
export type { Encoding, Patterns, Spec };
export type { AsyncFiles, SyncFiles };
