// Reads the files that match, and prints each with its size: npm start -- 'node_modules/**/*.md'

import { readGlob } from '@org/glob-reader'

const patterns = process.argv.length > 2 ? process.argv.slice(2) : ['src/**/*.rs', 'js/**/*.ts']
const start = performance.now()
let [count, bytes] = [0, 0]

for await (const file of readGlob(patterns)) {
  console.log(file.size.padStart(9), file.path)
  count++
  bytes += file.bytes
}

console.log(
  `${count} files, ${bytes.toLocaleString('en')} bytes, ${Math.round(performance.now() - start)} ms`,
)
