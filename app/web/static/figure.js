// Reads one panel of the server's figure of a game: its vertices, who meets whom, and its steps.
import { request } from "./api.js";

export async function loadFigure(gameId, panel) {
  const text = await (await request(`games/${gameId}/figure.svg?panel=${panel}`)).text();
  const svg = new DOMParser().parseFromString(text, "image/svg+xml").documentElement;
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
