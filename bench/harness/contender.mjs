// One contender of `raceApart`, which takes a turn at each message.

import { timed } from './timed.mjs'

const { url, define, input, name } = JSON.parse(process.env.CONTENDER ?? '')
const run = (await (await import(url))[define](input))[name]

// The rows that are not about a first call are warmed up. Heavy ones are after their first round.
const start = performance.now()
for (let turns = 0; turns < 10 && performance.now() - start < 500 && !input.isHeavy; turns++) await run()

process.on('message', async () => process.send?.(await timed(run)))
process.send?.('ready')
