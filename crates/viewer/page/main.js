// The reader's position in the run: the controls and keys that move it, the address that holds it,
// and the view of it that the other modules draw.

import { drawChart } from "./chart.js";
import { byId, closest, code, fill, html, numeral, partition } from "./dom.js";
import { drawHeap } from "./heap.js";
import { openRecording } from "./recording.js";
import { drawOutput, drawSource } from "./source.js";
import { drawSingleStack, drawStore } from "./stack.js";
import { drawInspector, drawLevels, drawState, ruleName } from "./state.js";
import { Wording } from "./wording.js";

/** @import { Series } from "./format.js" */
/** @import { Memory, Way } from "./memory.js" */
/** @import { Recording, State } from "./recording.js" */

/**
 * @typedef {object} View
 * @property {Wording} words
 * @property {number} level
 * @property {State} state
 * @property {(State | undefined)[]} states By level.
 * @property {(State | undefined)[]} befores The same, at the stop before.
 * @property {Memory} memory
 * @property {number} since The memory's step at the stop before. What is later is marked.
 * @property {number} stepSince Its step before the current rule.
 * @property {number} fadesSince Older garbage is gone.
 * @property {number} skipped How many steps lie between the stop before and this one.
 * @property {boolean} isLast
 * @property {boolean} hidesLibrary
 * @property {boolean} showsMany
 * @property {number | undefined} selected
 * @property {Way | undefined} way What keeps it alive.
 * @property {(node: number | undefined) => void} select
 * @property {(level: number) => void} open
 */

/** Browsers refuse to have the address changed much more often than this, in milliseconds. */
const ADDRESS_PERIOD = 350;

/** For how many stops garbage stays in the picture. */
const FADING_STOPS = 3;

/** How many of a band's objects are passed over, to find one that is only kept. */
const LEAK_DEPTH = 20;

/** @param {string} id */
const input = (id) => /** @type {HTMLInputElement} */ (byId(id));

class Replay {
  /** @param {Recording} recording */
  constructor(recording) {
    this.recording = recording;
    this.index = recording.index;
    this.words = new Wording(this.index);
    this.level = this.index.base;
    this.step = 0;
    this.hidesLibrary = this.index.isHaskell;
    this.showsMany = false;
    /** @type {number[]} The steps that the controls stop at. */
    this.stops = [];
    /** @type {{history: unknown, node: number} | undefined} */
    this.selection = undefined;
    /** @type {Series | undefined} A band, one of whose objects is to be selected. */
    this.sought = undefined;
    this.remark = "";
    this.drawings = 0;
    this.player = 0;
    this.addressTimer = 0;
    this.moveCursor = this.chart();
  }

  chart() {
    const visit = (/** @type {number} */ step) => {
      this.play(false);
      this.settle(this.index.base);
      const near = closest(this.stops, step);
      this.go(Math.abs(near - step) <= this.index.total / 100 ? near : this.held(step));
    };
    return drawChart(this.words, this.recording.window(this.index.base), visit, (series) => {
      this.play(false);
      this.settle(this.index.base);
      this.sought = series;
      this.go(this.index.chart.steps[series.counts.indexOf(Math.max(...series.counts))]);
    });
  }

  /**
   * Makes a level the current one, and lists its stops.
   * @param {number} level
   */
  settle(level) {
    const { first, own } = this.index.levels[level];
    // A window may lie wholly in library code.
    const hides = this.hidesLibrary && own.includes(1);
    const isStop = (/** @type {number} */ at) =>
      !hides || own[at] || at === 0 || at === own.length - 1;
    this.level = level;
    this.stops = [...own.keys()].filter(isStop).map((at) => first + at);
    if (level === this.index.base && first + own.length <= this.index.total)
      this.stops.push(this.index.total);
  }

  /** The steps of the current level, outside its window, that the page has. */
  get snapshots() {
    return this.level === this.index.base ? this.index.snapshots : [];
  }

  /**
   * The nearest step that the page has.
   * @param {number} step
   */
  held(step) {
    const others = [...this.snapshots, ...this.recording.window(this.level)].sort((a, b) => a - b);
    return this.recording.inWindow(this.level, step) ? step : closest(others, step);
  }

  /**
   * The next of some sorted steps, forwards or backwards, or else the current one.
   * @param {number[]} steps
   * @param {number} direction
   */
  beside(steps, direction) {
    const passed = partition(steps, (it) => (direction > 0 ? it <= this.step : it < this.step));
    return steps[direction > 0 ? passed : passed - 1] ?? this.step;
  }

  /** @param {number} direction */
  move(direction) {
    const isAlone = !this.recording.inWindow(this.level, this.step);
    const steps = isAlone ? [...this.stops, ...this.snapshots].sort((a, b) => a - b) : this.stops;
    this.go(this.beside(steps, direction));
  }

  /**
   * Moves to the next stop that is no deeper than this one.
   * @param {number} direction
   */
  over(direction) {
    const { first, nesting } = this.index.levels[this.level];
    const depth = nesting[this.step - first];
    if (depth === undefined) return this.move(direction);
    let step = this.beside(this.stops, direction);
    while (nesting[step - first] > depth && nesting[step - first + direction] !== undefined)
      step += direction;
    const passed = partition(this.stops, (it) => (direction > 0 ? it < step : it <= step));
    return this.go(this.stops[direction > 0 ? passed : passed - 1]);
  }

  /**
   * Moves to the next step that the chart has a count for.
   * @param {number} direction
   */
  sample(direction) {
    this.open(this.index.base);
    this.go(this.beside(this.index.chart.steps, direction));
  }

  /** @param {number} level */
  open(level) {
    const step = this.recording.align(this.level, this.step)[level];
    if (step === undefined) return;
    this.settle(level);
    this.go(step);
  }

  /** Goes to the end of the run. Outside the window only one level has that. */
  end() {
    const { base, total } = this.index;
    if (!this.recording.inWindow(base, total)) this.settle(base);
    this.go(this.stops.at(-1) ?? 0);
  }

  /** @param {boolean} plays */
  play(plays) {
    clearInterval(this.player);
    const tick = () => (this.step === this.stops.at(-1) ? this.play(false) : this.move(1));
    this.player = plays ? window.setInterval(tick, 1000 / Number(input("speed").value)) : 0;
    fill(byId("play"), plays ? "Pause" : "Play").setAttribute("aria-pressed", String(plays));
  }

  /** @param {boolean} hides */
  hideLibrary(hides) {
    this.hidesLibrary = hides && this.index.isHaskell;
    this.settle(this.level);
    this.go(this.step);
  }

  /**
   * Goes to a step that the reader has named, or says why not.
   * @param {number} step
   */
  request(step) {
    const held = this.held(step);
    this.go(
      held,
      held === step ? "" : `This page does not hold step ${numeral(step)}; this is the nearest.`,
    );
  }

  /**
   * @param {number} step
   * @param {string} remark
   */
  go(step, remark = "") {
    [this.step, this.remark] = [step, remark];
    this.addressTimer ||= window.setTimeout(() => this.writeAddress(), ADDRESS_PERIOD);
    this.draw().catch(reportFailure);
  }

  writeAddress() {
    const fields = new URLSearchParams({ step: String(this.step) });
    if (this.level !== this.index.level) fields.set("level", this.index.levels[this.level].name);
    if (this.index.isHaskell && !this.hidesLibrary) fields.set("library", "shown");
    this.addressTimer = 0;
    history.replaceState(null, "", `#${fields}`);
  }

  readAddress() {
    const fields = new URLSearchParams(location.hash.slice(1));
    const named = this.index.levels.findIndex((it) => it.name === fields.get("level"));
    const level = [named, this.index.level].find((it) => this.index.levels[it]?.own.length > 0);
    this.hidesLibrary = this.index.isHaskell && !fields.has("library");
    this.settle(level ?? this.index.base);
    const { first, own } = this.index.levels[this.level];
    const step = Number.parseInt(fields.get("step") ?? "", 10);
    // Haskell starts in its libraries.
    const start = first + (this.hidesLibrary && first === 0 ? Math.max(0, own.indexOf(1)) : 0);
    this.request(Number.isNaN(step) ? start : step);
  }

  /** @returns {Promise<View>} */
  async view() {
    const { recording, level, step, stops, words, hidesLibrary, showsMany } = this;
    const { base, total } = this.index;
    const at = partition(stops, (it) => it < step);
    const isAlone = !recording.inWindow(level, step);
    const before = stops[at] === step ? stops[at - 1] : step - 1;
    const hasBefore = !isAlone && recording.inWindow(level, before);
    const [states, befores] = await Promise.all(
      [recording.align(level, step), hasBefore ? recording.align(level, before) : []].map((steps) =>
        Promise.all(steps.map((it, which) => (it === undefined ? it : recording.state(which, it)))),
      ),
    );
    const [state, lowest] = [states[level], states[base]];
    if (!state || !lowest) throw new Error(`step ${step} is not recorded`);
    const memory = recording.memory(lowest);
    const memoryAt = (/** @type {number} */ it) =>
      !isAlone && recording.inWindow(level, it)
        ? (recording.align(level, it)[base] ?? memory.step)
        : memory.first;
    const { history, node } = this.selection ?? {};
    const isHere =
      node !== undefined && history === memory.history && memory.thing(node).born <= memory.step;
    const [found] = isHere ? memory.search((it) => it.id === node) : [];
    return {
      ...{ words, level, state, states, befores, memory, hidesLibrary, showsMany },
      since: memoryAt(before),
      stepSince: memoryAt(step - 1),
      fadesSince: memoryAt(stops[at] === step ? stops[at - FADING_STOPS] : step - FADING_STOPS),
      skipped: hasBefore ? step - before - 1 : 0,
      isLast: step === stops.at(-1) && (isAlone || recording.window(base)[1] === total),
      selected: isHere ? node : undefined,
      way: found?.way(),
      select: (it) => {
        this.selection = it === undefined ? it : { history: memory.history, node: it };
        this.go(this.step);
      },
      open: (it) => this.open(it),
    };
  }

  async draw() {
    const drawing = ++this.drawings;
    document.body.ariaBusy = "true";
    const view = await this.view();
    if (drawing !== this.drawings) return;
    if (this.sought) {
      const placeOf = (/** @type {number | null} */ it) =>
        it === null ? null : this.index.origins[it].place;
      const { origin, mostly } = this.sought;
      const found = view.memory.search(
        (it) =>
          it.origin === (mostly ?? origin) && placeOf(it.cause ?? it.origin) === placeOf(origin),
      );
      this.sought = undefined;
      // The nearest is often the one in use. What leaks lies further on.
      const all = [...found].filter((it, at) => at === 0 || it.target.kind !== "black hole");
      return view.select(all[Math.min(all.length - 1, LEAK_DEPTH)]?.target.id);
    }
    this.drawControls(view);
    for (const draw of [drawSource, drawState, drawStore, drawInspector, drawLevels, drawOutput])
      draw(view);
    (this.index.hasHeap ? drawHeap : drawSingleStack)(view);
    this.moveCursor(view.memory.step);
    document.body.ariaBusy = null;
    Object.assign(document.body.dataset, {
      step: this.step,
      level: this.index.levels[this.level].name,
    });
  }

  /** @param {View} view */
  drawControls({ memory, states }) {
    const { levels, base, total, failure } = this.index;
    const tabs = levels.map(({ name }, level) => {
      const state = states[level];
      const attributes = { "aria-pressed": String(level === this.level), disabled: !state };
      const status = html("small", {}, state ? ruleName(state.rule) : "not held");
      return html("button", { ...attributes, click: () => this.open(level) }, name, status);
    });
    fill(byId("tabs"), ...tabs);
    const at = Math.max(0, partition(this.stops, (it) => it <= this.step) - 1);
    Object.assign(input("slider"), { max: this.stops.length - 1, value: at });
    input("slider").setAttribute("aria-valuetext", `step ${this.step}`);
    input("step").value = String(this.step);
    input("library").checked = !this.hidesLibrary;
    fill(byId("last"), `of ${numeral(this.stops.at(-1) ?? 0)}`);

    const [first, last] = this.recording.window(base);
    const isWhole = first === 0 && last === total;
    const option = code(`--level ${levels[base].name} --from ${memory.step}`);
    const coverage = this.recording.inWindow(base, memory.step)
      ? [
          `This page holds steps ${numeral(first)} to ${numeral(last)} of ${numeral(total)}. The chart covers the whole run: a click outside that window shows a single state. `,
        ]
      : [
          `This is a single state: the page holds steps ${numeral(first)} to ${numeral(last)} of ${numeral(total)}. To step from here, record with `,
          option,
          ". ",
        ];
    const ending = failure && `Step ${numeral(total)} is the last. ${failure[0]} `;
    const notice = fill(byId("notice"), ...(isWhole ? [] : coverage), ending, this.remark);
    notice.hidden = !notice.hasChildNodes();
  }

  listen() {
    /** @type {[button: string | null, keys: string[], act: () => void][]} */
    const actions = [
      ["first", ["Home"], () => this.go(this.stops[0])],
      ["back", ["ArrowLeft", "k"], () => this.move(-1)],
      ["forward", ["ArrowRight", "j"], () => this.move(1)],
      ["over", ["o"], () => this.over(1)],
      [null, ["O"], () => this.over(-1)],
      ["end", ["End"], () => this.end()],
      [null, ["["], () => this.sample(-1)],
      [null, ["]"], () => this.sample(1)],
      [null, ["l"], () => this.hideLibrary(!this.hidesLibrary)],
      [null, ["g"], () => input("step").select()],
    ];
    const toggle = () => this.play(this.player === 0);
    const paused = (/** @type {() => void} */ act) => () => {
      this.play(false);
      act();
    };
    for (const [button, , act] of actions) if (button) byId(button).onclick = paused(act);
    byId("play").onclick = toggle;
    byId("speed").onchange = () => this.play(this.player !== 0);
    byId("slider").oninput = paused(() => this.go(this.stops[input("slider").valueAsNumber]));
    byId("library").onchange = () => this.hideLibrary(!input("library").checked);
    byId("step").onchange = paused(() => {
      this.request(Number.parseInt(input("step").value.replaceAll(",", ""), 10) || 0);
      input("step").blur();
    });
    byId("more").onclick = () => {
      this.showsMany = !this.showsMany;
      this.go(this.step);
    };
    addEventListener("keydown", (event) => {
      const target = /** @type {Element} */ (event.target);
      if (event.ctrlKey || event.metaKey || event.altKey || target.matches("#step, select")) return;
      const isPlay =
        event.key === "p" || (event.key === " " && !target.matches("button, input, summary"));
      const act = actions.find(([, keys]) => keys.includes(event.key))?.[2];
      if (isPlay || act) event.preventDefault();
      if (isPlay) toggle();
      else if (act) paused(act)();
    });
    addEventListener(
      "hashchange",
      paused(() => this.readAddress()),
    );
    addEventListener("resize", () => this.go(this.step, this.remark));
  }
}

/** @param {unknown} error */
function reportFailure(error) {
  fill(byId("notice"), `This page cannot be shown here: ${error}`).hidden = false;
  reportError(error);
}

async function start() {
  const recording = await openRecording();
  const { files, isHaskell, hasHeap, total } = recording.index;
  document.title = `${files[0].name} · Lamella`;
  fill(byId("title"), files[0].name);
  fill(byId("heap-name"), hasHeap ? "Heap" : "The stack");
  byId("library-switch").hidden = !isHaskell;
  document.body.classList.toggle("single-stack", !hasHeap);
  byId("step").style.width = `${Math.max(4, String(total).length) + 3}ch`;
  byId("notice").hidden = true;
  const replay = new Replay(recording);
  replay.listen();
  replay.readAddress();
}

start().catch(reportFailure);
