// Shows a schedule; see graph-view.js for what a view has.
//
// Zooming stretches time alone, so the rows keep their height and the names their size. For that,
// and since there may be 100,000 bars, the stretch in sight is drawn anew from the server's figure.
import { fill, h, shape } from "./dom.js";
import { axisInSight } from "./time-axis.js";

const [ROW, BAR, AXIS, RIGHT] = [20, 16, 34, 12];
const LETTER = 6.2;
/** Of more bars than this, those of one look are joined into a single path. */
const MOST_ELEMENTS = 1500;
/** A schedule with more rooms scrolls within its frame. */
const MOST_ROOMS = 80;
const WIDEST_SHEET = 4e6;

/** `from` and `to` are fractions of the whole time. */
function readSchedule({ svg, vertices }) {
  const rooms = [...new Set([...vertices.values()].map(({ color }) => color))].sort((a, b) => a - b);
  const rowOf = new Map(rooms.map((room, row) => [room, row]));
  const [left, right] = [+svg.dataset.left, +svg.dataset.right];
  const fraction = (x) => (x - left) / (right - left);
  const bars = [...vertices.values()].map(({ element, id, batch, color, about }) => {
    const box = element.firstChild.nextSibling;
    const [x, width] = [+box.getAttribute("x"), +box.getAttribute("width")];
    const [tint, name] = [box.getAttribute("fill"), element.lastChild.textContent];
    return { id, batch, about, tint, name, row: rowOf.get(color), from: fraction(x), to: fraction(x + width) };
  });
  bars.sort((a, b) => a.row - b.row || a.from - b.from);
  return { rooms, bars };
}

export function scheduleView(figure) {
  const axis = shape("svg.time-axis", { height: AXIS, "aria-hidden": "true" });
  const rows = shape("svg.rooms");
  const sheet = h("div.sheet", rows);
  const viewport = h("div.viewport", { tabindex: 0, role: "group", "aria-label": "Schedule", onscroll: drawSoon }, sheet);
  const axes = JSON.parse(figure.svg.dataset.axes);
  let rooms, bars, state, frame;

  /** Show another coloring of the same intervals. */
  function use(other) {
    ({ rooms, bars } = readSchedule(other));
    rows.setAttribute("height", rooms.length * ROW);
    viewport.classList.toggle("tall", rooms.length > MOST_ROOMS);
    drawSoon();
  }

  const margin = () => LETTER * `Room ${rooms.at(-1)}`.length + 10;
  /** Where a fraction of the whole time now lies in the viewport. */
  function scale() {
    const [left, scrolled] = [margin(), viewport.scrollLeft];
    const length = sheet.offsetWidth - left - RIGHT;
    return (fraction) => left + fraction * length - scrolled;
  }

  function drawSoon() {
    cancelAnimationFrame(frame);
    frame = requestAnimationFrame(draw);
  }

  function draw() {
    const [x, left, width] = [scale(), margin(), viewport.clientWidth];
    if (width === 0) return;
    const marks = axisInSight(axes, x, left, width);
    const [firstRow, lastRow] = [viewport.scrollTop / ROW - 1, (viewport.scrollTop + viewport.clientHeight) / ROW];
    const inSight = bars.filter(
      ({ batch, row, from, to }) => batch <= state.batch && row >= firstRow && row <= lastRow && x(to) >= left && x(from) <= width,
    );
    const placed = inSight.map((bar) => ({ bar, start: Math.max(x(bar.from), left - 4), end: Math.min(x(bar.to), width + 4) }));
    for (const part of [axis, rows]) part.setAttribute("width", width);
    fill(axis, marks.labels);
    fill(
      rows,
      shape("path.stripes", { d: rooms.map((_, row) => (row % 2 ? "" : `M0 ${row * ROW}h${width}v${ROW}H0z`)).join("") }),
      shape("path.grid", { d: marks.places.map((place) => `M${place} 0V${rooms.length * ROW}`).join("") }),
      placed.length > MOST_ELEMENTS ? joined(placed, state) : placed.map((one) => single(one, state)),
      shape("rect.margin", { width: left - 2, height: "100%" }),
      rooms.map((room, row) => shape("text.room", { y: row * ROW + 14 }, `Room ${room}`)),
    );
  }

  function vertexAt({ clientX, clientY }) {
    const [x, box] = [scale(), rows.getBoundingClientRect()];
    const [place, row] = [clientX - box.left, Math.floor((clientY - box.top) / ROW)];
    const distance = (bar) => Math.max(x(bar.from) - place, place - x(bar.to), 0);
    const near = bars.filter((bar) => bar.row === row && bar.batch <= state.batch && distance(bar) < 4);
    return place < margin() ? null : (near.sort((a, b) => distance(a) - distance(b))[0]?.id ?? null);
  }

  function reveal(id) {
    const { from, row } = bars.find((bar) => bar.id === id);
    const place = scale()(from);
    viewport.scrollTop = row * ROW - viewport.clientHeight / 2;
    if (place < margin() || place > viewport.clientWidth - 40) viewport.scrollLeft += place - viewport.clientWidth / 2;
  }

  /** Until even the shortest bar has room for its name. */
  function mostZoom() {
    const needs = ({ from, to, name }) => (to - from > 2e-6 ? (LETTER * name.length + 12) / (to - from) : 0);
    const width = bars.reduce((most, bar) => Math.max(most, needs(bar)), 0) + margin() + RIGHT;
    return Math.max(4, Math.min(width, WIDEST_SHEET) / viewport.clientWidth);
  }

  use(figure);
  new ResizeObserver(drawSoon).observe(sheet);
  const show = (next) => {
    state = next;
    drawSoon();
  };
  return { element: h("div.schedule", axis, viewport), viewport, mostZoom, show, vertexAt, reveal, use };
}

const isDim = (bar, { chosen, lit }) => chosen !== null && !lit.has(bar.id);

function single({ bar, start, end }, state) {
  const [top, width] = [bar.row * ROW + (ROW - BAR) / 2, Math.max(end - start, 1)];
  const letters = Math.floor((width - 4) / LETTER);
  const name = bar.name.length <= letters ? bar.name : letters > 3 && `${bar.name.slice(0, letters - 1)}…`;
  const kinds = [bar.batch === state.batch && "new", isDim(bar, state) && "dim", state.lit.has(bar.id) && "lit", width < 6 && "thin"];
  return shape(
    ["g.vertex", ...kinds.filter(Boolean)].join("."),
    { "data-vertex": bar.id },
    shape("title", bar.about),
    shape("rect", { x: start, y: top, width, height: BAR, rx: Math.min(3, width / 4), fill: bar.tint }),
    name && shape("text", { x: start + width / 2, y: top + 12 }, name),
  );
}

/** `placed` is in order within each row, so a bar that adds no pixel to the one before is left out. */
function joined(placed, state) {
  const outlines = new Map();
  let last = {};
  for (const { bar, start, end } of placed) {
    if (bar.row === last.row && end < last.end + 1 && !state.lit.has(bar.id)) continue;
    last = { row: bar.row, end };
    const look = `${bar.tint} ${isDim(bar, state) ? "path.dim" : "path"}`;
    const width = Math.max(end - start - 0.5, 1).toFixed(1);
    const outline = `M${start.toFixed(1)} ${bar.row * ROW + (ROW - BAR) / 2}h${width}v${BAR}h-${width}z`;
    outlines.set(look, (outlines.get(look) ?? "") + outline);
  }
  return [...outlines].map(([look, d]) => {
    const [tint, selector] = look.split(" ");
    return shape(selector, { d, fill: tint });
  });
}
