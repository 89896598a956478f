// Builds elements. Text only ever becomes text nodes and attributes, so none is taken for markup.

/** @typedef {Element | string | null | undefined | false} Child */
/** @typedef {Record<string, string | number | boolean | undefined | (() => void)>} Attributes */

/**
 * An attribute whose value is a function is a listener.
 * @template {Element} T
 * @param {T} element
 * @param {Attributes} attributes
 * @param {Child[]} children
 */
function build(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") element.addEventListener(name, value);
    else if (value !== undefined && value !== false) element.setAttribute(name, String(value));
  }
  return fill(element, ...children);
}

/**
 * @template {Element} T
 * @param {T} element
 * @param {Child[]} children
 */
export function fill(element, ...children) {
  element.replaceChildren(...children.flatMap((child) => (child ? [child] : [])));
  return element;
}

/** @type {(tag: string, attributes: Attributes, ...children: Child[]) => HTMLElement} */
export const html = (tag, attributes, ...children) =>
  build(document.createElement(tag), attributes, children);

/** @type {(tag: string, attributes: Attributes, ...children: Child[]) => SVGElement} */
export const svg = (tag, attributes, ...children) =>
  build(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

/** @param {string} text */
export const code = (text) => html("code", {}, text);

/** @param {string} id */
export function byId(id) {
  const element = document.getElementById(id);
  if (!element) throw new Error(`the page has no part "${id}"`);
  return element;
}

/** @param {number} count */
export const numeral = (count) => count.toLocaleString("en");

/** @type {(count: number, noun: string) => string} */
export const counted = (count, noun) => `${numeral(count)} ${noun}${count === 1 ? "" : "s"}`;

/**
 * How many of some sorted items pass a test that the first ones pass.
 * @template T
 * @param {T[]} items
 * @param {(item: T) => boolean} passes
 */
export function partition(items, passes) {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (passes(items[middle])) low = middle + 1;
    else high = middle;
  }
  return low;
}

/**
 * The one of some sorted numbers that is closest to `wanted`.
 * @param {number[]} numbers
 * @param {number} wanted
 */
export function closest(numbers, wanted) {
  const after = partition(numbers, (it) => it < wanted);
  const [below = -Infinity, above = Infinity] = [numbers[after - 1], numbers[after]];
  return wanted - below < above - wanted ? below : above;
}
