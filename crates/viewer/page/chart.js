// The chart of the whole run: live objects in a band for each source, over the stack's depth.
// A band has a number and a pattern, besides its colour.

import { byId, code, counted, fill, html, numeral, svg } from "./dom.js";
import { position } from "./source.js";
import { abridge } from "./wording.js";

/** @import { Child } from "./dom.js" */
/** @import { Series } from "./format.js" */
/** @import { Wording } from "./wording.js" */

const [RIGHT, CAPTION, AXIS] = [10, 20, 20];

/** A smaller band is not worth naming the library code behind it. */
const LARGE_BAND = 30;

/** @type {(series: Series, index: number) => string} */
const bandClass = (series, index) => `band band-${series.origin === null ? "rest" : index}`;

/** @param {number[]} counts */
const greatest = (counts) => Math.max(0, ...counts);

/** @param {{steps: number[], series: Series[]}} chart */
const totals = ({ steps, series }) =>
  steps.map((_, at) => series.reduce((sum, it) => sum + it.counts[at], 0));

/**
 * @param {Wording} words
 * @param {Series} series
 * @returns {Child[]}
 */
function seriesName(words, { origin, mostly, counts }) {
  const { origins, isHaskell } = words.index;
  if (origin === null) return [isHaskell ? "all else, and the libraries' own" : "all else"];
  const { name, isWritten, binding, text, place } = origins[origin];
  const what = text && place !== null ? words.excerpt(place, 48) : name || text;
  const within = binding && binding !== what && binding !== name ? `${words.plain(binding)}, ` : "";
  const isNamed = isWritten && !name.startsWith("$") && !what.startsWith(name);
  const isLarge =
    greatest(counts) >= Math.max(LARGE_BAND, greatest(totals(words.index.chart)) / 10);
  const library = mostly === null || !isLarge ? null : origins[mostly];
  const detail = library && [
    " · mostly ",
    code(abridge(words.plain(library.text), 24)),
    ` in ${words.plain(library.binding)}`,
  ];
  const isAmbiguous = words.index.chart.series.some(
    (it) => it.origin !== null && it.origin !== origin && origins[it.origin].name === what,
  );
  const where = place === null ? "" : ` ${within}${position(words, place, isAmbiguous)}`;
  return [
    code(isNamed ? abridge(`${name} = ${what}`, 48) : what),
    html("small", {}, where, ...(detail ?? [])),
  ];
}

/**
 * Draws the plots, and gives a function that moves its cursor to a step.
 * @param {Wording} words
 * @param {number[]} window The first and last step that the page holds in full.
 * @param {(step: number) => void} go
 */
function drawPlots(words, window, go) {
  const { chart, total, hasHeap } = words.index;
  const { steps, depths, series } = chart;
  const sums = totals(chart);

  const peak = greatest(sums);
  const pane = byId("chart");
  const [width, height] = [pane.clientWidth, pane.clientHeight];
  const left = 12 + 7 * numeral(Math.max(peak, greatest(depths))).length;
  const x = (/** @type {number} */ step) =>
    left + (step / Math.max(1, total)) * (width - left - RIGHT);
  const split = hasHeap ? Math.round((height - AXIS) * 0.64) : height - AXIS;
  /** @type {(caption: string, top: number, bottom: number, most: number) => {y: (count: number) => number, frame: SVGElement[]}} */
  const plot = (caption, top, bottom, most) => {
    const y = (/** @type {number} */ count) =>
      bottom - (count / Math.max(1, most)) * (bottom - top - CAPTION);
    const ticks = [...new Set([0, most])].flatMap((count) => [
      svg("path", { class: "grid", d: `M${left},${y(count)}H${x(total)}` }),
      svg("text", { class: "right", x: left - 5, y: y(count) + (count ? 4 : 0) }, numeral(count)),
    ]);
    return {
      y,
      frame: [svg("text", { class: "caption", x: left, y: top + CAPTION - 6 }, caption), ...ticks],
    };
  };
  /** @type {(counts: number[], y: (count: number) => number) => string[]} */
  const points = (counts, y) =>
    counts.map((it, at) => `${x(steps[at]).toFixed(1)},${y(it).toFixed(1)}`);

  const upper = plot(hasHeap ? "Live heap, in objects" : "Stack, in cells", 0, split, peak);
  let floor = steps.map(() => 0);
  /** @type {SVGElement[]} */
  const numbers = [];
  const bands = series.map((it, index) => {
    const roof = floor.map((below, at) => below + it.counts[at]);
    const outline = [...points(roof, upper.y), ...points(floor, upper.y).reverse()];
    // The number goes where the band is thickest over a stretch as wide as the number.
    const reach = Math.ceil((10 * steps.length) / width);
    const least = it.counts.map((_, at) =>
      Math.min(...[-reach, 0, reach].map((by) => it.counts[at + by] ?? 0)),
    );
    const at = least.indexOf(greatest(least));
    if (upper.y(0) - upper.y(least[at]) >= 18) {
      const centre = { x: x(steps[at]), y: upper.y((floor[at] + roof[at]) / 2) + 4 };
      numbers.push(svg("text", { class: "band-number", ...centre }, String(index + 1)));
    }
    floor = roof;
    return svg("polygon", { class: bandClass(it, index), points: outline.join(" ") });
  });
  const lower = plot("Stack depth", split + 2, height - AXIS, greatest(depths));
  const depth = svg("polyline", { class: "depth", points: points(depths, lower.y).join(" ") });
  const isWhole = window[0] === 0 && window[1] === total;
  const held = svg("rect", {
    class: "window",
    x: x(window[0]),
    y: height - AXIS + 1,
    width: Math.max(2, x(window[1]) - x(window[0])),
    height: 4,
  });
  const cursor = svg("path", {
    class: "cursor",
    d: `M0,${CAPTION}V${split}M0,${hasHeap ? split + 2 + CAPTION : split}V${height - AXIS + 5}`,
  });
  const picture = svg(
    "svg",
    { width, height, role: "img", "aria-label": "Memory over the run" },
    ...upper.frame,
    ...bands,
    ...(hasHeap ? [...lower.frame, depth] : []),
    !isWhole && held,
    cursor,
    ...numbers,
    svg("text", { x: left, y: height - 3 }, "step 0"),
    !isWhole && svg("text", { class: "middle", x: x(total / 2), y: height - 3 }, "▬ the window"),
    svg("text", { class: "right", x: x(total), y: height - 3 }, numeral(total)),
  );
  picture.addEventListener("click", (event) => {
    const share =
      (event.clientX - pane.getBoundingClientRect().left - left) / (width - left - RIGHT);
    go(Math.round(Math.min(1, Math.max(0, share)) * total));
  });
  fill(pane, picture);

  return (/** @type {number} */ step) => cursor.setAttribute("transform", `translate(${x(step)})`);
}

/**
 * Draws the chart with its legend, and gives a function that moves its cursor to a step.
 * @param {Wording} words
 * @param {number[]} window
 * @param {(step: number) => void} go
 * @param {(series: Series) => void} explain
 */
export function drawChart(words, window, go, explain) {
  const { chart, hasHeap } = words.index;
  const { steps, series } = chart;
  const [sums, unit] = [totals(chart), hasHeap ? "live object" : "cell"];
  const keys = series.map((it, index) => {
    const swatch = svg(
      "svg",
      { width: 22, height: 14 },
      svg("rect", { class: bandClass(it, index), width: 22, height: 14 }),
    );
    const label = html("span", {}, ...seriesName(words, it));
    const title = "Go to its peak";
    const key = html(
      "button",
      { title, click: () => explain(it) },
      html("b", {}, String(index + 1)),
      swatch,
      label,
      html("span", {}, numeral(greatest(it.counts))),
    );
    return html("li", {}, key);
  });
  fill(byId("legend"), ...keys);
  const peak = greatest(sums);
  fill(
    byId("chart-note"),
    `peak of ${counted(peak, unit)}, near step ${numeral(steps[sums.indexOf(peak)])}`,
  );

  let [current, moveCursor] = [0, drawPlots(words, window, go)];
  new ResizeObserver(() => (moveCursor = drawPlots(words, window, go))(current)).observe(
    byId("chart"),
  );
  return (/** @type {number} */ step) => moveCursor((current = step));
}
