// Makes this system behave like another, by putting C functions in front of the C library's.

import { execFileSync } from 'node:child_process'

import { where } from './abilities.mjs'
import { tree } from './tree.mjs'

/** The addon calls the C library for these on glibc only, and an emulator cannot load what `cc` makes. */
export const withPreload =
  process.platform === 'linux' &&
  !process.env.SLOWDOWN &&
  process.report.getReport().header.glibcVersionRuntime
    ? where('cc --version')
    : { skip: 'needs glibc and its compiler' }

/** A prefix for a command, as `alone` takes it. */
export function preloading(code) {
  const cwd = tree({ 'shim.c': `#define _GNU_SOURCE\n#include <dlfcn.h>\n${code}` })
  execFileSync('cc', ['-shared', '-fPIC', '-o', 'shim.so', 'shim.c', '-ldl'], { cwd })
  return ['env', `LD_PRELOAD=${cwd}/shim.so`]
}
