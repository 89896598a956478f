// The recorded objects and frames, as they are at one step.

import { partition } from "./dom.js";
import { isAction } from "./wording.js";

/** @import { Entry, Graph, Place, Roots } from "./format.js" */

/**
 * A field holds an object, text, or an address in the one stack. With none of them, it holds an
 * object that was not recorded.
 * @typedef {{name: string, node?: number, text?: string, link?: number}} Field
 */

/**
 * @typedef {object} Thing An object or a frame, at one step.
 * @property {number} id
 * @property {string} kind
 * @property {string} text
 * @property {Place} place
 * @property {Field[]} fields
 * @property {number[]} holds
 * @property {number} address
 * @property {number | null} origin A frame has none.
 * @property {number | undefined} cause
 * @property {number} born
 * @property {number} changed The step that gave it these contents.
 * @property {number} dies
 */

/** @typedef {{thing: Thing, field: string | null}} Hold A holder, and its field that leads on. */
/** @typedef {{register: string | null, holds: Hold[]}} Way */

/** A graph, with its objects in the orders that a step searches. */
export class History {
  /** @param {Graph} graph */
  constructor(graph) {
    this.graph = graph;
    const { nodes } = graph;
    const objects = [...nodes.keys()].filter((id) => nodes[id].origin !== null);
    this.byDeath = graph.isPartial ? [] : objects.toSorted((a, b) => nodes[a].dies - nodes[b].dies);
    /** Each allocation and each change, in order. */
    this.writes = objects
      .flatMap((id) => nodes[id].versions.map(([step]) => ({ step, id })))
      .sort((a, b) => a.step - b.step);
    const texts = graph.strings.map(isAction);
    const actions = objects.filter((id) => nodes[id].versions.some(([, [, text]]) => texts[text]));
    /** The origins that library code has built an action for. */
    this.performers = new Set(actions.map((id) => nodes[id].cause ?? nodes[id].origin));
  }
}

export class Memory {
  /**
   * @param {History} history
   * @param {number} step
   * @param {Roots} roots
   * @param {number} first The first step of the history.
   */
  constructor(history, step, [registers, tops, cause], first) {
    this.history = history;
    this.graph = history.graph;
    this.step = step;
    this.first = first;
    this.registers = registers.map((entry) => this.field(entry));
    this.tops = tops;
    this.cause = cause;
  }

  /**
   * @param {Entry} entry
   * @returns {Field}
   */
  field([name, { node, text, link }]) {
    const { strings } = this.graph;
    return { name: strings[name], node, link, text: text === undefined ? text : strings[text] };
  }

  /**
   * @param {number} id
   * @returns {Thing}
   */
  thing(id) {
    const { versions, address, origin, cause, dies } = this.graph.nodes[id];
    const current = Math.max(0, partition(versions, ([step]) => step <= this.step) - 1);
    const [changed, [kind, text, place, entries, holds]] = versions[current];
    return {
      ...{ id, place, holds, address, origin, cause, changed, dies },
      kind: this.graph.strings[kind],
      text: this.graph.strings[text],
      fields: entries.map((entry) => this.field(entry)),
      born: versions[0][0],
    };
  }

  /**
   * The nodes of the recorded frames of a stack, from the top.
   * @param {number} stack
   */
  *frames(stack) {
    for (let id = this.tops[stack][1] ?? undefined; id !== undefined;) {
      yield id;
      id = this.graph.nodes[id].below;
    }
  }

  /**
   * Whether library code made an object for the source, and not just to perform an action.
   * @param {Thing} thing
   */
  isDelegated({ cause, text }) {
    return cause !== undefined && !this.history.performers.has(cause) && !/\bworld\b/.test(text);
  }

  /** @param {Thing} thing */
  isGarbage(thing) {
    return !this.graph.isPartial && thing.dies <= this.step;
  }

  /**
   * The objects that were allocated or changed after a step, the latest first.
   * @param {number} step
   * @param {number} limit
   */
  writtenAfter(step, limit) {
    const { writes } = this.history;
    const [from, to] = [step, this.step].map((end) => partition(writes, (it) => it.step <= end));
    const ids = writes.slice(Math.max(from, to - limit), to).map((it) => it.id);
    return [...new Set(ids.reverse())].map((id) => this.thing(id));
  }

  /**
   * The objects that became garbage after a step, the latest first.
   * @param {number} step
   * @param {number} limit
   */
  diedAfter(step, limit) {
    const [{ byDeath }, { nodes }] = [this.history, this.graph];
    const [from, to] = [step, this.step].map((end) =>
      partition(byDeath, (id) => nodes[id].dies <= end),
    );
    return byDeath
      .slice(Math.max(from, to - limit), to)
      .reverse()
      .map((id) => this.thing(id));
  }

  /**
   * The live objects that are `wanted`, the nearest to a root first, each with a shortest way from
   * one. That starts at a register, or else at the first of `holds`, which is a frame.
   * @param {(thing: Thing) => boolean} wanted
   * @returns {Generator<{target: Thing, way: () => Way}>}
   */
  *search(wanted) {
    /** @type {Map<number, {from?: number, field: string | null}>} */
    const found = new Map();
    /** @type {(id: number | undefined, field: string | null, from?: number) => void} */
    const reach = (id, field, from) => {
      if (id !== undefined && !found.has(id)) found.set(id, { from, field });
    };
    this.registers.forEach(({ node, name }) => reach(node, name));
    for (const stack of this.tops.keys()) for (const id of this.frames(stack)) reach(id, null);
    for (const id of found.keys()) {
      const target = this.thing(id);
      const way = () => {
        const holds = [];
        let link = found.get(id);
        for (; link?.from !== undefined; link = found.get(link.from)) {
          holds.push({ thing: this.thing(link.from), field: link.field });
        }
        return { register: link?.field ?? null, holds: holds.reverse() };
      };
      if (target.origin !== null && wanted(target)) yield { target, way };
      target.fields.forEach(({ node, name }) => reach(node, name, id));
      target.holds.forEach((node) => reach(node, null, id));
    }
  }
}
