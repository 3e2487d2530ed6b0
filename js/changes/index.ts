// The late part with the calls that find what has changed. js/api/changes.ts loads it.

export { readChanges, readChangesSync } from './read-changes.js'
export { watchGlob } from './watch-glob.js'
