// Words for what was recorded: the source's own where it has some, and the machine's elsewhere.

/** @import { Index, Place } from "./format.js" */
/** @import { Field, Memory, Thing } from "./memory.js" */

/** The machine's names for the constructors that Haskell spells with punctuation. */
const BUILT_IN = /(?<![\w'])(?:Cons|Nil|Unit|Tuple\d+)(?![\w'@])/g;

/** How many levels of a value are spelled out. */
const SKETCH_DEPTH = 3;

/** @param {string} name */
const punctuation = (name) =>
  ({ Cons: "(:)", Nil: "[]", Unit: "()" })[name] ?? `(${",".repeat(Number(name.slice(5)) - 1)})`;

/** Whether some library code is an action, which waits to be performed. */
export const isAction = (/** @type {string} */ text) => text.startsWith("\\world ->");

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
    /** The machine cannot tell a program's own `Cons` from that of lists. */
    this.namesakes = new Set(index.files.flatMap(({ text }) => text.match(BUILT_IN) ?? []));
    this.hasLists = index.isHaskell && !this.namesakes.has("Cons");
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
    // Haskell's line breaks have a meaning.
    const line = (this.index.isHaskell ? text.replace(/\n/g, " ↵ ") : text).replace(/\s+/g, " ");
    return abridge(bare(line + (enough < end ? " …" : "")), width);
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
      .replace(/(?<![\p{L}_\d])(\d+)#+/gu, "$1")
      .replace(/unpackString (?:\d+|[^()]*\(an integer[^)]*\)#) \d+/g, '"…"')
      .replace(/Cons (\w+) (\w+) ->/g, (all, x, xs) => (this.hasLists ? `${x} : ${xs} ->` : all))
      .replace(BUILT_IN, (name) => (this.namesakes.has(name) ? name : punctuation(name)));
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
    if (thing.origin === null) return "";
    const { name, isWritten } = this.index.origins[thing.origin];
    if (!this.index.isHaskell) return name;
    // The code of a function that has a name starts with it.
    const isLambda = thing.kind === "function" && thing.place !== null;
    return isWritten && !isLambda && !name.startsWith("$") ? name : "";
  }

  /**
   * What an object holds.
   * @param {Thing} thing
   * @param {number} width
   */
  contents(thing, width) {
    const { kind, place, text, fields } = thing;
    if (this.isDouble(thing)) return abridge(this.plain(fields[0].text ?? ""), width);
    const isCode = ["thunk", "black hole", "function"].includes(kind);
    if (isCode && place !== null) return this.excerpt(place, width);
    const isHidden = this.index.isHaskell && isAction(text);
    return abridge(isHidden ? "an IO action" : this.plain(text), width);
  }

  /**
   * What an object holds, with a value spelled out as far as it is evaluated, as `:sprint` does.
   * @param {Memory} memory
   * @param {Thing} thing
   * @param {number} width
   */
  sketch(memory, thing, width) {
    /** @type {(field: Field, depth: number, isNested: boolean) => string} */
    const part = ({ node, text }, depth, isNested) => {
      if (node === undefined) return this.plain(text ?? "…");
      const inner = memory.thing(node);
      if (inner.kind !== "value" && inner.kind !== "static") return "_";
      const words = depth < SKETCH_DEPTH ? whole(inner, depth + 1) : "…";
      return isNested && /^[^[(].* /.test(words) ? `(${words})` : words;
    };
    /** @type {(value: Thing, depth: number) => string} */
    const whole = (value, depth) => {
      const { text, fields } = value;
      const parts = (/** @type {boolean} */ isNested) =>
        fields.slice(0, width).map((it) => part(it, depth, isNested));
      if (value.kind !== "value" || this.isDouble(value)) return this.contents(value, width);
      if (text === "") return parts(false).join("");
      if (this.plain(text).startsWith("(,")) return `(${parts(false).join(", ")})`;
      if (text !== "Cons" || !this.hasLists) return [this.plain(text), ...parts(true)].join(" ");
      const items = [];
      for (let cell = value; items.length < width / 3;) {
        const [head, tail] = cell.fields;
        items.push(part(head, depth, true));
        if (tail.node === undefined) break;
        cell = memory.thing(tail.node);
        if (cell.text === "Nil") return `[${items.join(", ")}]`;
        if (cell.kind !== "value" || cell.text !== "Cons") return [...items, "_"].join(" : ");
      }
      return [...items, "…"].join(" : ");
    };
    return abridge(whole(thing, 0), width);
  }

  /**
   * The expression of the source that a library's thunk is a part of, if there is one.
   * @param {Thing} thing
   * @param {number} width
   */
  share({ kind, place, cause }, width) {
    const isThunk = place === null && (kind === "thunk" || kind === "black hole");
    const whole = isThunk && cause !== undefined ? this.index.origins[cause].place : null;
    return whole === null ? "" : `part of ${this.excerpt(whole, width)}`;
  }

  /**
   * An object's name, with what it holds.
   * @param {Thing} thing
   * @param {number} width
   */
  title(thing, width) {
    const [name, contents] = [this.name(thing), this.contents(thing, width)];
    return name && thing.kind !== "static" ? abridge(`${name} = ${contents}`, width) : contents;
  }

  /** @type {(thing: Thing) => boolean} */
  isDouble = ({ text }) => this.index.isHaskell && text === "D#";

  /**
   * Whether an object is part of how Haskell is compiled, rather than of the program.
   * @param {Thing} thing
   */
  isDictionary({ text, origin }) {
    const name = origin === null ? "" : this.index.origins[origin].name;
    return this.index.isHaskell && [name, text].some((it) => /^(Dictionary'|\$[dfp])/.test(it));
  }
}
