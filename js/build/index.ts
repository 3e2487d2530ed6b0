// The late part with the incremental builds. js/api/build.ts loads it.

import { stoppable } from '../changes/stoppable.js'
import type { Patterns } from '../options/values.js'
import { checkedNow } from '../run/settings.js'
import { Builder } from './builder.js'
import type { AnyBuildOptions, Build, BuildWatch } from './types.js'

export async function buildGlob(patterns: Patterns, options: AnyBuildOptions): Promise<Build> {
  const builder = new Builder(patterns, options, false)
  const build = (await builder.build().finally(builder.close))!
  const { errors } = build
  if (builder.onError) errors.forEach((error) => builder.onError!(error))
  else if (errors.length > 0) {
    const more = errors.length > 1 ? ` (and ${errors.length - 1} more in \`errors\`)` : ''
    const error = Object.assign(new AggregateError(errors, errors[0]!.message + more), {
      code: 'ERR_BUILD_FAILED',
    })
    throw Object.defineProperty(error, 'build', { value: build })
  }
  return build
}

async function* builds(start: () => Builder): AsyncGenerator<Build, void, undefined> {
  const builder = start()
  const { signal } = builder.settings
  try {
    while (!builder.isStopped) {
      const build = await builder.build()
      if (build) {
        build.errors.forEach((error) => builder.onError?.(error))
        yield build
      }
      if (!builder.isStopped) await builder.whenDue()
    }
    if (signal?.aborted) throw signal.reason
  } finally {
    builder.close()
  }
}

export function watchBuild(patterns: Patterns, options: AnyBuildOptions): BuildWatch {
  let builder: Builder | undefined
  return stoppable(builds(checkedNow(() => (builder = new Builder(patterns, options, true)))), () =>
    builder?.stop(),
  )
}
