// Every option, once. `npm run generate` makes the types, the checks and Rust's structs from this.

/**
 * @typedef {object} Option
 * @property {string} doc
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
  dot: flag(false, 'Wildcards also match a leading dot.'),
  caseSensitiveMatch: flag(
    true,
    '`false` folds case by Unicode, in literal parts too. A walk then spells its results as on disk.',
  ),
  baseNameMatch: flag(false, 'A pattern without a slash matches at any depth.'),
  ordered: flag(
    false,
    'The last matching pattern wins, so one can bring back what an earlier `!` removed. Otherwise a `!` wins wherever it stands.',
  ),
}

/** @type {Record<string, Option>} */
const FINDING = {
  cwd: {
    doc: 'The directory that patterns start from. It is a path, never a pattern.',
    type: 'string | URL',
    check: 'checkPath',
    shown: 'process.cwd()',
  },
  ignore: {
    doc: 'Exclusions. They match dotfiles too, and a leading `!` changes nothing. A RegExp is tested on the path from `cwd`.',
    type: 'string | RegExp | readonly (string | RegExp)[]',
    check: 'checkExclusions',
    default: [],
    rust: 'Vec<String>',
  },
  ...MATCHING,
  concurrency: {
    doc: 'The most threads that one call keeps busy.',
    type: 'number',
    check: 'checkNumber(1)',
    shown: 'the number of cores',
    rust: 'usize',
  },
  sort: choice('Sort', ['path', 'pattern', 'none'], {
    doc: "`'path'`: by the path's UTF-8 bytes. `'pattern'`: by the first pattern that matches, then by path. `'none'`: as found, which gives the first file at once and keeps no list.",
    default: 'path',
  }),
  gitignore: flag(false, 'Leave out what git ignores, and `.git` itself.'),
  ignoreFiles: {
    doc: "Names of further ignore files, such as `.prettierignore`. They have git's syntax, without braces or extglobs.",
    type: 'string | readonly string[]',
    check: 'checkFileNames',
    default: [],
    rust: 'Vec<String>',
  },
  filter: {
    doc: 'Tested on the path from `cwd`. A file that fails it is never opened.',
    type: 'Spec',
    check: 'checkLater',
  },
  followSymbolicLinks: choice('Follow', [true, false, 'named'], {
    doc: "`true` follows all links, except where `**` would go round a loop. `'named'`: `**` enters no link to a directory, so a linked workspace is walked once. `false` follows only those in a literal base; set it where files are edited, moved or removed. Dangling links are skipped.",
    default: true,
  }),
  absolute: flag(false, 'Give absolute paths.'),
  deep: {
    doc: "The most levels below a pattern's literal base; `1` is the base's own entries.",
    type: 'number',
    check: 'checkNumber(0)',
    default: Infinity,
    rust: 'f64',
  },
  braceExpansion: flag(true, 'Expand `{a,b}` and `{1..9}`.'),
  extglob: flag(true, 'Read `?()`, `*()`, `+()`, `@()` and `!()` as groups.'),
  globstar: flag(true, '`**` crosses directories. Without this it is `*`.'),
  expandDirectories: {
    doc: 'A pattern that names a directory means all files below it, or those with the listed extensions.',
    type: 'boolean | readonly string[]',
    check: 'checkEndings',
    shown: 'false',
    rust: 'Vec<String>',
  },
  resolve: flag(
    false,
    'A literal path that is no file is tried with `.js`, `.json`, `.node` and `/index.js`.',
  ),
  allowEmpty: flag(true, '`false` throws `ERR_NO_MATCH`, naming each pattern that matched nothing.'),
  since: {
    doc: 'Only files whose mtime or ctime is later. The others are never opened.',
    type: 'Date | number',
    check: 'checkTime',
    rust: 'f64',
  },
  signal: {
    doc: 'Aborting stops the work and throws `signal.reason`.',
    type: 'AbortSignal',
    check: 'checkSignal',
  },
  onError: {
    doc: 'Called with each file-system error, and the run goes on. Without it the error is thrown.',
    type: '(error: NodeJS.ErrnoException) => void',
    check: 'checkCallback',
  },
  suppressErrors: inJs(flag(false, 'An `onError` that does nothing.')),
}

/** @type {Record<string, Option>} */
const LISTING = {
  onlyFiles: flag(true, 'List regular files only. The readers always do.'),
  onlyDirectories: flag(
    false,
    'List directories only. It overrules `onlyFiles`, and means nothing to the readers.',
  ),
  markDirectories: flag(false, "End each directory's path with `/`."),
}

/** @type {Record<string, Option>} */
const READING = {
  encoding: {
    doc: 'Makes `value` a string. A BOM is obeyed and dropped.',
    type: 'Encoding',
    check: 'checkEncoding',
    shown: 'none: `value` is a Buffer',
    rust: 'Encoding',
  },
  stripMatter: flag(false, 'Cut the front matter from `value`.'),
  matter: flag(true, 'Look for front matter.'),
  dates: flag(false, 'Unquoted YAML timestamps, and TOML dates, become Dates. One without an offset is UTC.'),
  mergeKeys: flag(false, "YAML's `<<` merges mappings, as it does in js-yaml 4."),
  schema: {
    doc: 'A Standard Schema, as zod, valibot and arktype make. `data.matter` becomes its output. A file that fails is treated as one with invalid YAML is.',
    type: 'Schema',
    check: 'checkSchema',
  },
  fsStats: flag(false, 'Make `data.stat` an `fs.Stats`.'),
  dry: inJs(flag(false, "Read nothing: `value` is `''`, and writing and removing do nothing.")),
  read: flag(true, '`false` leaves `value` undefined until `file.read()`.'),
  root: {
    doc: 'What `file.relative` starts from.',
    type: 'string | URL',
    check: 'checkPath',
    shown: "the pattern's literal base",
  },
  hash: choice('Hash', ['sha256', 'xxh3'], {
    doc: "Put the hex digest of the bytes on disk in `data.hash`. `'xxh3'` has 64 bits.",
  }),
  readAhead: {
    doc: 'The most bytes read but not yet yielded; one file may exceed it. `0` reads each file when it is asked for.',
    type: 'number',
    check: 'checkNumber(0)',
    default: 16 * 1024 * 1024,
    rust: 'usize',
  },
}

/** @type {Record<string, Option>} */
const WRITING = {
  overwrite: flag(true, '`false` makes an existing file at `path`, or at the path of a sidecar, `EEXIST`.'),
  atomic: flag(true, 'Write a temporary file that then takes the place of the old one.'),
  fsync: flag(false, 'Wait until the bytes are on the disk, so that they outlast a power cut.'),
  mode: {
    doc: 'The exact permissions, such as `0o755`.',
    type: 'number',
    check: 'checkMode',
    shown: "those of the existing file, or else what the umask leaves of 0o666, or of a copied file's own",
    rust: 'u32',
  },
  ifChanged: flag(false, 'Leave a file with equal content untouched, its mtime too.'),
  matter: {
    doc: '`true` writes `data.matter` as the block before the body, changing only what was changed. `false` drops a stripped block, without a warning.',
    type: 'boolean',
    check: 'checkFlag',
    shown:
      'a stripped block is dropped with a warning if it is plain `---` YAML, and otherwise put back in its source',
    rust: 'bool',
  },
  reorder: inJs(
    flag(
      false,
      'With `matter: true`, write the keys in the order that `data.matter` has, at every depth, each with its text and comments.',
    ),
  ),
  checkSource: {
    doc: 'Refuse a write back to where the file was found with `ERR_SOURCE_CHANGED` if something else has changed or removed it since it was read.',
    type: 'boolean',
    check: 'checkFlag',
    shown: 'false, or true with `matter: true`',
    rust: 'bool',
  },
  hardLinks: choice('HardLinks', ['keep', 'break'], {
    doc: "`'keep'` writes a hard-linked file in place, so that all of its names change. `'break'` replaces only this name.",
    default: 'keep',
  }),
}

/** @type {Record<string, Option>} */
const TRACKING = {
  snapshot: {
    doc: 'The file that remembers the last commit, from `cwd`. It serves one call, and is never listed itself.',
    type: 'string | URL',
    check: 'checkPath',
    rust: 'String',
  },
  key: {
    doc: 'Any text, such as a version or a hash of the settings. When it changes, so has every file.',
    type: 'string',
    check: 'checkText',
    default: '',
    rust: 'String',
  },
}

/** @type {Record<string, Option>} */
const WATCHING = {
  settle: {
    doc: 'The milliseconds of quiet before a report. Endless activity delays one by a second at most.',
    type: 'number',
    check: 'checkNumber(0)',
    default: 20,
    rust: 'usize',
  },
  poll: {
    doc: 'Look every so many milliseconds, for mounts that send no events.',
    type: 'number',
    check: 'checkNumber(1)',
    rust: 'usize',
  },
}

/** @type {Record<string, Option>} */
const BUILDING = {
  outDir: {
    doc: 'The directory that all outputs lie in, from `cwd`. It is never searched for sources.',
    type: 'string | URL',
    check: 'checkPath',
  },
  dependencies: {
    doc: 'Patterns of the files that every call depends on, such as the build script and the layouts. When one of them comes, goes or changes, everything is built again.',
    type: 'string | readonly string[]',
    check: 'checkPatternList',
    default: [],
  },
  jobs: {
    doc: 'How many calls of `build` may be under way at once. The outcome does not depend on it.',
    type: 'number',
    check: 'checkNumber(1)',
    default: 1,
  },
}

/**
 * Each group gets a check in JS, and if any of it crosses, a packer and a struct in Rust. Its parts are interfaces.
 * @type {Record<string, Record<string, Record<string, Option>>>}
 */
export const GROUPS = {
  Find: { FindFields: FINDING, GlobFields: LISTING },
  Read: { ReadFields: READING },
  Matcher: { MatcherOptions: MATCHING },
  Write: { WriteOptions: WRITING },
  Changes: { ChangesFields: TRACKING, WatchFields: WATCHING },
  Build: { BuildFields: BUILDING },
  Move: {
    MoveOptions: {
      overwrite: flag(false, 'Replace another file at `path`, instead of `EEXIST`.'),
      prune: flag(
        false,
        'Also remove the directories that this leaves empty, below the `root` that the file was found under.',
      ),
    },
  },
  Remove: {
    RemoveOptions: {
      force: flag(false, 'A missing file is no error.'),
      prune: flag(false, 'Also remove the directories that this leaves empty, below `root`.'),
    },
  },
}
