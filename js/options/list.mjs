// Declares the options of the calls that find, read, write, watch and build. `npm run generate` turns this
// into their types and validation in generated.ts, and their Rust structs in src/options/generated.rs.
//
// The constant that an option is in decides which calls take it: see `GROUPS` at the end. A few options that
// only JS uses are validated by hand where they are used, such as those of `ignoreRules`, `commit` and `forEach`.

/**
 * @typedef {object} Option
 * @property {string} doc its description in the typings and the manual
 * @property {string} type what users may pass, in TypeScript
 * @property {string} check a function of checks.ts, with any further arguments
 * @property {boolean | number | string | []} [default]
 * @property {string} [shown] the default in words, where it is no plain value
 * @property {string} [rust] its type in Rust; without one it stays in JS
 * @property {(string | boolean)[]} [choices] make `rust` an enum
 */

/** @type {(fallback: boolean, doc: string) => Option} */
const flag = (fallback, doc) => ({
  doc,
  type: 'boolean',
  check: 'checkFlag',
  default: fallback,
  rust: 'bool',
})

/** @type {(rust: string, choices: (string | boolean)[], rest: { doc: string } & Partial<Option>) => Option} */
function choice(rust, choices, rest) {
  const literals = choices.map((it) => (typeof it === 'string' ? `'${it}'` : it))
  return {
    type: literals.join(' | '),
    check: `checkChoice([${literals.join(', ')}])`,
    rust,
    choices,
    ...rest,
  }
}

/** @type {(option: Option) => Option} */
const inJs = (option) => ({ ...option, rust: undefined })

/** @type {Record<string, Option>} */
const MATCHING = {
  dot: flag(false, 'Lets wildcards match dotfiles and directories whose names start with a dot.'),
  caseSensitiveMatch: flag(
    true,
    "`false` makes matching case-insensitive, by Unicode's rules and in the literal parts of a pattern too. Paths that are found have the case that they have on disk.",
  ),
  baseNameMatch: flag(false, 'Lets a pattern without a slash match a file name at any depth.'),
  ordered: flag(
    false,
    'Lets the last matching pattern win, so that a pattern can include again what an earlier `!` pattern excluded. By default, a `!` pattern wins wherever it is in the list.',
  ),
}

/** @type {Record<string, Option>} */
const SYNTAX = {
  braceExpansion: flag(true, 'Expands braces, such as `{a,b}` and `{1..9}`.'),
  extglob: flag(true, 'Enables the extglobs `?()`, `*()`, `+()`, `@()` and `!()`.'),
}

/** @type {Record<string, Option>} */
const FINDING = {
  cwd: {
    doc: 'The directory that relative patterns are resolved against. It is a path or a `file:` URL, never a pattern.',
    type: 'string | URL',
    check: 'checkPath',
    shown: 'process.cwd()',
  },
  ignore: {
    doc: 'Patterns of files to exclude. They match dotfiles too, and a leading `!` has no effect. A RegExp is tested against the path relative to `cwd`.',
    type: 'string | RegExp | readonly (string | RegExp)[]',
    check: 'checkExclusions',
    default: [],
    rust: 'Vec<String>',
  },
  ...MATCHING,
  concurrency: {
    doc: 'The maximum number of threads that the call uses.',
    type: 'number',
    check: 'checkNumber(1)',
    shown: 'the number of cores, rising to as many as 16 while the disk is slow',
    rust: 'usize',
  },
  sort: choice('Sort', ['path', 'pattern', 'none'], {
    doc: "The order of the results. `'path'` sorts by the UTF-8 bytes of the path. `'pattern'` sorts by the first pattern that matches, then by path. `'none'` yields files as they are found, so the first comes sooner and no list is kept in memory.",
    default: 'path',
  }),
  gitignore: flag(false, 'Excludes the files that git ignores, and `.git` itself.'),
  ignoreFiles: {
    doc: "Further ignore files, in git's syntax. A name such as `.prettierignore` is looked for in every directory. An item that starts with `./` or `../` is the path of one file from `cwd`, whose rules start at its own directory.",
    type: 'string | readonly string[]',
    check: 'checkIgnoreFiles',
    default: [],
    rust: 'Vec<String>',
  },
  filter: {
    doc: 'A glob, RegExp, function or array of these that the path relative to `cwd` must also match. A file that does not match is never opened.',
    type: 'Spec',
    check: 'checkLater',
  },
  followSymbolicLinks: choice('Follow', [true, false, 'named'], {
    doc: "`true` follows all symlinks, except where `**` would enter a cycle. `'named'` keeps `**` out of symlinked directories, so that a linked workspace is searched once. `false` follows only the symlinks in the glob base; use it when you edit, move or remove files. Broken symlinks are skipped.",
    default: true,
  }),
  absolute: flag(false, 'Returns absolute paths.'),
  deep: {
    doc: 'The maximum depth below the glob base. `1` means only the entries of the base directory.',
    type: 'number',
    check: 'checkNumber(0)',
    default: Infinity,
    rust: 'f64',
  },
  ...SYNTAX,
  globstar: flag(true, 'Lets `**` match any number of directories. With `false`, it means the same as `*`.'),
  expandDirectories: {
    doc: "Makes a pattern that names a directory match all files below it. An array, such as `['js', 'ts']`, limits them to those extensions.",
    type: 'boolean | readonly string[]',
    check: 'checkEndings',
    shown: 'false',
    rust: 'Vec<String>',
  },
  resolve: flag(
    false,
    'Tries `.js`, `.json`, `.node` and `/index.js` after a literal path that is not a file.',
  ),
  allowEmpty: flag(
    true,
    '`false` throws `ERR_NO_MATCH` if a pattern matches nothing. The error names each such pattern. A watch checks this only at its start.',
  ),
  since: {
    doc: 'Keeps only the files whose mtime or ctime is later than this Date or number of milliseconds. The others are never opened.',
    type: 'Date | number',
    check: 'checkTime',
    rust: 'f64',
  },
  signal: {
    doc: 'Cancels the call when it is aborted. The call then throws `signal.reason`.',
    type: 'AbortSignal',
    check: 'checkSignal',
  },
  onError: {
    doc: 'Called with each file system error, after which the call continues. Without it, the first error is thrown.',
    type: '(error: NodeJS.ErrnoException) => void',
    check: 'checkCallback',
  },
  suppressErrors: inJs(flag(false, 'Ignores file system errors, like an `onError` that does nothing.')),
}

/** @type {Record<string, Option>} */
const LISTING = {
  onlyFiles: flag(
    true,
    'Lists only regular files. `false` also lists directories, pipes, sockets and devices. The calls that read files ignore this option.',
  ),
  onlyDirectories: flag(
    false,
    'Lists only directories, whatever `onlyFiles` says. The calls that read files ignore this option.',
  ),
  markDirectories: flag(false, 'Adds a trailing `/` to the paths of directories.'),
}

/** @type {Record<string, Option>} */
const READING = {
  encoding: {
    doc: 'Decodes each file, so that `value` is a string. With a text encoding, a BOM overrides the encoding and is removed.',
    type: 'Encoding',
    check: 'checkEncoding',
    shown: 'none, so `value` is a Buffer',
    rust: 'Encoding',
  },
  stripMatter: flag(false, 'Removes the front matter from `value`.'),
  matter: flag(true, 'Parses front matter into `data.matter`.'),
  dates: flag(
    false,
    'Makes Dates of unquoted YAML timestamps and of TOML dates. One without an offset is UTC.',
  ),
  mergeKeys: flag(false, "Merges mappings with YAML's `<<`, as js-yaml 4 does."),
  schema: {
    doc: "A Standard Schema, such as one from zod, valibot or arktype, that validates the front matter. `data.matter` becomes the schema's output. A file that fails is treated like one with invalid YAML.",
    type: 'Schema',
    check: 'checkSchema',
  },
  fsStats: flag(false, "Puts the file's `fs.Stats` in `data.stat`."),
  dry: inJs(
    flag(
      false,
      "Reads no file: `value` is `''`, and writing and removing do nothing. For a dry run on the real contents, set `file.dry` instead.",
    ),
  ),
  read: choice('Extent', [true, false, 'matter'], {
    doc: "`false` skips reading, and leaves `value` undefined until you call `file.read()`. `'matter'` does the same, but reads the start of each file for `data.matter`.",
    default: true,
  }),
  maxSize: {
    doc: 'Skips a file of more bytes than this, without reading it.',
    type: 'number',
    check: 'checkNumber(0)',
    rust: 'usize',
  },
  skipBinary: flag(
    false,
    'Skips a file with a NUL in its first 8,000 bytes, which git calls binary. UTF-16 and UTF-32 are text if a BOM or `encoding` says so.',
  ),
  onSkip: {
    doc: 'Called for each file that `maxSize` or `skipBinary` skips, at its turn.',
    type: "(path: string, reason: 'size' | 'binary') => void",
    check: 'checkCallback',
  },
  root: {
    doc: 'The directory that `file.relative` starts from.',
    type: 'string | URL',
    check: 'checkPath',
    shown: 'the glob base',
  },
  hash: choice('Hash', ['sha256', 'xxh3'], {
    doc: "Puts the hex digest of the file's bytes on disk in `data.hash`. `'xxh3'` is the 64-bit XXH3.",
  }),
  readAhead: {
    doc: 'The maximum number of bytes that are read before your code asks for them. A single file may exceed it. `0` reads each file only when it is asked for.',
    type: 'number',
    check: 'checkNumber(0)',
    default: 16 * 1024 * 1024,
    rust: 'usize',
  },
}

/** @type {Record<string, Option>} */
const WRITING = {
  overwrite: flag(
    true,
    '`false` fails with `EEXIST` if a file exists at `path`, or at the path for `map` or `min`.',
  ),
  atomic: flag(
    true,
    'Writes a temporary file and renames it over the old one, so that no reader sees a partial file.',
  ),
  fsync: flag(false, 'Flushes the file to disk before the write ends, so that it survives a power failure.'),
  mode: {
    doc: 'The permissions of the file, such as `0o755`. The umask does not apply to them.',
    type: 'number',
    check: 'checkMode',
    shown:
      "an existing file's permissions; for a new file `0o666`, or the original's for a copy, less the umask",
    rust: 'u32',
  },
  ifChanged: flag(
    false,
    'Skips the write if the file already has this content, so that its mtime stays the same.',
  ),
  matter: {
    doc: '`true` writes `data.matter` as the front matter, and keeps the formatting of all that you did not change. `false` drops stripped front matter without a warning.',
    type: 'boolean',
    check: 'checkFlag',
    shown:
      'over the original file, stripped `---` YAML is dropped with a warning, and any other form is put back',
    rust: 'bool',
  },
  reorder: inJs(
    flag(
      false,
      'With `matter: true`, writes the keys in the order that `data.matter` has, at every depth, each with its text and comments.',
    ),
  ),
  checkSource: {
    doc: 'Fails with `ERR_SOURCE_CHANGED` if the write would replace the original file, and something else has changed or removed that file since it was read.',
    type: 'boolean',
    check: 'checkFlag',
    shown: 'false, or true with `matter: true`',
    rust: 'bool',
  },
  hardLinks: choice('HardLinks', ['keep', 'break'], {
    doc: "`'keep'` writes a hard-linked file in place, which is not atomic, so that all of its names get the new content. `'break'` replaces only this name.",
    default: 'keep',
  }),
}

/** @type {Record<string, Option>} */
const TRACKING = {
  snapshot: {
    doc: 'The path of the file that stores the state between runs, relative to `cwd`. Give each call its own. It never appears in the results.',
    type: 'string | URL',
    check: 'checkPath',
    rust: 'String',
  },
  key: {
    doc: 'Any string, such as a version or a hash of your settings. When it differs from the last run, every file counts as changed.',
    type: 'string',
    check: 'checkText',
    default: '',
    rust: 'String',
  },
}

/** @type {Record<string, Option>} */
const WATCHING = {
  settle: {
    doc: 'The debounce time: how many milliseconds must pass without an event before changes are reported. Constant activity delays a report by at most 750 ms, or by `settle` if that is longer.',
    type: 'number',
    check: 'checkNumber(0)',
    default: 20,
    rust: 'usize',
  },
  poll: {
    doc: 'Polls at this interval in milliseconds instead of waiting for events. Use it where the file system sends none, as on network mounts.',
    type: 'number',
    check: 'checkNumber(1)',
    rust: 'usize',
  },
}

/** @type {Record<string, Option>} */
const BUILDING = {
  outDir: {
    doc: 'The directory that contains all outputs, relative to `cwd`. It is never searched for sources.',
    type: 'string | URL',
    check: 'checkPath',
  },
  trackCode: inJs(
    flag(
      false,
      'Makes every module that this thread has loaded from a file a dependency of the whole build: the script, all that it imports, and packages.',
    ),
  ),
  dependencies: {
    doc: 'Patterns of the files that the whole build depends on, such as layouts. When one of them is added, changed or removed, everything is built again. A `URL` or a `file:` string is that one path.',
    type: 'string | URL | readonly (string | URL)[]',
    check: 'checkDependencies',
    default: [],
  },
  cleanOutDir: {
    doc: 'After a build without errors, removes every file in `outDir` that no call makes. `keep` has patterns, relative to `outDir`, of what stays. Use it only if nothing else writes there.',
    type: 'boolean | { keep?: string | readonly string[] | null | undefined }',
    check: 'checkClean',
    shown: 'false',
  },
  keepOnError: inJs(
    flag(
      false,
      'Lets a call that fails keep the outputs, the result and the summary of its last success, so that a half-typed page does not vanish from a dev server.',
    ),
  ),
  jobs: {
    doc: 'The maximum number of calls of `summarize`, `build` or `generate` that run at once. The outcome does not depend on it.',
    type: 'number',
    check: 'checkNumber(1)',
    default: 1,
  },
  onProgress: {
    doc: 'Called after each call of `summarize`, `build` and `generate`. `total` is the number of those that are known to be due, and may grow.',
    type: '((progress: { done: number; total: number }) => void)',
    check: 'checkCallback',
  },
}

/**
 * A group such as `Find` becomes the function `checkFindOptions`. If Rust needs any of its options, it also
 * becomes `packFindOptions` and the struct `FindOptions`. Each part of a group becomes a TypeScript interface.
 * @type {Record<string, Record<string, Record<string, Option>>>}
 */
export const GROUPS = {
  Find: { FindFields: FINDING, GlobFields: LISTING },
  Read: { ReadFields: READING },
  Matcher: { MatcherOptions: MATCHING },
  Pattern: { PatternOptions: SYNTAX },
  Write: { WriteOptions: WRITING },
  Changes: { ChangesFields: TRACKING, WatchFields: WATCHING },
  Build: { BuildFields: BUILDING },
  Move: {
    MoveOptions: {
      overwrite: flag(false, 'Replaces an existing file at `path`, instead of failing with `EEXIST`.'),
      prune: flag(
        false,
        'Also removes the directories that the move leaves empty, up to but not including the `root` that the file was found under.',
      ),
    },
  },
  Remove: {
    RemoveOptions: {
      force: flag(false, 'Ignores a missing file, instead of failing with `ENOENT`.'),
      prune: flag(
        false,
        'Also removes the directories that this leaves empty, up to but not including `root`.',
      ),
    },
  },
}

/**
 * The doc comment of each interface in `GROUPS`.
 * @type {Record<string, string>}
 */
export const SUMMARIES = {
  FindFields: 'The options of every call that searches for files.',
  GlobFields: 'The options that choose which kinds of entry `glob` lists.',
  ReadFields: 'The options of every call that reads files.',
  MatcherOptions: 'The options of `matcher`.',
  PatternOptions: 'The options of `splitPattern` and `isDynamicPattern`.',
  WriteOptions: 'The options of `file.write()` and `file.writeSync()`.',
  ChangesFields: 'The options of every call that tracks changes.',
  WatchFields: 'The options that `watchGlob` and `watchBuild` add.',
  BuildFields: 'The options that `buildGlob` and `watchBuild` add.',
  MoveOptions: 'The options of `file.move()` and `file.moveSync()`.',
  RemoveOptions: 'The options of `file.remove()` and `file.removeSync()`.',
}
