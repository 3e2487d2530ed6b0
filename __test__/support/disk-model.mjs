// A file system and its Files in memory, which do one thing at a time.

import fs from 'node:fs'
import { posix } from 'node:path'

const fail = (code) => {
  throw Object.assign(new Error(code), { code })
}

/** Maps paths without links to `{ text }`, which hard links share, to `{ symlink }` or to `{ isDirectory }`. */
export class Disk extends Map {
  static read(root) {
    const [disk, inodes] = [new Disk(), new Map()]
    const visit = (folder) => {
      for (const name of fs.readdirSync(`${root}/${folder}`)) {
        const [path, stat] = [folder + name, fs.lstatSync(`${root}/${folder}${name}`)]
        if (stat.isSymbolicLink()) disk.set(path, { link: fs.readlinkSync(`${root}/${path}`) })
        else if (stat.isDirectory()) visit((disk.set(path, { isFolder: true }), `${path}/`))
        else {
          if (!inodes.has(stat.ino))
            inodes.set(stat.ino, { text: fs.readFileSync(`${root}/${path}`, 'utf8') })
          disk.set(path, inodes.get(stat.ino))
        }
      }
    }
    visit('')
    return disk
  }

  /** The entry that a path names. The links to directories in these trees stay where they are. */
  entry(path) {
    const [first, ...rest] = posix.normalize(path).split('/')
    return rest.length > 0 ? posix.join(this.get(first)?.link ?? first, ...rest) : first
  }

  /** Each entry that the path leads through. */
  hops(path) {
    const hops = [this.entry(path)]
    for (let link; (link = this.get(hops.at(-1))?.link);) {
      if (hops.length > 40) fail('ELOOP')
      hops.push(this.entry(posix.join(posix.dirname(hops.at(-1)), link)))
    }
    return hops
  }

  create(path, node) {
    if (path.includes('/')) this.set(posix.dirname(path), { isFolder: true })
    this.set(path, node)
  }

  describe() {
    const paths = [...this.keys()].sort()
    const first = (path) => paths.find((other) => this.get(other) === this.get(path))
    return paths.map((path) => `${path}: ${JSON.stringify(this.get(path))}, as ${first(path)}`)
  }
}

export class ModelFile {
  constructor(disk, path, isRead) {
    Object.assign(this, { disk, path, source: path })
    if (isRead) this.read()
  }

  #nodeAt(path) {
    return this.disk.get(this.disk.hops(path).at(-1))
  }

  #isAtSource(breaks) {
    const end = this.disk.hops(this.path).at(-1)
    try {
      const own = this.disk.hops(this.source).at(-1)
      return own === end || (!breaks && this.disk.has(end) && this.disk.get(own) === this.disk.get(end))
    } catch {
      return false
    }
  }

  read() {
    return (this.value = this.known = (this.#nodeAt(this.source) ?? fail('ENOENT')).text)
  }

  write({ checkSource, hardLinks, ifChanged }) {
    const [end, breaks] = [this.disk.hops(this.path).at(-1), hardLinks === 'break']
    const [old, isAtSource] = [this.disk.get(end), this.#isAtSource(breaks)]
    if (checkSource && isAtSource && this.known !== undefined && old?.text !== this.known)
      fail('ERR_SOURCE_CHANGED')
    const text = this.value ?? (this.#nodeAt(this.source) ?? fail('ENOENT')).text
    const isKept = ifChanged && old?.text === text
    if (old && (!breaks || isKept)) old.text = text
    else this.disk.create(end, { text })
    if (isAtSource && this.known !== undefined) this.known = text
  }

  append(text) {
    const end = this.disk.hops(this.path).at(-1)
    if (this.#isAtSource() && this.known !== undefined) this.known += text
    if (!this.disk.has(end)) this.disk.create(end, { text: '' })
    this.disk.get(end).text += text
  }

  move({ overwrite }) {
    const { disk } = this
    const [from, to] = [disk.entry(this.source), disk.entry(this.path)]
    const node = disk.get(from) ?? fail('ENOENT')
    if (from !== to) {
      const way = [from]
      while (way.length < 40 && disk.get(way.at(-1))?.link)
        way.push(disk.entry(posix.join(posix.dirname(way.at(-1)), disk.get(way.at(-1)).link)))
      if (disk.has(to) && (!overwrite || way.some((hop) => disk.get(hop) === disk.get(to)))) fail('EEXIST')
      disk.delete(from)
      disk.create(to, node)
    }
    this.source = this.path
  }

  remove({ force }) {
    if (!this.disk.delete(this.disk.entry(this.path)) && !force) fail('ENOENT')
  }
}
