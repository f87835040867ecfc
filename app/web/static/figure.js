// Reads one panel of the server's figure of a game: its vertices, who meets whom, and its steps.
import { request } from "./api.js";
import { shape } from "./dom.js";

export const parseSvg = (text) => new DOMParser().parseFromString(text, "image/svg+xml").documentElement;
export const tint = (palette, color) => (color ? palette[(color - 1) % palette.length] : "#ffffff");

export async function loadFigure(gameId, panel) {
  const svg = parseSvg(await (await request(`games/${gameId}/figure.svg?panel=${panel}`)).text());
  const { steps, note, palette, kind, clashing } = svg.dataset;
  const vertices = new Map([...svg.querySelectorAll(".vertex")].map(readVertex).map((vertex) => [vertex.id, vertex]));
  const edges = [...svg.querySelectorAll(".edge")].map((element) => ({
    element,
    ends: element.dataset.edge.split(" ").map(Number),
    batch: +element.dataset.batch,
  }));
  return {
    svg,
    note,
    vertices,
    edges,
    isSchedule: kind === "schedule",
    /** How many vertices of a forfeit share their color with a neighbor. */
    clashing: +(clashing ?? 0),
    palette: palette.split(" "),
    steps: JSON.parse(steps).map(([batch, size, cost]) => ({ batch, size, cost })),
    /** Those that are drawn, and had come by this batch. */
    neighbors: (id, batch) => neighborsOf(vertices.get(id), vertices, edges).filter((other) => other.batch <= batch),
  };
}

/** Show a vertex in this color, or with 0 in none. */
export function paint({ vertices, palette }, id, color) {
  const { element } = vertices.get(id);
  element.querySelector("circle, rect").setAttribute("fill", tint(palette, color));
  element.querySelector("text").textContent = color || "";
  element.querySelector("title").textContent = `Vertex ${id}, ${color ? `color ${color}` : "no color"}`;
}

/** Write beside each vertex its own number, by which messages name it. */
export function numberVertices({ vertices }) {
  for (const { id, element } of vertices.values()) {
    const { cx, cy, x, y } = element.querySelector("circle, rect");
    const corner = cx ? { x: cx.baseVal.value + 6, y: cy.baseVal.value - 12 } : { x: x.baseVal.value + 1, y: y.baseVal.value - 1.5 };
    element.append(shape("text.number", corner, id));
  }
}

/** Mark in red these edges and their ends, and nothing else. */
export function markFaults({ vertices, edges }, pairs) {
  const [named, ends] = [new Set(pairs.map(String)), new Set(pairs.flat())];
  for (const edge of edges) edge.element.classList.toggle("fault", named.has(String(edge.ends)));
  for (const { id, element } of vertices.values()) element.classList.toggle("fault", ends.has(id));
}

function readVertex(element) {
  const number = (name) => Number(element.getAttribute(name));
  return {
    element,
    id: number("data-vertex"),
    batch: number("data-batch"),
    color: number("data-color"),
    about: element.firstChild.textContent,
    cells: element.getAttribute("data-cells")?.split(" ").map(Number),
  };
}

/** Intervals have no edges drawn. Two of them meet if their ranges of cells do. */
function neighborsOf({ id, cells }, vertices, edges) {
  if (!cells) return edges.filter(({ ends }) => ends.includes(id)).map(({ ends: [u, v] }) => vertices.get(u === id ? v : u));
  return [...vertices.values()].filter((other) => other.id !== id && other.cells[0] <= cells[1] && cells[0] <= other.cells[1]);
}
