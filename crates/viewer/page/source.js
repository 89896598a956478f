// The source with the current expression marked, and the program's output so far.

import { byId, fill, html, numeral, partition } from "./dom.js";

/** @import { Place } from "./format.js" */
/** @import { View } from "./main.js" */
/** @import { Wording } from "./wording.js" */

/** How many bytes of a long file are shown on each side of the start of the mark. */
const CONTEXT = 6000;

/** A line that wraps goes on below its own start, but no further right than this column. */
const MAX_HANG = 16;

/** @type {(words: Wording, place: number, hasColumn?: boolean) => string} */
export function position(words, place, hasColumn = false) {
  const [file, start] = words.index.places[place];
  const { name, bytes, lines } = words.files[file];
  const line = partition(lines, (it) => it <= start);
  const column = () => [...words.decoder.decode(bytes.subarray(lines[line - 1], start))].length + 1;
  return `${file === 0 ? "line " : `${name}:`}${line}${hasColumn ? `:${column()}` : ""}`;
}

/**
 * @param {Wording} words
 * @param {Place} place
 * @param {string} reason Why it is marked, as a class.
 */
function listing(words, place, reason) {
  const [file, start, end] = place === null ? [0, 0, 0] : words.index.places[place];
  const { bytes, lines } = words.files[file];
  /** Moves an offset into the file, and to the start of a character. */
  const settle = (/** @type {number} */ offset) => {
    let at = Math.min(bytes.length, Math.max(0, offset));
    while ((bytes[at] & 0xc0) === 0x80) at--;
    return at;
  };
  const [from, to] = [settle(start - CONTEXT), settle(start + CONTEXT)];
  const omission = (/** @type {number} */ count) =>
    count > 0 && html("div", { class: "more" }, `… ${numeral(count)} bytes are not shown`);
  const rows = [];
  for (let line = partition(lines, (it) => it <= from) - 1; lines[line] < to; line++) {
    const [left, right] = [
      Math.max(from, lines[line]),
      Math.min(to, (lines[line + 1] ?? to + 1) - 1),
    ];
    const cuts = [left, start, end, right].map((it) => Math.min(right, Math.max(left, it)));
    const [before, marked, after] = [0, 1, 2].map((it) =>
      words.decoder.decode(bytes.subarray(cuts[it], cuts[it + 1])),
    );
    const indent = marked.slice(0, marked.length - marked.trimStart().length);
    const mark = marked.trim() && html("mark", { class: reason }, marked.trimStart());
    const number = html("span", { class: "number" }, String(line + 1));
    const hang = Math.min(MAX_HANG, (before + marked + after).search(/\S|$/) + 2);
    const style = `padding-left: ${hang}ch; text-indent: -${hang}ch`;
    const text = html("span", { style }, before + indent, mark, after);
    rows.push(html("div", { class: mark ? "row current" : "row" }, number, text));
  }
  const none = bytes.length === 0 && html("div", { class: "more" }, "The program has no text.");
  return [none, omission(from), ...rows, omission(bytes.length - to)];
}

/** @param {View} view */
export function drawSource({ words, state, memory, isLast }) {
  const failed = isLast ? (words.index.failure?.[1] ?? null) : null;
  const place = failed ?? state.place ?? memory.cause;
  const reason = failed !== null ? "failed" : state.place === null ? "cause" : "focus";
  const file = words.files[place === null ? 0 : words.index.places[place][0]];
  const hint =
    reason === "cause" && place !== null ? "in library code that the marked expression called" : "";
  fill(byId("source-note"), [file.name, hint].filter(Boolean).join(" · "));
  const pane = fill(byId("source"), ...listing(words, place, reason));
  const mark = pane.querySelector("mark")?.getBoundingClientRect();
  const frame = pane.getBoundingClientRect();
  if (mark && (mark.top < frame.top + 8 || mark.top > frame.bottom - 36)) {
    pane.scrollTop += mark.top - frame.top - frame.height / 3;
  }
}

/** @param {View} view */
export function drawOutput({ words, memory, since }) {
  const { output, writes, omitted, total } = words.index;
  // A result is written after the last step.
  const written = (/** @type {number} */ step) =>
    writes[partition(writes, ([at]) => Math.min(at, total) <= step) - 1]?.[1] ?? 0;
  const [old, all] = [written(since), written(memory.step)];
  /** @type {(from: number, to: number) => string} */
  const text = (from, to) => words.decoder.decode(Uint8Array.from(output.slice(from, to)));
  const [whole, from] = [text(Math.max(0, all - CONTEXT), all), all - CONTEXT];
  const fresh = whole.slice(
    text(Math.max(0, from), Math.max(old, from)).replace(/\ufffd$/, "").length,
  );
  const pane = fill(
    byId("output"),
    from > 0 && html("div", { class: "more" }, `… ${numeral(from)} bytes before`),
    whole.slice(0, whole.length - fresh.length),
    fresh && html("mark", { class: "focus" }, fresh),
    all === 0 && html("span", { class: "more" }, "Nothing yet."),
    all === output.length &&
      omitted > 0 &&
      html("div", { class: "more" }, `… the run writes ${numeral(omitted)} more bytes`),
  );
  pane.scrollTop = pane.scrollHeight;
}
