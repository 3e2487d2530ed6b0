// The late part with the calls that match paths without reading files. js/api/matching.ts loads it.

export { explain } from './explain.js'
export { globFilter } from './glob-filter.js'
export { ignoreRules, isPathValid } from './ignore-rules.js'
export { matcher } from './matcher.js'
export { isDynamicPattern, splitPattern } from './patterns.js'
