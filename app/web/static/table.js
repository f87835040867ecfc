// Tables that fit a phone: there, the minor columns become a second line of their row.
import { h } from "./dom.js";

/** `cell(item)` gives the content. The one main column takes the width that is left. */
export const column = (title, cell) => ({ title, cell, kind: "major" });
export const mainColumn = (title, cell) => ({ title, cell, kind: "main" });
export const minorColumn = (title, cell) => ({ title, cell, kind: "minor" });

/** Columns that are false are left out. `rowClass(item)` may mark a row. */
export function table(columns, items, rowClass = () => null) {
  const shown = columns.filter(Boolean);
  const head = h("tr", shown.map(({ title, kind }) => h(`th.${kind}`, { scope: "col" }, title)));
  const row = (item) =>
    h("tr", { class: rowClass(item) }, shown.map(({ title, cell, kind }) => h(`td.${kind}`, { "data-title": title }, cell(item))));
  return h("table.folding", h("thead", head), h("tbody", items.map(row)));
}
