// Situations that other globbers get wrong, each through all four calls.

import { chmodSync } from 'node:fs'
import { test } from 'node:test'
import { needs } from '../support/abilities.mjs'
import { assertFails, assertFinds, makeRepository, tree, withoutRoot } from '../support/tree.mjs'

// Title, tree, patterns, options, and the paths or the error's code. The options `repository` and
// `unreadable` prepare the tree, and `ability` names what else the machine must be able to do.
// oxfmt-ignore
const ROWS = [
  ['a route group\'s parentheses are literal', ['app/(shop)/page.md', 'app/shop/page.md'], ['app/(shop)/*.md'], {}, ['app/(shop)/page.md']],
  ['parentheses can be escaped', ['app/(shop)/page.md'], ['app/\\(shop\\)/page.md'], {}, ['app/(shop)/page.md']],
  ['a directory can be named like a class', ['app/[id]/page.md', 'app/i/page.md'], ['app/[id]/*.md'], {}, ['app/[id]/page.md', 'app/i/page.md']],
  ['cwd is never a pattern', ['Work (old) [2] {a,b}/src/a.md'], ['src/*.md'], { cwd: 'Work (old) [2] {a,b}' }, ['src/a.md']],
  ['`**` enters a directory named with brackets', ['app/[...all]/route.md'], ['./app/**/*.md'], {}, ['./app/[...all]/route.md']],
  ['an exclusion does not see the directories above cwd', ['build/site/a.md'], ['**/*.md'], { cwd: 'build/site', ignore: ['**/build/**'], absolute: true }, ['$ROOT/build/site/a.md']],
  ['an absolute exclusion applies to relative results', ['a.md', 'drafts/b.md'], ['**/*.md'], { ignore: ['$ROOT/drafts/**'] }, ['a.md']],
  ['a relative exclusion applies to absolute results', ['a.md', 'drafts/b.md'], ['$ROOT/**/*.md'], { ignore: ['drafts/**'] }, ['$ROOT/a.md']],
  ['a leading `**` in an exclusion reaches outside cwd', ['site/x.txt', 'lib/a.md', 'lib/node_modules/n.md'], ['../lib/**/*.md'], { cwd: 'site', ignore: ['**/node_modules/**'] }, ['../lib/a.md']],
  ['a leading `./` hides nothing from exclusions', ['a.md', 'drafts/b.md'], ['./**/*.md'], { ignore: ['drafts/**'] }, ['a.md']],
  ['a trailing slash excludes the directory', ['a.md', 'drafts/b.md'], ['**/*.md'], { ignore: ['drafts/'] }, ['a.md']],
  ['with `ordered`, a later pattern undoes an exclusion', ['a.md', 'vendor/b.md', 'vendor/keep.md'], ['**/*.md', '!vendor/**', 'vendor/keep.md'], { ordered: true }, ['a.md', 'vendor/keep.md']],
  ['a literal path may follow an exclusion', ['a.md', 'b.md', 'c.txt'], ['*.md', '!b.md', 'c.txt'], {}, ['a.md', 'c.txt']],
  ['a pattern may leave cwd and return', ['a/x.md'], ['../a/*.md'], { cwd: 'a' }, ['../a/x.md']],
  ['an exclusion beside cwd removes nothing inside', ['a/d/e/x.md', 'b/y.md'], ['**/*.md'], { cwd: 'a', ignore: ['../b/**'] }, ['d/e/x.md']],
  ['`!` negates a class', ['_a.md', 'b.md'], ['[!_]*.md'], {}, ['b.md']],
  ['`!()` may hold a dot', ['a.ts', 'a.d.ts', 'a.dev.ts'], ['!(*.d).{ts,tsx}'], {}, ['a.dev.ts', 'a.ts']],
  ['a brace branch may hold slashes', ['top.md', 'docs/a.md', 'docs/d/b.md'], ['{top.md,docs/**/*.md}'], {}, ['docs/a.md', 'docs/d/b.md', 'top.md']],
  ['a brace branch may be empty', ['a.md', 'a.mdx'], ['*.md{,x}'], {}, ['a.md', 'a.mdx']],
  ['case-insensitive matching applies to the base', ['Docs/A.MD'], ['docs/*.md'], { caseSensitiveMatch: false }, ['Docs/A.MD']],
  ['a symlink to its own directory is not entered', ['d/a.md', 'd/loop -> .'], ['**/*.md'], {}, ['d/a.md']],
  ['a symlink to nothing is skipped', ['a.md', 'gone.md -> nowhere'], ['*.md'], {}, ['a.md']],
  ['a symlink\'s target is relative to the symlink', ['icons/a.md', 'icons/b.md -> a.md'], ['*.md'], { cwd: 'icons' }, ['a.md', 'b.md']],
  ['a directory that cannot be read is an error', ['a.md', 'locked/b.md'], ['**/*.md'], { unreadable: 'locked' }, 'EACCES'],
  ['a directory that cannot match is not opened', ['a.md', '.cache/b.md'], ['**/*.md'], { unreadable: '.cache' }, ['a.md']],
  ['cwd must be a directory', ['a.md'], ['*.md'], { cwd: 'a.md' }, 'ENOTDIR'],
  ['a nested .gitignore applies at every depth below it', [['d/.gitignore', '*.tmp.md\n'], 'a.tmp.md', 'd/b.tmp.md', 'd/e/c.tmp.md'], ['**/*.md'], { repository: true, gitignore: true }, ['a.tmp.md']],
  ['the repository\'s rules apply from above cwd', [['.gitignore', '/pkg/x.md\n**/gen/*\n'], 'pkg/x.md', 'pkg/sub/x.md', 'pkg/gen/g.md'], ['**/*.md'], { cwd: 'pkg', repository: true, gitignore: true }, ['sub/x.md']],
  ['an ignored directory stays closed', [['.gitignore', 'db/\n!keep.md\n'], 'a.md', 'db/x.md'], ['**/*.md'], { repository: true, unreadable: 'db', gitignore: true }, ['a.md']],
  ['git has no braces', [['.gitignore', '{a,b}.md\n{{name}}.md\n'], 'a.md', 'name.md', '{{name}}.md'], ['**/*.md'], { repository: true, gitignore: true }, ['a.md', 'name.md']],
  ['a rule\'s class may hold an escaped slash', [['.gitignore', '*[\\:\\/\\?]*\n'], 'a.md', 'd/b.md'], ['**/*.md'], { repository: true, gitignore: true }, ['a.md', 'd/b.md']],
  ['a .gitignore saved on Windows works', [['.gitignore', '\ufeffa.md\r\nb.md\r\n'], 'a.md', 'b.md', 'c.md'], ['**/*.md'], { repository: true, gitignore: true }, ['c.md']],
  ['git\'s rules are case-sensitive', [['.gitignore', 'build/\n'], 'Build/a.md', 'build/b.md'], ['**/*.md'], { repository: true, ability: 'mindsCase', gitignore: true }, ['Build/a.md']],
  ['nothing comes back from an ignored directory', [['.gitignore', 'out\n!out/keep.md\n'], 'a.md', 'out/keep.md'], ['**/*.md'], { repository: true, gitignore: true }, ['a.md']],
  ['a .gitignore needs no repository', [['.gitignore', 'gen.md\n'], 'a.md', 'gen.md'], ['**/*.md'], { gitignore: true }, ['a.md']],
  ['a rule may use a POSIX class', [['.gitignore', '[[:digit:]]*.md\n'], '1.md', 'a.md'], ['**/*.md'], { repository: true, gitignore: true }, ['a.md']],
  ['.git/info/exclude counts', [['.git/info/exclude', 'mine.md\n'], 'mine.md', 'a.md'], ['**/*.md'], { repository: true, gitignore: true }, ['a.md']],
]

for (const [
  title,
  items,
  patterns,
  { cwd = '', repository, unreadable, ability, ...rest },
  expected,
] of ROWS) {
  const abilities = [unreadable && 'modes', ability, items.some((item) => item.includes(' -> ')) && 'links']
  test(title, needs(...abilities.filter(Boolean)), async () => {
    const root = tree(items)
    const placed = (list) => list?.map((text) => text.replace('$ROOT', root))
    const options = { ...rest, cwd: `${root}/${cwd}`, ignore: placed(rest.ignore) }
    const check = () =>
      typeof expected === 'string'
        ? assertFails(placed(patterns), options, { code: expected })
        : assertFinds(placed(patterns), options, placed(expected))
    if (repository) makeRepository(root)
    if (unreadable) chmodSync(`${root}/${unreadable}`, 0)
    await (unreadable ? withoutRoot(check) : check())
  })
}
