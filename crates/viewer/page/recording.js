// Unpacks the page's data, a chunk at a time, and says which steps of the levels go together.

import { byId, partition } from "./dom.js";
import { History, Memory } from "./memory.js";

/** @import { Chunk, Graph, Index, Place, Roots, Rule, Snapshot } from "./format.js" */

/** @typedef {{name: string, lines: string[]}} Panel */

/**
 * @typedef {object} State
 * @property {number} step
 * @property {Rule | null} rule
 * @property {Place} place
 * @property {Panel[]} panels
 * @property {Roots | null} roots
 * @property {History} history
 */

/** How many unpacked chunks are kept. */
const MAX_CACHED = 24;

/**
 * @param {string} packed
 * @returns {Promise<unknown>}
 */
function unpack(packed) {
  const bytes = Uint8Array.from(atob(packed), (char) => char.charCodeAt(0));
  const json = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
  return new Response(json).json();
}

/** @param {string} name */
const part = (name) => unpack(byId(`data-${name}`).textContent ?? "");

export async function openRecording() {
  const [index, graph] = await Promise.all([part("index"), part("graph")]);
  return new Recording(/** @type {Index} */ (index), new History(/** @type {Graph} */ (graph)));
}

export class Recording {
  /**
   * @param {Index} index
   * @param {History} history
   */
  constructor(index, history) {
    this.index = index;
    this.history = history;
    this.alignments = index.alignments.map(({ upper, lower, strides }) => {
      let sum = 0;
      return { upper, lower, reached: strides.map((it) => (sum += it)) };
    });
    /** @type {Map<string, Promise<State[]>>} */
    this.cache = new Map();
  }

  /**
   * The first and last of a level's consecutive steps. The last is less if there are none.
   * @param {number} level
   */
  window(level) {
    const { first, own } = this.index.levels[level];
    return [first, first + own.length - 1];
  }

  /** @type {(level: number, step: number) => boolean} */
  inWindow = (level, step) => {
    const [first, last] = this.window(level);
    return first <= step && step <= last;
  };

  /**
   * The step that each level is at when one of them is at `step`, if that is recorded.
   * @param {number} level
   * @param {number} step
   */
  align(level, step) {
    /** @type {(number | undefined)[]} */
    const steps = this.index.levels.map(() => undefined);
    steps[level] = step;
    const pending = this.inWindow(level, step) ? [[level, step]] : [];
    for (const [known, at] of pending) {
      for (const { upper, lower, reached } of this.alignments) {
        const other = known === upper ? lower : known === lower ? upper : known;
        const [[first, last], top] = [this.window(other), this.index.levels[upper].first];
        if (steps[other] !== undefined || last < first) continue;
        const wanted =
          other === lower
            ? (reached[at - top] ?? last)
            : top + partition(reached, (it) => it <= at) - 1;
        // A level that was cut short has no step for what follows.
        if (wanted >= last && this.index.levels[other].note) continue;
        steps[other] = Math.min(last, Math.max(first, wanted));
        pending.push([other, steps[other]]);
      }
    }
    return steps;
  }

  /**
   * A state of the level's window, or a snapshot.
   * @param {number} level
   * @param {number} step
   */
  async state(level, step) {
    const { first, chunkSteps } = this.index.levels[level];
    const number = Math.floor((step - first) / chunkSteps);
    const isAlone = !this.inWindow(level, step);
    const name = isAlone ? `snapshot-${step}` : `chunk-${level}-${number}`;
    const start = isAlone ? step : first + number * chunkSteps;
    const states = this.cache.get(name) ?? this.load(name, level, start, isAlone);
    this.cache.delete(name);
    this.cache.set(name, states);
    if (this.cache.size > MAX_CACHED) this.cache.delete([...this.cache.keys()][0]);
    return (await states)[step - start];
  }

  /**
   * @param {string} name
   * @param {number} level
   * @param {number} start
   * @param {boolean} isAlone
   * @returns {Promise<State[]>}
   */
  async load(name, level, start, isAlone) {
    let [data, history] = [await part(name), this.history];
    if (isAlone) {
      const { chunk, graph } = /** @type {Snapshot} */ (data);
      [data, history] = [await unpack(chunk), new History(graph)];
    }
    const { strings, rows } = /** @type {Chunk} */ (data);
    /** @type {Panel[]} */
    let panels = [];
    return rows.map(([rule, place, changes, roots], offset) => {
      panels = changes.map(([name, edits]) => {
        const before = panels.find((it) => it.name === strings[name])?.lines ?? [];
        const lines = edits.flatMap((it) =>
          typeof it === "number" ? strings[it] : before.slice(it[0], it[0] + it[1]),
        );
        return { name: strings[name], lines };
      });
      const fired = rule === null ? null : this.index.levels[level].rules[rule];
      return { step: start + offset, rule: fired, place, panels, roots, history };
    });
  }

  /** @param {State} state One of the level that has the memory. */
  memory({ history, step, roots }) {
    const first = history === this.history ? this.window(this.index.base)[0] : step;
    return new Memory(history, step, roots ?? [[], [], null], first);
  }
}
