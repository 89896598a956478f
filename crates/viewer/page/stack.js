// Stacks: as lists of frames beside a heap, as Algol's store, and as the one stack with its links.

import { byId, counted, fill, html, numeral, svg } from "./dom.js";
import { abridge, columns } from "./wording.js";

/** @import { View } from "./main.js" */
/** @import { Thing } from "./memory.js" */

const [MAX_FRAMES, MAX_CELLS, MAX_LOCATIONS] = [30, 120, 24];

/** The sizes of the one stack's drawing. */
const [CELL, LINK_LANE, CELL_CHAR] = [21, 10, 7.6];

/**
 * The top of a stack. Where library steps are hidden, a run of library frames is one item.
 * @param {View} view
 * @param {number} stack
 */
export function shownFrames({ memory, hidesLibrary, state }, stack) {
  /** @type {{frame: Thing | null, count: number}[]} */
  const items = [];
  // In a library step, what the library is doing is all that there is to see.
  const folds = hidesLibrary && state.place !== null;
  for (const id of memory.frames(stack)) {
    const frame = memory.thing(id);
    const thunk = frame.kind === "update" ? frame.fields[0].node : undefined;
    const isWanted = thunk !== undefined && memory.isDelegated(memory.thing(thunk));
    const isHidden = folds && frame.place === null && !isWanted;
    const last = items.at(-1);
    if (isHidden && last?.frame === null) last.count++;
    else if (items.length === MAX_FRAMES) break;
    else items.push({ frame: isHidden ? null : frame, count: 1 });
  }
  return items;
}

/** @param {View} view */
export function drawStore({ memory, words, since, select }) {
  const stack = words.index.stacks.indexOf("store");
  byId("store-card").hidden = stack < 0;
  if (stack < 0) return;
  const cells = [];
  for (const id of memory.frames(stack)) {
    const { node } = memory.thing(id).fields[0];
    if (cells.length === MAX_LOCATIONS || node === undefined) break;
    const cell = memory.thing(node);
    cells.unshift(
      html(
        "button",
        { class: cell.changed > since ? "location fresh" : "location", click: () => select(node) },
        html("small", {}, `ℓ${cell.address} ${words.name(cell)}`),
        html("b", {}, cell.text),
      ),
    );
  }
  const older = memory.tops[stack][0] - cells.length;
  const note = older > 0 ? `${counted(older, "older cell")} …` : cells.length === 0 ? "empty" : "";
  fill(byId("store"), note && html("span", { class: "more" }, note), ...cells);
}

/**
 * Gives each link the innermost lane in which it meets no other.
 * @param {{from: number, to: number}[]} links
 */
function assignLanes(links) {
  /** @type {{from: number, to: number, lane: number}[]} */
  const laid = [];
  for (const link of links.toSorted((a, b) => a.from - a.to - (b.from - b.to))) {
    // Links to one cell merge.
    const meets = laid.filter(
      (it) => it.to !== link.to && it.to <= link.from && link.to <= it.from,
    );
    let lane = 1;
    while (meets.some((it) => it.lane === lane)) lane++;
    laid.push({ ...link, lane });
  }
  return laid;
}

/**
 * Draws the stack with its top first: static links on the left, and dynamic links on the right.
 * @param {View} view
 */
export function drawSingleStack({ memory, words, since }) {
  /** @type {Thing[]} */
  const cells = [];
  for (const id of memory.frames(0)) if (cells.push(memory.thing(id)) === MAX_CELLS) break;
  const [pane, sp] = [byId("heap"), memory.tops[0][0]];
  const lowest = sp - cells.length + 1;
  // The row under the cells stands for every lower address.
  const middle = (/** @type {number} */ address) =>
    (sp - Math.max(address, lowest - 1) + 0.5) * CELL;
  const [statics, dynamics] = ["static link", "dynamic link"].map((name) =>
    assignLanes(
      cells.flatMap(({ address, fields: [part] }) =>
        part?.name === name ? [{ from: address, to: Math.max(part.link ?? 0, lowest - 1) }] : [],
      ),
    ),
  );
  const [left, right] = [statics, dynamics].map(
    (links) => LINK_LANE * Math.max(1, ...links.map((it) => it.lane)) + 8,
  );
  const isNarrow = pane.offsetWidth < 560;
  const width = Math.min(620, Math.max(230, pane.offsetWidth - left - right - 14));
  const [valueAt, partAt] = [(String(sp).length + 3) * CELL_CHAR, width - (isNarrow ? 8 : 90)];
  const rows = cells.map((cell) => {
    const part = cell.fields[0]?.name ?? "";
    const y = middle(cell.address);
    const here = memory.registers.filter((it) => it.link === cell.address).map((it) => it.name);
    const registers = here.length > 0 ? `◂ ${here.join(" ")}` : "";
    const label = abridge(isNarrow && registers ? registers : part, 16);
    const room = (partAt - valueAt) / CELL_CHAR - columns(label) - 2;
    const isFresh = cell.born > since;
    return svg(
      "g",
      {
        class: `word${part ? " framed" : ""}${isFresh ? " fresh" : ""}`,
        "data-address": cell.address,
      },
      svg("title", {}, `${cell.address}: ${cell.text} ${part} ${registers}`),
      svg("rect", { y: y - CELL / 2, width, height: CELL }),
      svg("text", { x: valueAt - CELL_CHAR, y: y + 4, class: "soft right" }, `${cell.address}:`),
      svg("text", { x: valueAt, y: y + 4 }, abridge((isFresh ? "★ " : "") + cell.text, room)),
      svg("text", { x: partAt, y: y + 4, class: "small soft right" }, label),
      !isNarrow && svg("text", { x: width - 8, y: y + 4, class: "register right" }, registers),
    );
  });
  const frames = cells
    .filter((it) => it.fields[0]?.name === "static link")
    .map(({ address }) =>
      svg("rect", { class: "frame", y: middle(address + 4) - CELL / 2, width, height: 5 * CELL }),
    );
  /** @type {(style: string, edge: number, sign: number) => (link: typeof statics[0]) => SVGElement} */
  const arrow =
    (style, edge, sign) =>
    ({ from, to, lane }) => {
      const d = `M${edge},${middle(from)}h${sign * (lane * LINK_LANE + 4)}V${middle(to)}H${edge + sign}`;
      return svg("path", { d, class: `arrow ${style}` });
    };
  const floor = lowest > 1 ? `… ${numeral(lowest - 1)} lower cells` : "the bottom: no frame";
  const [across, down] = [left + width + right, (cells.length + 1) * CELL + 12];
  fill(
    pane,
    svg(
      "svg",
      { width: across, height: down, viewBox: `${-left} -6 ${across} ${down}` },
      ...rows,
      ...frames,
      svg("text", { x: 8, y: middle(lowest - 1) + 4, class: "small soft" }, floor),
      ...statics.map(arrow("static-link", 0, -1)),
      ...dynamics.map(arrow("dynamic-link", width, 1)),
    ),
  );
  fill(byId("heap-note"), `${counted(sp, "cell")} of ${words.index.levels[words.index.base].name}`);
}
