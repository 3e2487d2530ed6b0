// Unlike Jest's, these also replace the functions of `node:timers` and `node:timers/promises`.
require('node:test').mock.timers.enable()
