import { musl } from './musl.mjs'
import { arm64, armv7, s390x } from './qemu.mjs'
import { windows } from './windows.mjs'

/**
 * @typedef {object} Platform
 * @property {string} home Its directory in the cache, where the linker also looks.
 * @property {string} name As in the name of its binary.
 * @property {string} target Rust's name for it.
 * @property {string} linker
 * @property {string} library The file that cargo builds.
 * @property {string[]} packages What it needs of Debian.
 * @property {() => void} prepare Fills `home` with Node, and with what the linker lacks.
 * @property {(args: string[], cwd: string) => void | Promise<void>} runNode Throws if Node fails.
 */

/** @type {Record<string, Platform>} */
export const PLATFORMS = { windows, musl, arm64, armv7, s390x }
