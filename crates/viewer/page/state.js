// The state in words: the rule and why it fired, each level's panels, and what holds an object.

import { byId, code, counted, fill, html, numeral } from "./dom.js";
import { isDrawn, shownFields, shownRegisters } from "./heap.js";
import { position } from "./source.js";
import { shownFrames } from "./stack.js";
import { abridge } from "./wording.js";

/** @import { Child } from "./dom.js" */
/** @import { Rule } from "./format.js" */
/** @import { View } from "./main.js" */
/** @import { Field, Hold, Thing } from "./memory.js" */
/** @import { State } from "./recording.js" */

/** How many lines of a panel another level shows, and how many links of a chain of holders. */
const [BRIEF_LINES, MAX_HOLDERS] = [5, 12];

/** The name of a register or a field that holds an argument which waits for its function. */
const ARGUMENT = "(argument)";

/**
 * A reference to an object, which selects it.
 * @param {View} view
 * @param {Thing} thing
 */
function chip(view, thing) {
  const text =
    (view.hidesLibrary && view.words.share(thing, 24)) || view.words.sketch(view.memory, thing, 26);
  if (!isDrawn(view, thing)) return code(text);
  const address = html("small", {}, `@${thing.address}`);
  const style = `chip ${thing.kind.replace(" ", "-")}`;
  const label = thing.kind === "closure" ? view.words.name(thing) : text;
  const attributes = { class: style, title: thing.kind, click: () => view.select(thing.id) };
  return html("button", attributes, label, address);
}

/** @type {(view: View, field: Field) => Child} */
const fieldValue = (view, { node, text }) =>
  node === undefined ? view.words.plain(text ?? "…") : chip(view, view.memory.thing(node));

/**
 * A line of a panel. Where it has the address of an object in a register, it gets a chip.
 * @param {View} view
 * @param {string} line
 */
function linked(view, line) {
  const held = view.memory.registers.flatMap(({ node }) =>
    node === undefined ? [] : [view.memory.thing(node)],
  );
  return line.split(/((?<=^| )[^\s@]+@\d+)/).map((piece, index) => {
    const thing = index % 2 === 1 && held.find((it) => piece.endsWith(`@${it.address}`));
    return thing ? chip(view, thing) : view.words.plain(piece);
  });
}

/** @type {(name: string, items: Child[]) => HTMLElement[]} */
const section = (name, items) => [
  html("dt", {}, name),
  html(
    "dd",
    { class: "pane" },
    ...items,
    items.length === 0 && html("div", { class: "line more" }, "empty"),
  ),
];

/** @type {(isFresh: boolean, ...children: Child[]) => HTMLElement} */
const item = (isFresh, ...children) =>
  html("div", { class: isFresh ? "line fresh" : "line" }, ...children);

/** @type {(view: View, field: Field) => Child[]} */
const entry = (view, field) => [field.name && `${field.name} = `, fieldValue(view, field)];

/**
 * A panel of Haskell without what the compiler has added, if that makes a difference.
 * @param {View} view
 * @param {string} name
 * @param {State | undefined} before
 */
function inSourceTerms(view, name, before) {
  const { words, state, memory } = view;
  if (name === "eval" && state.place !== null)
    return [item(state.place !== before?.place, words.excerpt(state.place, 160))];
  if (name !== "environment" && name !== "arguments") return undefined;
  const old = before?.roots?.[0].map((it) => memory.field(it));
  const isFresh = (/** @type {Field} */ { node, text }) =>
    old?.every((it) => it.node !== node || it.text !== text) ?? false;
  const isTopLevel = (/** @type {Field} */ { name, node }) =>
    node !== undefined && memory.thing(node).kind === "static" && memory.thing(node).text === name;
  const isArgument = (/** @type {Field} */ it) => it.name === ARGUMENT;
  const registers = shownRegisters(view);
  return name === "arguments"
    ? registers.filter(isArgument).map((it) => item(isFresh(it), fieldValue(view, it)))
    : registers
        .filter((it) => !isArgument(it) && !isTopLevel(it))
        .map((it) => item(isFresh(it), ...entry(view, it)));
}

/**
 * A level's panels, with the lines marked that `before` lacks.
 * @param {View} view
 * @param {number} level
 * @param {number} limit
 */
function panelsOf(view, level, limit) {
  const [state, before] = [view.states[level], view.befores[level]];
  const isMain = level === view.words.index.base;
  return (state?.panels ?? []).map(({ name, lines }) => {
    const own = level === view.level && isMain && view.hidesLibrary;
    const reworded = own && inSourceTerms(view, name, before);
    if (reworded) return { name, items: reworded };
    const old = before ? [...(before.panels.find((it) => it.name === name)?.lines ?? [])] : null;
    const items = lines.slice(0, limit).map((line, index) => {
      // Code is a listing from the current instruction on.
      const hasMoved = index === 0 && old !== null && old[0] !== line;
      const at = old?.indexOf(line) ?? 0;
      if (at >= 0) old?.splice(at, 1);
      const isFresh = name === "code" ? hasMoved : at < 0 && !line.startsWith("…");
      const text = isMain ? linked(view, line) : [view.words.plain(line)];
      return item(isFresh, ...text);
    });
    if (lines.length > limit) items.push(item(false, "… and more"));
    return { name, items };
  });
}

/**
 * Branches, of which those that are long or pass a dictionary keep only their patterns.
 * @param {string} text
 */
function withoutLongBodies(text) {
  const branch = (/** @type {string} */ it) =>
    it.replace(/ -> (?:.{30,}|.*(?:\$[dfp]|\bd[A-Z]|…).*)/, " -> …");
  const isCut = !text.endsWith(" }");
  return `${text.replace(/ }$/, "").split("; ").map(branch).join("; ")}${isCut ? "; …" : ""} }`;
}

/** @type {(view: View, frame: Thing) => Child[]} */
function frameWords(view, frame) {
  const { words } = view;
  const isBrief = view.hidesLibrary && frame.kind === "case";
  const text = abridge(words.plain(isBrief ? withoutLongBodies(frame.text) : frame.text), 120);
  const fields = shownFields(view, frame).map((it) =>
    html(
      "span",
      { class: "field" },
      it.name &&
        html("i", {}, { in: "in ", [ARGUMENT]: "then apply to " }[it.name] ?? `${it.name} = `),
      fieldValue(view, it),
    ),
  );
  const heading = frame.kind === "case" ? "case □ of" : frame.kind;
  const kind = frame.kind !== "frame" && html("b", {}, `${heading} `);
  return [kind, text && `${text.trim()} `, ...fields.flatMap((it) => [it, " "])];
}

/**
 * The stacks of the level that has the memory.
 * @param {View} view
 * @param {number} limit
 */
function stacksOf(view, limit) {
  return view.words.index.stacks.flatMap((name, stack) => {
    const [[depth], shown] = [view.memory.tops[stack], shownFrames(view, stack).slice(0, limit)];
    if (!view.words.index.hasHeap || name === "store" || (name === "to print" && !depth)) return [];
    const items = shown.map(({ frame, count }) =>
      frame
        ? item(frame.born > view.since, ...frameWords(view, frame))
        : html("div", { class: "line more" }, counted(count, "library frame")),
    );
    const rest = shown.reduce((sum, it) => sum - it.count, depth);
    if (rest > 0) items.push(html("div", { class: "line more" }, `… and ${numeral(rest)} more`));
    return [{ name, items }];
  });
}

/** @type {(view: View, level: number, limit: number) => {name: string, items: Child[]}[]} */
function partsOf(view, level, limit) {
  const stacks = level === view.words.index.base ? stacksOf(view, limit) : [];
  // A control stack has the code on top.
  const code = stacks.splice(0, stacks[0]?.name === "control" ? 1 : 0);
  return [...code, ...panelsOf(view, level, limit), ...stacks];
}

/** @param {Rule | null} rule */
export const ruleName = (rule) => (rule ? rule.name + (rule.label && ` (${rule.label})`) : "Start");

/**
 * A line of a rule, which breaks before its arrow if it must, and never at a minus sign.
 * @param {string} line
 */
function figureLine(line) {
  const isCondition = /^(if|and|where|writing|allocating) /.test(line);
  const sides = isCondition ? [line] : line.split(/ +(?=[⟹⇓↓≻]|[→⇒] [⟨EA])| {2}(?=[↦→])/u);
  return html(
    "div",
    { class: isCondition && "condition" },
    ...sides.flatMap((it) => [html("span", {}, it.replace(/-(?=\w)/g, "-\u2060")), " "]),
  );
}

/**
 * What waits for the current evaluation: the nearest frame that is about another part of the source.
 * @param {View} view
 * @returns {Child[]}
 */
function demand({ words, state, memory }) {
  const current = state.place ?? memory.cause;
  for (const id of memory.frames(0)) {
    const { kind, place, cause } = memory.thing(id);
    if (kind === "frame") break;
    const about = place ?? (cause === undefined ? null : words.index.origins[cause].place);
    const isChoice = kind === "case" && place !== null;
    if (about === null || (about === current && !isChoice)) continue;
    const purpose = isChoice ? "to choose a branch in" : place === null ? "by" : "for the value of";
    const [what, where] = [words.excerpt(about, 40), position(words, about)];
    return [`This is needed now ${purpose} `, code(what), ` (${where}).`];
  }
  return [];
}

/**
 * What the step did to the heap.
 * @param {View} view
 * @returns {Child[]}
 */
function effect(view) {
  const { memory, words } = view;
  const written = view.state.rule
    ? memory.writtenAfter(Math.max(memory.first, view.stepSince), 50)
    : [];
  const fresh = written.filter((it) => isDrawn(view, it) && it.born === it.changed);
  if (view.state.rule?.name === "Raise") return ["Here an exception is raised. "];
  const changed = written.find((it) => it.born < it.changed && it.kind !== "static");
  if (changed?.kind === "location")
    return [`Here ℓ${changed.address} becomes `, code(changed.text), ". "];
  if (changed?.kind === "black hole")
    return ["Here ", chip(view, changed), " becomes a black hole. "];
  if (changed)
    return [`Here @${changed.address} becomes `, code(words.sketch(memory, changed, 40)), ". "];
  if (fresh.length !== 1)
    return fresh.length > 0 ? [`Here ${fresh.length} objects are made. `] : [];
  return [`Here a ${fresh[0].kind} is made: `, chip(view, fresh[0]), ". "];
}

/** @param {View} view */
export function drawState(view) {
  const { state, words, level, isLast } = view;
  const { rule } = state;
  const { failure, total } = words.index;
  const ending = failure?.[0] ?? `The run has finished, after ${counted(total, "step")}.`;
  const skipped = view.skipped > 0 && `after ${counted(view.skipped, "library step")}`;
  fill(byId("rule-name"), ruleName(rule));
  fill(byId("rule-note"), skipped);
  fill(
    byId("rule"),
    isLast && html("p", { class: failure ? "ending failed" : "ending", role: "status" }, ending),
    rule && html("div", { class: "figure" }, ...rule.lines.map(figureLine)),
    html(
      "p",
      {},
      ...(rule?.why ?? "No rule has fired yet.")
        .split("`")
        .map((it, at) => (at % 2 ? code(it) : it)),
    ),
    html("p", { class: "here" }, ...effect(view), ...demand(view)),
  );
  const parts = partsOf(view, level, Infinity);
  fill(byId("state"), ...parts.flatMap(({ name, items }) => section(name, items)));
  fill(byId("state-note"), words.index.levels[level].name);
}

/** @param {View} view */
export function drawLevels(view) {
  const cards = view.words.index.levels.map(({ name, note }, level) => {
    /** @type {State | undefined} */
    const state = view.states[level];
    const stays = state && view.befores[level]?.step === state.step;
    const status =
      state && `step ${numeral(state.step)} · ${stays ? "waits" : ruleName(state.rule)}`;
    const parts = state ? partsOf(view, level, BRIEF_LINES) : [];
    const absent = !state && "Outside the window, only one level is recorded.";
    const open = html("button", { disabled: !state, click: () => view.open(level) }, name);
    return (
      level !== view.level &&
      html(
        "section",
        { class: "card level", "data-level": name, "data-step": state?.step },
        html("h2", {}, open, html("span", { class: "note" }, status)),
        (note ?? absent) && html("p", { class: "more" }, note ?? absent),
        html("dl", {}, ...parts.flatMap((it) => section(it.name, it.items))),
      )
    );
  });
  fill(byId("levels"), ...cards);
}

/**
 * A chain of holders, with each run of objects from one place as one link.
 * @param {View} view
 * @param {Hold[]} holds
 */
function chain(view, holds) {
  /** @type {{hold: Hold, count: number}[]} */
  const runs = [];
  for (const hold of holds) {
    const last = runs.at(-1);
    if (last && hold.thing.origin !== null && last.hold.thing.origin === hold.thing.origin)
      last.count++;
    else runs.push({ hold, count: 1 });
  }
  const links = runs.map(({ hold: { thing, field }, count }) => {
    const where = thing.place === null ? [] : [" for ", code(view.words.excerpt(thing.place, 30))];
    const frame = [
      `a${thing.kind === "frame" ? "" : thing.kind === "update" ? "n update" : ` ${thing.kind}`} frame`,
      ...where,
    ];
    const hidden = thing.kind === "cell" ? ", in a later place" : ", whose code names it";
    return html(
      "li",
      {},
      ...(thing.origin === null ? frame : [chip(view, thing)]),
      count > 1 && ` and ${numeral(count - 1)} more like it`,
      ...(field === null ? [hidden] : field ? [", through ", code(field)] : []),
    );
  });
  const omitted = links.length - MAX_HOLDERS;
  if (omitted > 0)
    links.splice(MAX_HOLDERS / 2, omitted, html("li", {}, `… ${numeral(omitted)} more`));
  return links;
}

/** @param {View} view */
export function drawInspector(view) {
  const { memory, words, selected, way } = view;
  const pane = byId("inspector");
  pane.hidden = selected === undefined;
  if (selected === undefined) return;
  const thing = memory.thing(selected);
  const origin = words.index.origins[thing.origin ?? 0];
  const place = words.index.origins[thing.cause ?? thing.origin ?? 0].place;
  const made = [
    thing.born > memory.first ? `Allocated at step ${numeral(thing.born)}` : "Allocated",
    ...(origin.place === null && origin.binding ? [" in ", code(words.plain(origin.binding))] : []),
    ...(place === null
      ? []
      : [" for ", code(words.excerpt(place, 60)), ` (${position(words, place)})`]),
  ];
  const register =
    way?.register &&
    html("li", {}, "the current step, as ", code(way.register.replace(/[()]/g, "")));
  const unheld = memory.isGarbage(thing)
    ? `Nothing keeps it alive: it has been garbage since step ${numeral(thing.dies)}.`
    : "It is kept alive by the libraries, or by something that is not recorded.";
  fill(
    pane,
    html(
      "button",
      { class: "close", "aria-label": "Close", click: () => view.select(undefined) },
      "✕",
    ),
    html(
      "p",
      {},
      html("b", {}, `${thing.kind} @${thing.address} `),
      code(words.title(thing, 160)),
      ". ",
      ...made,
      ".",
    ),
    way
      ? html(
          "div",
          {},
          "Kept alive by ",
          html("ol", {}, register, ...chain(view, way.holds), html("li", {}, chip(view, thing))),
        )
      : html("p", {}, unheld),
  );
}
