// The arguments that `readChanges`, `watchGlob` and the builds have in common.

import { isNil, typeError } from '../arguments.js'
import { checkUnknown } from '../unknown-options.js'
import { checkChangesOptions } from '../options/generated.js'
import type { Patterns } from '../options/values.js'
import { checkSettings } from '../run/settings.js'
import type { WatchOptions } from './types.js'

export function checkTrackingArguments(patterns: Patterns, options: WatchOptions, isWatching: boolean) {
  const settings = checkSettings(patterns, options, true)
  const checked = checkChangesOptions(options)
  checkUnknown(options, checked)
  const unfit = !isNil(options.since)
    ? 'since'
    : options.dry
      ? 'dry'
      : options.sort === 'none' && "sort: 'none'"
  if (unfit)
    throw typeError(`\`${unfit}\` cannot be used to track changes; remove it`, 'ERR_INVALID_ARG_VALUE')
  if (checked.snapshot === '' || (!isWatching && !checked.snapshot))
    throw typeError('`snapshot` must be the path of a file in which to keep the state between runs')
  return { settings, checked }
}
