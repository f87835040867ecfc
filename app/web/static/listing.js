// A list from the API, with filters and further pages.
import { get } from "./api.js";
import { action, field, select } from "./controls.js";
import { fill, h, problem } from "./dom.js";

/** Each filter has the name of a query parameter. */
export const choiceFilter = (name, title, choices) => ({ name, title, control: select([["", "any"], ...choices]) });
export const textFilter = (name, title) => ({ name, title, control: h("input", { placeholder: "any", autocapitalize: "off" }) });
export const dayFilter = (name, title) => ({ name, title, control: h("input", { type: "date" }) });

/** A day begins at the reader's own midnight, and not at the server's. */
function forServer(query) {
  const asked = new URLSearchParams(query);
  for (const name of ["since", "before"]) {
    const midnight = new Date(`${asked.get(name)}T00:00`);
    if (!Number.isNaN(+midnight)) asked.set(name, midnight.toISOString());
  }
  return asked;
}

/** `toTable(items)` shows all that have been loaded. */
export async function listing(route, { query, setQuery }, filters, toTable) {
  const results = h("div");
  const messages = h("div");
  const more = action("Show more", messages, () => load(shown));
  let shown;
  let latest;

  async function load({ items, cursor } = { items: [] }) {
    const asked = forServer(query);
    if (cursor) asked.set("cursor", cursor);
    const own = (latest = get(`${route}?${asked}`));
    const page = await own;
    if (latest !== own) return;
    shown = { items: [...items, ...page.items], cursor: page.next_cursor };
    more.hidden = !shown.cursor;
    const nothing = String(query) ? "Nothing fits these filters." : "Nothing here yet.";
    fill(results, shown.items.length > 0 ? toTable(shown.items) : h("p.quiet", nothing));
  }

  function refuse(error) {
    more.hidden = true;
    fill(results, problem(error.message));
  }

  const fields = filters.map(({ name, title, control }) => {
    control.value = query.get(name) ?? "";
    control.onchange = () => {
      if (control.value.trim()) query.set(name, control.value.trim());
      else query.delete(name);
      setQuery(query);
      load().catch(refuse);
    };
    return field(title, control);
  });
  await load().catch((error) => (error.status === 422 ? refuse(error) : Promise.reject(error)));
  const open = filters.some(({ name }) => query.has(name)) || matchMedia("(min-width: 761px)").matches;
  const folded = fields.length > 0 && h("details.filters", { open }, h("summary", "Filters"), h("div.fields", fields));
  return h("section.card", folded, results, messages, more);
}
