// The paths of a report.

import type { Report } from '../native/addon.js'
import { native } from '../native/index.js'

/** Making more strings than this in one turn would hold up the event loop. */
const PATHS_PER_TURN = 16_384

/** A report with its paths, which it takes from Rust a slice at a time. */
export class Listed {
  readonly added: string[] = []
  readonly changed: string[] = []
  readonly removed: string[] = []
  /** All paths by their places, in slices. */
  readonly #slices: string[][] = []

  constructor(readonly report: Report) {}

  /** Gives whether there are more. */
  takeSlice(): boolean {
    const start = this.#slices.length * PATHS_PER_TURN
    const { paths, kinds } = native.sliceOfReport(this.report.handle, start, PATHS_PER_TURN)
    const slice = kinds ? paths.split('\0') : []
    const lists = { a: this.added, c: this.changed, r: this.removed }
    slice.forEach((path, at) => lists[kinds[at] as keyof typeof lists].push(path))
    this.#slices.push(slice)
    return start + PATHS_PER_TURN < this.report.count
  }

  #pathAt(place: number): string {
    return this.#slices[Math.floor(place / PATHS_PER_TURN)]![place % PATHS_PER_TURN]!
  }

  /** Names that are not UTF-8 may look alike, so one path can have several places. */
  placesOf(paths: unknown[]): Map<unknown, number[]> {
    const places = new Map(paths.map((path) => [path, [] as number[]]))
    for (let place = 0; places.size > 0 && place < this.report.count; place++)
      places.get(this.#pathAt(place))?.push(place)
    return places
  }
}
