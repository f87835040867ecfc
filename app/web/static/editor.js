// The board on which a person adds vertices or intervals. What has been revealed cannot change.
//
// `items` is the list that it edits: { x, y, neighbors } with the earlier neighbors, or { lo, hi }.
// The first `colors.length` of them have been revealed.
import { fill, shape } from "./dom.js";
import { tint } from "./figure.js";

const [WIDTH, HEIGHT, RADIUS] = [360, 250, 13];
/** An interval is [lo, hi) on a line of whole numbers, and has a row of its own. */
const [CELLS, CELL, ROW] = [56, 6, 26];
const LEFT = WIDTH - CELLS * CELL - 4;
const clamp = (value, least, most) => Math.max(least, Math.min(most, value));
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

export const GRAPH = {
  height: () => HEIGHT,
  meets: (items, u, v) => items[Math.max(u, v)].neighbors.includes(Math.min(u, v)),
  at: ({ x, y }) => ({ x: clamp(x, 22, WIDTH - 24), y: clamp(y, 24, HEIGHT - 16) }),
  /** With no point, it takes the emptiest of a few spots. */
  create(items, point) {
    const spots = Array.from({ length: 60 }, (_, n) => ({ x: 40 + ((n * 173) % 280), y: 35 + ((n * 47 + 90) % 190) }));
    const room = ({ x, y }) => Math.min(85, ...items.map((item) => Math.hypot(item.x - x, item.y - y)));
    return { ...this.at(point ?? spots.reduce((best, spot) => (room(spot) > room(best) ? spot : best))), neighbors: [] };
  },
  drag(item, _, to) {
    Object.assign(item, this.at(to));
  },
  nudge(item, [across, down]) {
    Object.assign(item, this.at({ x: item.x + 10 * across, y: item.y + 10 * down }));
  },
  outline: ({ x, y }) => [shape("circle", { cx: x, cy: y, r: RADIUS }), [x, y], [x + 16, y - 13]],
};

/** Straight, unless it would run through another vertex. */
function pathBetween(one, other, items) {
  const distance = (a, b) => Math.hypot(a.x - b.x, a.y - b.y);
  const isInTheWay = (item) => item !== one && item !== other && distance(one, item) + distance(item, other) < distance(one, other) + 2.5;
  const bend = items.some(isInTheWay) ? 55 / distance(one, other) : 0;
  const via = [(one.x + other.x) / 2 + bend * (other.y - one.y), (one.y + other.y) / 2 - bend * (other.x - one.x)];
  return `M${one.x} ${one.y}Q${via} ${other.x} ${other.y}`;
}

const cellAt = ({ x }) => clamp(Math.round((x - LEFT) / CELL), 0, CELLS);
const span = (one, other) => (one === other ? { lo: Math.min(one, CELLS - 1), hi: Math.min(one + 1, CELLS) } : { lo: Math.min(one, other), hi: Math.max(one, other) });

function shifted({ lo, hi }, by) {
  const step = clamp(by, -lo, CELLS - hi);
  return { lo: lo + step, hi: hi + step };
}

export const INTERVALS = {
  height: (items) => ROW * Math.max(8, items.length + 2),
  meets: (items, u, v) => items[u].lo < items[v].hi && items[v].lo < items[u].hi,
  create: (_, point) => shifted({ lo: 0, hi: 8 }, (point ? cellAt(point) : CELLS / 2) - 4),
  /** A new bar is drawn out from where the drag began. Another moves, or near an end is stretched. */
  drag(item, { from, before }, to) {
    const [start, now] = [cellAt(from), cellAt(to)];
    const grip = before && Math.min(2, (before.hi - before.lo) / 3);
    if (!before) Object.assign(item, span(start, now));
    else if (start <= before.lo + grip) Object.assign(item, span(before.lo + now - start, before.hi));
    else if (start >= before.hi - grip) Object.assign(item, span(before.lo, before.hi + now - start));
    else Object.assign(item, shifted(before, now - start));
    Object.assign(item, span(clamp(item.lo, 0, CELLS), clamp(item.hi, 0, CELLS)));
  },
  nudge: (item, [across, down]) => Object.assign(item, shifted(item, across), down && { hi: clamp(item.hi - down, item.lo + 1, CELLS) }),
  outline({ lo, hi }, vertex) {
    const [x, y, width] = [LEFT + lo * CELL, ROW * (vertex + 0.7), (hi - lo) * CELL];
    return [shape("rect", { x, y: y - 10, width, height: 20, rx: 3 }), [x + width / 2, y], [x - 9, y + 3]];
  },
};

/** `mayAdd()` says whether the batch has room for one more. `onChange()` must lead to `draw`. */
export function editor(kind, items, mayAdd, onChange) {
  const svg = shape("svg.editor", { role: "group", "aria-label": "Your graph", "text-anchor": "middle" });
  const pointOf = ({ clientX, clientY }) => new DOMPoint(clientX, clientY).matrixTransform(svg.getScreenCTM().inverse());
  let [revealed, held] = [0, null];

  /** If the batch is full, its last one goes there instead. */
  function add(point) {
    const item = kind.create(items, point);
    if (mayAdd()) items.push(item);
    else if (items.length > revealed) Object.assign(items.at(-1), item, kind === GRAPH && { neighbors: items.at(-1).neighbors });
    else return false;
    onChange();
    return true;
  }

  /** An edge to the latest vertex comes or goes. If that has been revealed, a new one comes first. */
  function join(vertex) {
    if (kind !== GRAPH || (items.length === revealed && !add()) || vertex === items.length - 1) return;
    const { neighbors } = items.at(-1);
    items.at(-1).neighbors = neighbors.includes(vertex) ? neighbors.filter((other) => other !== vertex) : [...neighbors, vertex];
    onChange();
  }

  const vertexAt = ({ target }) => Number(target.closest(".vertex")?.dataset.vertex ?? -1);
  const mayMove = (vertex) => vertex >= (kind === GRAPH ? 0 : revealed);
  svg.addEventListener("pointerdown", (event) => {
    const [from, vertex] = [pointOf(event), vertexAt(event)];
    if (event.button !== 0) return;
    svg.setPointerCapture(event.pointerId);
    held = mayMove(vertex) ? { vertex, from, before: { ...items[vertex] } } : add(from) && { vertex: items.length - 1, from };
  });
  svg.addEventListener("pointermove", (event) => {
    const to = pointOf(event);
    if (!held || !(held.moved ||= Math.hypot(to.x - held.from.x, to.y - held.from.y) > 5)) return;
    kind.drag(items[held.vertex], held, to);
    onChange();
  });
  svg.addEventListener("pointerup", () => held?.before && !held.moved && join(held.vertex));
  svg.addEventListener("lostpointercapture", () => (held = null));
  svg.addEventListener("keydown", (event) => {
    const vertex = vertexAt(event);
    if (event.key === "Enter" && vertex >= 0) join(vertex);
    if (!(event.key in ARROWS && mayMove(vertex))) return;
    event.preventDefault();
    kind.nudge(items[vertex], ARROWS[event.key]);
    onChange();
  });

  /** `faults` are the vertices to mark in red. */
  function draw(colors, palette, faults) {
    revealed = colors.length;
    const focused = svg.contains(document.activeElement) && document.activeElement.dataset.vertex;
    const edges = items.flatMap(({ neighbors = [] }, v) =>
      neighbors.map((u) => {
        const classes = `${v >= revealed ? ".new" : ""}${faults.includes(u) && faults.includes(v) ? ".fault" : ""}`;
        return shape(`path.edge${classes}`, { d: pathBetween(items[u], items[v], items) });
      }),
    );
    const guides = kind === INTERVALS && items.length > revealed && ["lo", "hi"].map((end) => shape("path.guide", { d: `M${LEFT + items.at(-1)[end] * CELL} 0v${kind.height(items)}` }));
    const vertices = items.map((item, vertex) => {
      const [[outline, [x, y], [besideX, besideY]], color] = [kind.outline(item, vertex), colors[vertex]];
      outline.setAttribute("fill", tint(palette, color));
      const about = { "data-vertex": vertex, tabindex: 0, role: "button", "aria-label": `Vertex ${vertex}, ${color ? `color ${color}` : "new"}` };
      const classes = `${color ? "" : ".new"}${faults.includes(vertex) ? ".fault" : ""}${!color && vertex === items.length - 1 ? ".latest" : ""}`;
      return shape(`g.vertex${classes}`, about, outline, shape("text", { x, y: y + 4.5 }, color), shape("text.number", { x: besideX, y: besideY }, vertex));
    });
    svg.setAttribute("viewBox", `0 0 ${WIDTH} ${kind.height(items)}`);
    fill(svg, guides, edges, vertices);
    if (focused) vertices[focused]?.focus({ preventScroll: true });
  }

  return { element: svg, add, draw };
}
