// What becomes of an option that is not ours. Tools pass their own options along, so most are ignored. But
// one that was plainly meant for us is refused, or gets a warning if a release has ignored it.

import { isNil, typeError } from './arguments.js'

const OTHER_GLOBBERS = new Map([
  ['nocase', 'caseSensitiveMatch'],
  ['follow', 'followSymbolicLinks'],
  ['exclude', 'ignore'],
  ['matchbase', 'baseNameMatch'],
])

const REMEDIES = new Map([
  ['objectMode', 'for objects in place of paths, call `readGlob` with `read: false`'],
  ['stats', 'call `readGlob` with `fsStats: true`, and use `file.data.stat`'],
  ['base', 'pass that directory to `readGlob` as `root`'],
  ['cwdbase', "pass `root: '.'` to `readGlob`"],
  [
    'globalGitignore',
    "git's global ignore file is not read, so give its rules to `ignoreRules`, and use that as `filter`",
  ],
])

const FORMS =
  'front matter is YAML between lines of `---`, TOML between lines of `+++`, or JSON after `---json`'
const EXCERPT = 'read with `stripMatter: true`, and cut the excerpt from `file.value`'

const GRAY_MATTER = Object.entries({
  delimiters: `${FORMS}; for other delimiters, set \`matter: false\` and parse \`file.value\` yourself`,
  language: `${FORMS}, so the delimiter chooses the language`,
  engines: 'YAML, TOML and JSON are built in; for another parser, pass it `file.splitMatter().raw`',
  excerpt: EXCERPT,
  excerpt_separator: EXCERPT,
})

const warned = new Set<string>()

/** Once for each message in a process. */
export function warnOfOption(message: string): void {
  if (warned.has(message)) return
  warned.add(message)
  process.emitWarning(message, { code: 'GLOB_READER_OPTION' })
}

/** For the calls that read front matter. To any other, these names mean nothing. */
export function warnOfGrayMatter(options: object): void {
  for (const [key, remedy] of GRAY_MATTER)
    if (Reflect.get(options, key)) warnOfOption(`@org/glob-reader ignores the option \`${key}\`: ${remedy}`)
}

/** Our options are the keys of `known`. Ignoring a near miss of one would silently give other files than were meant. */
export function checkUnknown(options: object, ...known: object[]): void {
  for (const key in options) {
    if (known.some((group) => Object.hasOwn(group, key))) continue
    const value = Reflect.get(options, key)
    if (isNil(value)) continue
    if (value && REMEDIES.has(key))
      warnOfOption(`@org/glob-reader ignores the option \`${key}\`: ${REMEDIES.get(key)}`)
    const meant = (OTHER_GLOBBERS.get(key.toLowerCase()) ?? key).toLowerCase()
    const ours = known.flatMap(Object.keys).find((name) => name.toLowerCase() === meant)
    if (ours) throw typeError(`Unknown option \`${key}\`: use \`${ours}\``)
  }
}
