// `watchGlob`: a scan and a report each time that the disk has changed and is quiet again.

import type { Patterns } from '../options/values.js'
import type { AsyncFiles } from '../api/read-glob.js'
import { checkedNow } from '../run/settings.js'
import { present } from './report.js'
import { stoppable } from './stoppable.js'
import { Tracking } from './tracking.js'
import type { Changes, Watch, WatchOptions } from './types.js'

async function* reports(start: () => Tracking): AsyncGenerator<Changes, void, undefined> {
  const tracking = start()
  const { settings, underWay, stop } = tracking
  settings.signal?.addEventListener('abort', stop)
  try {
    for (let isFirst = true; !tracking.isStopped; isFirst = false) {
      const listed = await tracking.scan()
      if (listed && (isFirst || listed.report.hasNews)) {
        const { changes, conclude } = present<AsyncFiles>(listed, settings, false, underWay)
        yield changes
        if (!tracking.isStopped) await conclude().catch(settings.onError)
      }
      if (!tracking.isStopped) await tracking.whenDue()
      if (!tracking.isStopped) await Promise.all(underWay)
    }
    if (settings.signal?.aborted) throw settings.signal.reason
  } finally {
    settings.signal?.removeEventListener('abort', stop)
    stop()
  }
}

export function watchGlob(patterns: Patterns, options?: WatchOptions | string | null): Watch {
  let tracking: Tracking | undefined
  const generator = reports(checkedNow(() => (tracking = new Tracking(patterns, options, true))))
  return stoppable(generator, () => tracking?.stop())
}
