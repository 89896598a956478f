// Places boxes in columns so that arrows run from left to right, as in Sugiyama's method.
//
// No two boxes overlap, and no arrow crosses a box: one that passes a column has a lane there.

/**
 * @typedef {object} Box
 * @property {number} width
 * @property {number} height
 * @property {number} inlet How far below its top arrows arrive.
 * @property {{to: number, y: number}[]} arrows To the index of a box, from `y` below the top.
 */

/**
 * @typedef {object} Slot A box, or a lane for an arrow.
 * @property {number} width
 * @property {number} height
 * @property {number} x
 * @property {number} y
 * @property {number} column
 * @property {{slot: Slot, from: number, to: number}[]} inputs From the column before, with the
 *   heights of the arrow's two ends in their slots.
 */

/** @typedef {{box: number, target: number, path: string}} Arrow */

const [COLUMN_GAP, ROW_GAP, GROUP_GAP, LANE] = [38, 10, 18, 2];

/**
 * Gives each box a column to the right of the boxes that point at it, except round a cycle.
 * @param {Box[]} boxes
 */
function rank(boxes) {
  /** @type {number[]} */
  const finished = [];
  const seen = new Set();
  const visit = (/** @type {number} */ index) => {
    if (seen.has(index)) return;
    seen.add(index);
    boxes[index].arrows.forEach(({ to }) => visit(to));
    finished.unshift(index);
  };
  boxes.forEach((_, index) => visit(index));
  const ranks = boxes.map(() => 0);
  const links = boxes.flatMap((box, from) => box.arrows.map(({ to }) => [from, to]));
  /** @type {(index: number, sign: number) => number[]} */
  const neighbours = (index, sign) =>
    links
      .flatMap(([from, to]) => (from === index ? [to] : to === index ? [from] : []))
      .filter((it) => Math.sign(finished.indexOf(it) - finished.indexOf(index)) === sign);
  for (const index of finished) {
    ranks[index] = Math.max(0, ...neighbours(index, -1).map((it) => ranks[it] + 1));
  }
  // A box that nothing points at moves up to what it points at.
  for (const index of finished.toReversed()) {
    const after = neighbours(index, 1).map((it) => ranks[it] - 1);
    if (after.length > 0 && neighbours(index, -1).length === 0) ranks[index] = Math.min(...after);
  }
  return ranks;
}

/**
 * The sets of boxes that arrows join.
 * @param {Box[]} boxes
 */
function groups(boxes) {
  let labels = [...boxes.keys()];
  for (const [from, box] of boxes.entries()) {
    for (const { to } of box.arrows) {
      const [kept, lost] = [labels[from], labels[to]].sort((a, b) => a - b);
      labels = labels.map((it) => (it === lost ? kept : it));
    }
  }
  return [...new Set(labels)].map((label) =>
    [...boxes.keys()].filter((it) => labels[it] === label),
  );
}

/**
 * Places the slots of one group, each as level with its inputs as the others allow.
 * @param {Slot[]} slots
 */
function arrange(slots) {
  const [first, last] = [Math.min, Math.max].map((end) => end(...slots.map((it) => it.column)));
  let x = 0;
  for (let column = first; column <= last; column++) {
    const members = slots.filter((it) => it.column === column);
    const wish = (/** @type {Slot} */ { inputs }) =>
      inputs.reduce((sum, it) => sum + it.slot.y + it.from, 0) / inputs.length;
    const order = (/** @type {Slot} */ slot) => (slot.inputs.length > 0 ? wish(slot) : 1e6);
    members.sort((a, b) => order(a) - order(b));
    const width = Math.max(...members.map((it) => it.width));
    const height = members.reduce((sum, it) => sum + it.height + ROW_GAP, -ROW_GAP);
    // A column is no taller than it must be, or than those before it.
    const before = slots.filter((it) => it.column < column).map((it) => it.y + it.height);
    let [y, slack] = [0, Math.max(height, ...before) - height];
    for (const slot of members) {
      const wanted = slot.inputs.length > 0 ? wish(slot) - slot.inputs[0].to : 0;
      const skip = Math.min(slack, Math.max(0, wanted - y));
      Object.assign(slot, { x, y: y + skip, width });
      [y, slack] = [slot.y + slot.height + ROW_GAP, slack - skip];
    }
    x += width + COLUMN_GAP;
  }
  return { width: x - COLUMN_GAP / 2, height: Math.max(...slots.map((it) => it.y + it.height)) };
}

/**
 * A path through points at the sides of slots: curved between columns, and straight along lanes.
 * @param {number[][]} points
 */
function curve([first, ...rest]) {
  let [x, y] = first;
  const pieces = rest.map((point) => {
    const middle = (x + point[0]) / 2;
    const piece = `C${middle},${y} ${middle},${point[1]} ${point}`;
    [x, y] = point;
    return piece;
  });
  return `M${first}${pieces.join("")}`;
}

/**
 * Lays the boxes out, with groups side by side while they fit in `room`. A box gets the width of
 * its column.
 * @param {Box[]} boxes
 * @param {number} room
 */
export function layOut(boxes, room) {
  /** @type {Slot[]} */
  const slots = rank(boxes).map((column, index) => {
    const { width, height } = boxes[index];
    return { width, height, column, x: 0, y: 0, inputs: [] };
  });
  const routes = boxes.flatMap((box, index) =>
    box.arrows.map(({ to, y }) => {
      const ends = [
        { slot: slots[index], y },
        { slot: slots[to], y: boxes[to].inlet },
      ];
      const isBackward = slots[to].column < slots[index].column;
      const [left, right] = isBackward ? ends.reverse() : ends;
      const stops = [left];
      for (let column = left.slot.column + 1; column < right.slot.column; column++) {
        stops.push({ slot: { width: 0, height: LANE, column, x: 0, y: 0, inputs: [] }, y: 1 });
      }
      stops.push(right);
      for (const [at, { slot, y: to }] of left.slot === right.slot
        ? []
        : stops.slice(1).entries()) {
        slot.inputs.push({ slot: stops[at].slot, from: stops[at].y, to });
      }
      return { box: index, target: to, stops, isBackward };
    }),
  );

  /** @type {{x: number, y: number, width: number, height: number}[]} */
  const placed = [];
  for (const group of groups(boxes)) {
    const lanes = routes
      .filter((it) => group.includes(it.box))
      .flatMap((it) => it.stops.slice(1, -1));
    const members = [...group.map((it) => slots[it]), ...lanes.map((it) => it.slot)];
    const { width, height } = arrange(members);
    const corners = placed.flatMap((it) => [
      { x: it.x + it.width + GROUP_GAP / 2, y: it.y },
      { x: it.x, y: it.y + it.height + GROUP_GAP },
    ]);
    const bottom = Math.max(0, ...placed.map((it) => it.y + it.height + GROUP_GAP));
    const isFree = (/** @type {{x: number, y: number}} */ { x, y }) =>
      x + width <= room &&
      placed.every(
        (it) =>
          x >= it.x + it.width ||
          it.x >= x + width ||
          y >= it.y + it.height + GROUP_GAP ||
          it.y >= y + height + GROUP_GAP,
      );
    const corner = corners.filter(isFree).sort((a, b) => a.y - b.y || a.x - b.x)[0] ?? {
      x: 0,
      y: bottom,
    };
    members.forEach((slot) => Object.assign(slot, { x: slot.x + corner.x, y: slot.y + corner.y }));
    placed.push({ ...corner, width, height });
  }

  /** @type {Arrow[]} */
  const arrows = routes.map(({ box, target, stops, isBackward }) => {
    const points = stops.flatMap(({ slot, y }) => [
      [slot.x, slot.y + y],
      [slot.x + slot.width, slot.y + y],
    ]);
    const [[x, from], [, to]] = [points[1], points[2]];
    const loop = `M${x},${from}C${x + 22},${from} ${x + 22},${to} ${x},${to}`;
    const inner = points.slice(1, -1);
    return {
      box,
      target,
      path: box === target ? loop : curve(isBackward ? inner.reverse() : inner),
    };
  });
  const width = Math.max(0, ...placed.map((it) => it.x + it.width));
  return { slots, arrows, width, height: Math.max(0, ...placed.map((it) => it.y + it.height)) };
}
