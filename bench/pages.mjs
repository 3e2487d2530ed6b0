// Pages like those of a translated manual: made-up words in real scripts, among ASCII markup and code.

import { delimited } from './blocks.mjs'
import { below, pick } from './random.mjs'

const LATIN = 'eeeeeaaaaiiioootttnnnsssrrrllddcchumpgbfvwky'

/** Letters, repeated where they are common. */
const ALPHABETS = {
  en: LATIN,
  de: `${LATIN}${LATIN}äöüß`,
  es: `${LATIN}${LATIN}áíóñ`,
  fr: `${LATIN}${LATIN}ééèàç’`,
  pl: `${LATIN}ąęłśż`,
  vi: `${LATIN}ăâđêôơưạảấếệịọộờủứ`,
  ru: 'оооеееааииннттсрвлкмдпуяыьгзбчйхжшю',
  uk: 'ооааннииіівтерсклудмпязьбгчхїє',
  el: 'ααοοιιεεττσννηυρπκμλωδγχάέίό',
  ar: 'اااللليييممووننرتبةعدسفهكقحج',
  hi: 'ककररननसतमहलपयवदबगजाााेेिीों्ु',
  ja: 'のにはをたがでてとしれさすまるいデータファイル設定使用関数値場合要素',
  ko: '이다는에을의를하고로가한지서기사있수니합정용함파일',
  zh: '的一是在不了有和这中为上个用要时来作到于出就分对成可文件数据函返回值',
}
const UNSPACED = new Set(['ja', 'zh'])
const TERMS = 'config render server stream router module options request cache plugin'.split(' ')
const EMOJI = ['🎉', '🚀', '💡', '✅']

/**
 * @template T
 * @param {number} length
 * @param {() => T} make
 */
const some = (length, make) => Array.from({ length }, make)

const statement = () => `const ${pick(TERMS)} = await ${pick(TERMS)}.load({ ${pick(TERMS)}: ${below(100)} })`

/** @param {string} language */
function writer(language) {
  const letters = ALPHABETS[/** @type {keyof typeof ALPHABETS} */ (language)].split('')
  const [space, stop, longest] = UNSPACED.has(language)
    ? ['', '。', 3]
    : [' ', '. ', language === 'ko' ? 3 : 8]
  const word = () => some(2 + below(longest), () => pick(letters)).join('')
  /** @param {number} count */
  const words = (count) => some(count, word).join(space)
  const inline = () =>
    pick([
      () => words(2),
      () => words(3),
      () => `\`${pick(TERMS)}()\``,
      () => `**${words(2)}**`,
      () => `[${words(2)}](/${language}/docs/${pick(TERMS)}/${pick(TERMS)})`,
    ])()
  const sentence = () => [words(2 + below(8)), inline(), words(1 + below(6))].join(space) + stop
  const paragraph = () =>
    some(1 + below(4), sentence)
      .join('')
      .trimEnd()
  const block = () =>
    pick([
      paragraph,
      paragraph,
      paragraph,
      () => `## ${words(3)}`,
      () => some(2 + below(4), () => `- ${inline()}: ${words(5)}`).join('\n'),
      () => `\`\`\`js\n${some(2 + below(8), statement).join('\n')}\n\`\`\``,
    ])()
  return { words, block }
}

export const LANGUAGES = Object.keys(ALPHABETS)

/**
 * A page of 8 kB on average. One in ten has an emoji.
 * @param {string} language
 * @param {import('./blocks.mjs').Format} format
 */
export function page(language, format) {
  const { words, block } = writer(language)
  const matter = {
    title: words(4),
    description: words(12),
    slug: some(3, () => pick(TERMS)).join('/'),
    date: `2025-0${1 + below(9)}-1${below(9)}`,
    weight: below(100),
    tags: some(1 + below(3), () => pick(TERMS)),
    ...(below(3) === 0 && { sidebar: { label: words(2), hidden: below(5) === 0 } }),
  }
  const blocks = some(below(5) ? 4 + below(30) : 30 + below(60), block)
  if (below(10) === 0) blocks.splice(below(blocks.length), 0, `> ${pick(EMOJI)} ${words(8)}`)
  return `${delimited(format, matter)}\n${blocks.join('\n\n')}\n`
}
