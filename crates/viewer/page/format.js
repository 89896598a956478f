// The shape of the data that the recorder packs into a page. This module holds only types.
//
// The parts are `index`, `graph`, `chunk-LEVEL-N` and `snapshot-STEP`. A number that stands for text
// is an index into the `strings` of its own part.

/** @typedef {number | null} Place An index into `Index.places`. */

/**
 * @typedef {object} Index
 * @property {{name: string, text: string}[]} files
 * @property {[file: number, start: number, end: number][]} places In bytes of UTF-8.
 * @property {Origin[]} origins
 * @property {boolean} isHaskell
 * @property {Level[]} levels The top first.
 * @property {{upper: number, lower: number, strides: number[]}[]} alignments For each recorded step
 *   of the upper level, how many the lower takes from the step before.
 * @property {number} level The one to open at.
 * @property {number} base The one that has the memory. All steps below are its steps.
 * @property {number} total
 * @property {string[]} stacks Their names.
 * @property {boolean} hasHeap
 * @property {{steps: number[], depths: number[], series: Series[]}} chart
 * @property {number[]} snapshots The steps outside the window whose state is held alone.
 * @property {number[]} output Its bytes.
 * @property {[step: number, length: number][]} writes
 * @property {number} omitted How many more bytes were written.
 * @property {[why: string, place: Place] | null} failure
 */

/**
 * @typedef {object} Origin A place in the program that allocates.
 * @property {string} name
 * @property {boolean} isWritten Whether the source has that name.
 * @property {string} binding
 * @property {string} text
 * @property {Place} place
 */

/** @typedef {{origin: number | null, mostly: number | null, counts: number[]}} Series */

/** @typedef {{name: string, label: string, why: string, lines: string[]}} Rule */

/**
 * @typedef {object} Level
 * @property {string} name
 * @property {Rule[]} rules
 * @property {string | null} note Why its steps end early.
 * @property {number} first
 * @property {number} chunkSteps
 * @property {number[]} nesting By step, from `first`.
 * @property {number[]} own By step, 1 if it is shown when library steps are hidden.
 */

/** @typedef {number | [start: number, count: number]} Edit A line, or lines of the state before. */
/** @typedef {[rule: number | null, Place, [name: number, Edit[]][], Roots | null]} Row */
/** @typedef {{strings: string[], rows: Row[]}} Chunk */

/** @typedef {[name: number, {node?: number, text?: number, link?: number}]} Entry */
/** @typedef {[Entry[], [depth: number, top: number | null][], cause: Place]} Roots */
/** @typedef {[kind: number, text: number, Place, Entry[], holds: number[]]} Contents */

/**
 * @typedef {object} Node An object or a frame.
 * @property {number} dies
 * @property {number} address
 * @property {number | null} origin
 * @property {number} [cause]
 * @property {number} [below]
 * @property {[step: number, Contents][]} versions
 */

/** @typedef {{strings: string[], nodes: Node[], isPartial: boolean}} Graph */
/** @typedef {{chunk: string, graph: Graph}} Snapshot */

export {};
