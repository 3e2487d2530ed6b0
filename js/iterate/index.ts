// The entry `@org/glob-reader/iterate`. It loads neither the addon nor a module of Node.

export {
  each,
  eachNotNil,
  every,
  everyNotNil,
  filter,
  filterNotNil,
  forEach,
  forIn,
  forOwn,
  iterate,
  map,
  mapNotNil,
  remove,
  removeNotNil,
  some,
  someNotNil,
  tap,
  tapNotNil,
} from './helpers.js'
export { BREAK } from './visit.js'
