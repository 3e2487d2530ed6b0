import { readFileSync } from 'node:fs'

/** The most memory that this process has held, in MB. */
export function peakMemory() {
  // On Linux `maxRSS` starts at the size of the parent process.
  const ownPeak =
    process.platform === 'linux' && readFileSync('/proc/self/status', 'utf8').match(/VmHWM:\s*(\d+)/)?.[1]
  return (Number(ownPeak || process.resourceUsage().maxRSS) * 1024) / 1e6
}
