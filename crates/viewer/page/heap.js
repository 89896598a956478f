// The heap as a graph: the objects nearest to the machine's attention, as many as fit, and those
// that have just become garbage. Each kind has its own outline and its name, besides its colour.

import { byId, counted, fill, html, svg } from "./dom.js";
import { layOut } from "./layout.js";
import { shownFrames } from "./stack.js";
import { abridge, columns, isAction } from "./wording.js";

/** @import { View } from "./main.js" */
/** @import { Field, Thing } from "./memory.js" */

/** The width of a character, of a small one, and the height of a line, as `page.css` sets them. */
const [CHAR, SMALL_CHAR, LINE] = [7.6, 6.4, 17];
const [PAD, MARGIN, TITLE_COLUMNS, MAX_FIELDS] = [8, 12, 24, 6];

/** The graph shrinks by up to this much before it leaves an object out. */
const MIN_SCALE = 0.86;
const [USUAL_OBJECTS, MANY_OBJECTS, MAX_GARBAGE, FIRST_HOLDERS] = [18, 60, 4, 3];

/** The distance of an object that is drawn only because it is recent. */
const BACKGROUND = 2.5;

/** How many recent writes and deaths are looked through for objects to draw. */
const LOOK_BACK = 1500;

/** How many frames of a stack are looked through for the objects that it holds. */
const MAX_ROOT_FRAMES = 200;

/** @type {(view: View, thing: Thing) => boolean} */
export const isDrawn = ({ words, hidesLibrary }, thing) =>
  thing.kind !== "static" &&
  thing.kind !== "location" &&
  !(hidesLibrary && words.isDictionary(thing));

/**
 * The fields of a thing that the reader is shown.
 * @param {View} view
 * @param {{fields: Field[], place: number | null}} thing
 * @returns {Field[]}
 */
export function shownFields({ memory, words, hidesLibrary }, { fields, place }) {
  if (!hidesLibrary) return fields;
  return fields.flatMap((field) => {
    const target = field.node === undefined ? null : memory.thing(field.node);
    const isWorld = field.name === "(world)" || (field.name === "world" && place === null);
    if (isWorld || (target && words.isDictionary(target))) return [];
    const origin = target && words.index.origins[target.origin ?? 0];
    const isMadeUp = origin?.name === field.name && target && !words.name(target);
    return [place !== null && isMadeUp ? { ...field, name: "" } : field];
  });
}

/** @type {(view: View) => Field[]} */
export const shownRegisters = (view) =>
  shownFields(view, { fields: view.memory.registers, place: view.state.place });

/**
 * The objects worth drawing, the most wanted first. Some are so only beside their `holder`.
 * @param {View} view
 * @param {number} limit
 */
function candidates(view, limit) {
  const { memory, words, since, hidesLibrary, selected } = view;
  // Of a library's objects, its loops and its numbers say little.
  const isOwn = (/** @type {Thing} */ it) =>
    !hidesLibrary ||
    (words.place(it) !== null && !isAction(it.text)) ||
    (memory.isDelegated(it) &&
      it.kind !== "function" &&
      (it.kind !== "value" || it.fields.length > 0 || it.changed === memory.step));
  /** @type {{id: number, distance: number, holder?: Thing}[]} */
  const queue = [];
  /** @type {(id: number | undefined, distance: number, holder?: Thing) => unknown} */
  const offer = (id, distance, holder) => id !== undefined && queue.push({ id, distance, holder });
  offer(selected, -3);
  const holders = view.way?.holds.filter((it) => it.thing.origin !== null) ?? [];
  holders.slice(0, FIRST_HOLDERS).forEach((it) => offer(it.thing.id, -2));
  memory.registers.forEach((it) => offer(it.node, 0));
  const recent = memory
    .writtenAfter(-1, LOOK_BACK)
    .filter(
      (it) =>
        isOwn(it) &&
        !memory.isGarbage(it) &&
        (it.changed > memory.first || (hidesLibrary && !memory.graph.isPartial)),
    );
  for (const [age, it] of recent.slice(0, limit).entries()) {
    offer(it.id, it.changed > since ? 0.5 : BACKGROUND + age / 4);
  }
  for (const stack of memory.tops.keys()) {
    for (const [depth, { frame }] of shownFrames(view, stack).slice(0, limit).entries()) {
      frame?.fields.forEach((it) => offer(it.node, 1 + depth / 2));
    }
  }
  const dead = memory.diedAfter(view.fadesSince, LOOK_BACK).filter(isOwn);
  dead.slice(0, MAX_GARBAGE).forEach((it) => offer(it.id, it.dies > since ? 1.2 : 3));

  /** @type {Map<number, {thing: Thing, holder?: Thing}>} */
  const chosen = new Map();
  while (queue.length > 0 && chosen.size < limit) {
    const [{ id, distance, holder }] = queue.sort((a, b) => a.distance - b.distance).splice(0, 1);
    const thing = memory.thing(id);
    if (chosen.has(id) || !isDrawn(view, thing)) continue;
    // A chain that does not fit is cut once, rather than drawn in pieces.
    const earlier = [...chosen.values()].find((it) => it.thing.fields.some((it) => it.node === id));
    chosen.set(id, {
      thing,
      holder: holder ?? (distance >= BACKGROUND ? earlier?.thing : undefined),
    });
    if (memory.isGarbage(thing)) continue;
    shownFields(view, thing)
      .slice(0, MAX_FIELDS)
      .forEach((it) => offer(it.node, distance + 1, thing));
  }
  return [...chosen.values()];
}

/**
 * For each object, the words over its box: what has just happened to it, and which roots hold it.
 * @param {View} view
 */
function tagger(view) {
  const { memory, words, since } = view;
  const roots = shownRegisters(view).map(({ name, node }) => ({
    name: name.replace(/^\((\w+)\)$/, "$1") || "environment",
    node,
  }));
  for (const [stack, name] of words.index.stacks.entries()) {
    let left = MAX_ROOT_FRAMES;
    for (const id of memory.frames(stack)) {
      if (left-- === 0) break;
      roots.push(...memory.thing(id).fields.map(({ node }) => ({ name, node })));
    }
  }
  return (/** @type {Thing} */ thing) => {
    const names = roots.filter((it) => it.node === thing.id).map((it) => it.name);
    const isFresh = thing.changed > since && !memory.isGarbage(thing);
    return {
      news: isFresh ? (thing.born > since ? "★ new" : "★ changed") : "",
      roots: abridge([...new Set(names)].map((it) => `▾${it}`).join(" "), TITLE_COLUMNS),
    };
  };
}

/**
 * What goes in an object's box, and the box's size.
 * @param {View} view
 * @param {Thing} thing
 * @param {Thing[]} drawn
 * @param {ReturnType<typeof tagger>} tags
 */
function describe(view, thing, drawn, tags) {
  const { memory, words } = view;
  const isGarbage = memory.isGarbage(thing);
  const holders = drawn.filter((it) => it !== thing && !memory.isGarbage(it));
  const sharers = holders.flatMap((it) => it.fields).filter((it) => it.node === thing.id).length;
  const kind = isGarbage ? "garbage" : thing.kind + (sharers > 1 ? `, shared ×${sharers}` : "");
  const [share, own] = [words.share(thing, TITLE_COLUMNS - 6), words.title(thing, TITLE_COLUMNS)];
  const isShare = view.hidesLibrary && share !== "";
  const title = isShare ? share : own;
  const cause = thing.cause === undefined ? null : words.index.origins[thing.cause].place;
  const was = thing.kind === "value" && thing.changed > thing.born ? words.place(thing) : null;
  const isCode = thing.kind !== "value" && thing.kind !== "cell";
  const [word, about] = was !== null ? ["was", was] : ["for", isCode ? cause : null];
  const note = isShare
    ? own
    : about === null
      ? ""
      : `${word} ${words.excerpt(about, TITLE_COLUMNS)}`;
  const top = LINE * (note ? 4 : 3);
  const fields = words.isDouble(thing) ? [] : shownFields(view, thing);
  const parts =
    thing.kind === "value" && thing.text === "Cons" && words.hasLists ? ["head", "tail"] : [];
  const rows = fields.slice(0, MAX_FIELDS).map(({ name, node, text }, row) => {
    const target = node === undefined ? null : memory.thing(node);
    const to = drawn.findIndex((it) => it.id === node);
    let value = target ? `@${target.address}${to < 0 ? " …" : ""}` : words.plain(text ?? "…");
    if (target && !isDrawn(view, target)) value = words.contents(target, 16);
    const y = top + LINE * (row + 0.5) + 3;
    return {
      name: abridge(name || (parts[row] ?? ""), 12),
      value: abridge(value, 16),
      to,
      y,
      target,
    };
  });
  const more = fields.length > rows.length ? `… ${fields.length - rows.length} more` : "";
  const { news, roots } = tags(thing);
  const small = [`${kind}  @${thing.address}`, note, `${roots} ${news}`];
  const large = [title, ...rows.map((it) => `${it.name}  ${it.value}`)];
  const widths = [
    ...small.map((it) => columns(it) * SMALL_CHAR),
    ...large.map((it) => columns(it) * CHAR),
  ];
  return {
    ...{ thing, isGarbage, kind, title, note, rows, more, news, roots, top },
    width: Math.ceil(Math.max(...widths)) + 2 * PAD,
    height: top + LINE * (rows.length + (more ? 1 : 0)) + 6,
    inlet: LINE * 1.6,
    arrows: rows.filter((it) => it.to >= 0),
  };
}

/**
 * @param {View} view
 * @param {ReturnType<typeof describe>} box
 * @param {{x: number, y: number, width: number}} slot
 */
function drawBox(view, box, { x, y, width }) {
  const { thing, rows, height, top } = box;
  /** @type {(text: string, line: number, style: string) => SVGElement | null} */
  const write = (text, line, style) => {
    const left = style.includes("right") ? width - PAD : PAD;
    return text ? svg("text", { x: left, y: line, class: style }, text) : null;
  };
  const classes = [
    `object ${thing.kind.replace(" ", "-")}`,
    box.isGarbage && (thing.dies > view.since ? "garbage" : "garbage old"),
    box.news && "fresh",
    thing.id === view.selected && "selected",
  ];
  const radius = { thunk: 12, "black hole": 12, function: 6, closure: 6 }[thing.kind] ?? 0;
  const outline = { y: LINE, width, height: height - LINE, rx: radius };
  const cells = rows.flatMap(({ name, value, y: middle, to, target }) => {
    const text = write(value, middle + 4, "right");
    if (target && to < 0 && isDrawn(view, target)) {
      text?.addEventListener("click", (event) => {
        event.stopPropagation();
        view.select(target.id);
      });
      text?.classList.add("beyond");
    }
    return [write(name, middle + 4, "soft"), text];
  });
  const group = svg(
    "g",
    {
      class: classes.filter(Boolean).join(" "),
      transform: `translate(${x},${y})`,
      tabindex: 0,
      role: "button",
      "data-address": thing.address,
      click: () => view.select(thing.id === view.selected ? undefined : thing.id),
    },
    svg("title", {}, `${box.kind} @${thing.address}: ${view.words.title(thing, 200)}`),
    svg("rect", {
      class: "halo",
      x: -4,
      y: LINE - 4,
      width: width + 8,
      height: height - LINE + 8,
      rx: radius + 4,
    }),
    svg("rect", { class: "outline", ...outline }),
    rows.length > 0 && svg("path", { class: "rule", d: `M0,${top + 2}h${width}` }),
    write(box.roots, LINE - 6, "small tag"),
    write(box.news, LINE - 6, "small tag news right"),
    write(box.kind, 2 * LINE - 3, "small kind"),
    write(`@${thing.address}`, 2 * LINE - 3, "small soft right"),
    write(box.title, 3 * LINE - 4, "title"),
    write(box.note, 4 * LINE - 5, "small soft"),
    ...cells,
    write(box.more, height - 8, "small soft"),
  );
  group.addEventListener("keydown", (event) => event.key === "Enter" && view.select(thing.id));
  return group;
}

/** @param {View} view */
export function drawHeap(view) {
  const pane = byId("heap");
  const [room, tallest] = [pane.offsetWidth - 2 * MARGIN, pane.offsetHeight - 2 * MARGIN];
  const wanted = candidates(view, (view.showsMany ? MANY_OBJECTS : USUAL_OBJECTS) + 1);
  const tags = tagger(view);
  const attempt = (/** @type {Thing[]} */ things) => {
    const drawn = things.toSorted((a, b) => a.id - b.id);
    const boxes = drawn.map((it) => describe(view, it, drawn, tags));
    const layout = layOut(boxes, room);
    return {
      things,
      boxes,
      ...layout,
      scale: Math.min(1, room / layout.width, tallest / layout.height),
    };
  };
  let picture = attempt(wanted.slice(0, view.showsMany ? MANY_OBJECTS : 1).map((it) => it.thing));
  for (const { thing, holder } of view.showsMany ? [] : wanted.slice(1, USUAL_OBJECTS)) {
    if (holder && !picture.things.includes(holder)) continue;
    const larger = attempt([...picture.things, thing]);
    if (larger.scale >= MIN_SCALE) picture = larger;
  }
  const { boxes, slots, arrows } = picture;
  const scale = Math.max(MIN_SCALE, picture.scale);
  const [width, height] = [picture.width, picture.height].map(
    (it) => it + (2 * MARGIN) / scale - 1,
  );
  const paths = arrows.map(({ box, path }) =>
    svg("path", { d: path, class: boxes[box].isGarbage ? "arrow garbage" : "arrow" }),
  );
  fill(
    pane,
    boxes.length === 0
      ? html("p", { class: "more" }, "Nothing has been allocated that is still in use.")
      : svg(
          "svg",
          {
            width: width * scale,
            height: height * scale,
            viewBox: `${-MARGIN} -2 ${width} ${height}`,
          },
          ...boxes.map((box, index) => drawBox(view, box, slots[index])),
          ...paths,
        ),
  );
  const isCut = boxes.length < wanted.length;
  const notes = [
    isCut && `the nearest ${counted(boxes.length, "object")}`,
    view.memory.graph.isPartial && "recorded in part, so garbage is not marked",
  ];
  fill(byId("heap-note"), notes.filter(Boolean).join(" · "));
  fill(byId("more"), view.showsMany ? "Show fewer" : "Show more").hidden =
    !isCut && !view.showsMany;
}
