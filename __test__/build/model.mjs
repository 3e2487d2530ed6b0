// What the manual says that a build does, for the site in linked-site.mjs. It uses nothing of the package.
// Files are objects that map paths to `{ text, mode }`.

import { SITE } from './linked-site.mjs'

const json = (value) => JSON.stringify(value, (_, it) => (it instanceof Map ? [...it] : it))
const isSame = (a, b) => json(a) === json(b)
const changedIn = (recorded, now) => Object.keys(recorded).filter((key) => recorded[key] !== json(now(key)))

export class Model {
  records = new Map()

  constructor(keepsOnError, umask) {
    Object.assign(this, { keepsOnError, umask })
  }

  #lookup(id) {
    const [name, key] = id.split(':')
    return key === undefined ? this.collections[name] : this.collections[name].get(key)
  }

  /** The first reason that applies, with each name that may be given as `changed`. */
  #why(record, source) {
    if (!record) return ['new']
    if (record.source !== json(source)) return ['source']
    const reasons = {
      dependency: changedIn(record.files, (path) => this.inputs[path]),
      lookup: changedIn(record.lookups, (id) => this.#lookup(id)),
      output: record.error
        ? []
        : Object.keys(record.outputs).filter((it) => !isSame(record.outputs[it], this.disk[it])),
    }
    const found = Object.entries(reasons).find(([, names]) => names.length > 0)
    return found ?? (record.error ? ['failed'] : undefined)
  }

  /** Makes the call if it is due, and gives its record. */
  async #call(kind, id, source, callback) {
    const [key, old] = [`${kind} ${id}`, this.records.get(`${kind} ${id}`)]
    const why = this.#why(old, source)
    this.met.add(key)
    if (!why) return old
    const files = { layout: json(this.inputs.layout), banner: json(this.inputs.banner) }
    const record = { kind, id, source: json(source), files, lookups: {}, outputs: {}, messages: [] }
    const io = {
      read: (path) => ((files[path] = json(this.inputs[path])), this.inputs[path]?.text ?? 'none'),
      lookup: (...id) => (
        (record.lookups[id.join(':')] = json(this.#lookup(id.join(':')))),
        this.#lookup(id.join(':'))
      ),
      message: (reason) => void record.messages.push(reason),
      copy: (path) => void (record.outputs[path] = { ...source, mode: source.mode & ~this.umask }),
      write: (path, text) => void (record.outputs[path] = { text, mode: 0o666 & ~this.umask }),
    }
    try {
      record.value = await callback(io)
    } catch ({ message }) {
      record.error = message
      record.value = this.keepsOnError ? old?.value : undefined
      record.outputs = this.keepsOnError ? { ...this.#stillThere(old), ...record.outputs } : {}
    }
    this.calls.push({ kind, id, reason: why[0], changed: why[1] })
    this.records.set(key, record)
    return record
  }

  #stillThere(record) {
    return Object.fromEntries(
      Object.entries(record?.outputs ?? {}).filter(([path, it]) => isSame(it, this.disk[path])),
    )
  }

  /** Gives the record its outputs, unless an earlier call has written something else to one of their paths. */
  #claim(record, outputs) {
    if (record.error) return
    const paths = Object.keys(record.outputs)
    if (paths.every((path) => !outputs[path] || isSame(outputs[path], record.outputs[path])))
      Object.assign(outputs, record.outputs)
    else Object.assign(record, { error: 'ERR_DUPLICATE_OUTPUT', value: undefined, outputs: {} })
  }

  /** `disk` has the outputs as they are before the build. */
  async build(inputs, disk) {
    Object.assign(this, { inputs, disk, calls: [], met: new Set() })
    const io = { read: (path) => inputs[path]?.text ?? 'none' }
    const paths = Object.keys(inputs)
      .filter((path) => path.startsWith('pages/'))
      .sort()
    const valuesOf = (records) =>
      new Map(records.filter((it) => it.value !== undefined).map((it) => [it.id, it.value]))
    const errorsOf = (records) => records.filter((it) => it.error).map(({ id, error }) => `${id}: ${error}`)
    const [summaries, builds, others, kept, outputs] = [[], [], [], [], {}]
    let banner
    try {
      banner = SITE.start(io)
      for (const path of paths)
        summaries.push(
          await this.#call('summarize', path, inputs[path], (it) =>
            SITE.summarize(it, path, inputs[path].text),
          ),
        )
      this.collections = SITE.collect(io, valuesOf(summaries))
    } catch ({ message }) {
      return { outputs: disk, errors: [...errorsOf(summaries), `: ${message}`], calls: this.calls }
    }
    const [results, messages] = [[], []]
    for (const summary of summaries) {
      const path = summary.id
      const build = summary.error
        ? undefined
        : await this.#call('build', path, inputs[path], (it) =>
            SITE.build(it, path, inputs[path].text, banner),
          )
      const last = this.records.get(`build ${path}`)
      this.met.add(`build ${path}`)
      if (build) {
        builds.push(build)
        this.#claim(build, outputs)
      } else if (last && this.keepsOnError) kept.push(this.#stillThere(last))
      if (last && (build || this.keepsOnError)) results.push(last)
      messages.push(
        ...[...summary.messages, ...(build?.messages ?? [])].map((reason) => `${path}: ${reason}`),
      )
    }
    for (const [tag, titles] of this.collections.tags)
      others.push(await this.#call('generate', `tags:${tag}`, titles, (it) => SITE.generate(it, titles, tag)))
    others.push(await this.#call('finish', '', valuesOf(results), (it) => SITE.finish(it, valuesOf(results))))
    for (const record of others) this.#claim(record, outputs)
    for (const record of [...builds, ...others]) if (record.error) kept.push(record.outputs)
    for (const key of this.records.keys()) if (!this.met.has(key)) this.records.delete(key)
    return {
      outputs: Object.assign({}, ...kept, outputs),
      errors: errorsOf([...summaries, ...builds, ...others]),
      results: [...valuesOf(results)],
      messages,
      calls: this.calls,
    }
  }
}
