// Words for what was recorded: the source's own where it has some, and the machine's elsewhere.

/** @import { Index, Place } from "./format.js" */
/** @import { Thing } from "./memory.js" */

/** The names that Haskell's front end gives to what the source leaves unnamed. */
const ANONYMOUS = new Set(["t", "f", "list", "_"]);

/** @type {Record<string, string>} */
const CONSTRUCTORS = { Cons: "(:)", Nil: "[]", Unit: "()" };

/** How many columns a character takes in a fixed-width font. */
const columnsOf = (/** @type {string} */ char) =>
  /\p{M}/u.test(char) ? 0 : char >= "\u2e80" ? 2 : 1;

/** @param {string} text */
export const columns = (text) => [...text].reduce((sum, char) => sum + columnsOf(char), 0);

/**
 * @param {string} text
 * @param {number} width
 */
export function abridge(text, width) {
  if (columns(text) <= width) return text;
  let used = 1;
  return `${[...text].filter((char) => (used += columnsOf(char)) <= width).join("")}…`;
}

/**
 * An argument without the parentheses around it. A tuple and a section keep theirs.
 * @param {string} text
 */
function bare(text) {
  const inner = /^\(([\p{L}\\[(].*[\p{L}\d\])"'])\)$/u.exec(text)?.[1];
  let outer = "";
  if (inner === undefined) return text;
  for (let rest = inner; rest !== outer;)
    [outer, rest] = [rest, rest.replace(/\([^()]*\)|\[[^[\]]*\]/g, "")];
  return /[(),]/.test(outer) ? text : inner;
}

export class Wording {
  /** @param {Index} index */
  constructor(index) {
    this.index = index;
    this.files = index.files.map(({ name, text }) => {
      const bytes = new TextEncoder().encode(text);
      const lines = [0];
      bytes.forEach((byte, at) => byte === 10 && lines.push(at + 1));
      return { name, bytes, lines };
    });
    this.decoder = new TextDecoder("utf-8", { ignoreBOM: true });
  }

  /**
   * The source at a place, on one line.
   * @param {number} place
   * @param {number} width
   */
  excerpt(place, width) {
    const [file, start, end] = this.index.places[place];
    const enough = Math.min(end, start + 16 * width);
    const text = this.decoder.decode(this.files[file].bytes.subarray(start, enough));
    return abridge(bare(text.replace(/\s+/g, " ") + (enough < end ? " …" : "")), width);
  }

  /**
   * The machine's text, with Haskell's methods and literals as the source spells them.
   * @param {string} text
   */
  plain(text) {
    if (!this.index.isHaskell) return text;
    const method = (/** @type {string} */ name) => (/^[\p{L}_]/u.test(name) ? name : `(${name})`);
    return text
      .replace(/\$c(\S+?)\$[A-Z][^\s@;]*/g, (_, name) => method(name))
      .replace(/\$dm/g, "")
      .replace(/(?<![\p{L}_\d])(\d+)#+/gu, "$1");
  }

  /**
   * Where an object comes from in the source, if it does.
   * @param {Thing} thing
   * @returns {Place}
   */
  place({ origin }) {
    return origin === null ? null : this.index.origins[origin].place;
  }

  /**
   * The variable that an object was allocated for, if the source names it.
   * @param {Thing} thing
   */
  name(thing) {
    const name = thing.origin === null ? "" : this.index.origins[thing.origin].name;
    const isLibrary = this.place(thing) === null && thing.kind !== "function";
    const isHidden = isLibrary || ANONYMOUS.has(name) || name.startsWith("$");
    return this.index.isHaskell && isHidden ? "" : name;
  }

  /**
   * What an object holds.
   * @param {Thing} thing
   * @param {number} width
   */
  contents({ kind, place, text }, width) {
    const isCode = ["thunk", "black hole", "function"].includes(kind);
    if (isCode && place !== null) return this.excerpt(place, width);
    if (kind !== "value" || !this.index.isHaskell) return abridge(this.plain(text), width);
    const tuple = text.replace(/^Tuple(\d+)$/, (_, size) => `(${",".repeat(size - 1)})`);
    return abridge(
      Object.hasOwn(CONSTRUCTORS, text) ? CONSTRUCTORS[text] : this.plain(tuple),
      width,
    );
  }

  /**
   * An object's name, with what it holds.
   * @param {Thing} thing
   * @param {number} width
   */
  title(thing, width) {
    const [name, contents] = [this.name(thing), this.contents(thing, width)];
    const isNamed =
      thing.kind === "static" || (thing.kind === "function" && contents.startsWith(name));
    return name && !isNamed ? abridge(`${name} = ${contents}`, width) : contents;
  }

  /**
   * Whether an object is part of how Haskell is compiled, rather than of the program.
   * @param {Thing} thing
   */
  isDictionary({ text, origin }) {
    const name = origin === null ? "" : this.index.origins[origin].name;
    return (
      this.index.isHaskell && /^(Dictionary'|\$[dfp])/.test(name.startsWith("$") ? name : text)
    );
  }
}
