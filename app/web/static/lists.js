// Past games and tournaments.
import { get } from "./api.js";
import { attempt, badge, count, h, playerText, ratioText, row, table } from "./dom.js";
import { field, select } from "./forms.js";

/** A filtered, paged table. Each filter is [name, choices], or [name] for free text. */
async function listing(route, query, filters, headings, toRow) {
  const controls = filters.map(([name, choices]) => {
    const control = choices ? select([["", "any"], ...choices]) : h("input", { placeholder: "any" });
    control.value = query.get(name) ?? "";
    control.onchange = () => {
      if (control.value) query.set(name, control.value);
      else query.delete(name);
      location.hash = `#/${route}?${query}`;
    };
    return field(name[0].toUpperCase() + name.slice(1), control);
  });
  const list = table(headings, []);
  const messages = h("div");
  const more = h("button", { onclick: attempt(messages, load) }, "Show more");
  const asked = new URLSearchParams(query);

  async function load() {
    const page = await get(`${route}?${asked}`);
    list.querySelector("tbody").append(...page.items.map(toRow));
    asked.set("cursor", page.next_cursor);
    more.hidden = !page.next_cursor;
    return page.items.length;
  }

  const found = await load();
  return h("section.card", h("div.fields", controls), found ? list : h("p.quiet", "Nothing here yet."), messages, more);
}

export async function gamesPage({ query }) {
  const filters = [
    ["status", ["queued", "playing", "finished", "forfeited", "aborted"]],
    ["adversary", (await get("adversaries")).items.map((entry) => entry.name)],
    ["algorithm"],
    ["objective", ["colors", "sum"]],
  ];
  const toRow = ({ id, status, adversary, algorithm, result }) =>
    row(
      h("a", { href: `#/games/${id}` }, id.slice(0, 8)),
      badge(status),
      playerText(adversary, "hidden until the end"),
      playerText(algorithm, "posted moves"),
      result ? count(result.cost) : "–",
      ratioText(result?.optimum),
      ratioText(result?.ratio),
    );
  const headings = ["Game", "Status", "Adversary", "Algorithm", "Cost", "Optimum", "Ratio"];
  return [h("h1", "Games"), await listing("games", query, filters, headings, toRow)];
}

export async function tournamentsPage({ query }) {
  const toRow = ({ id, status, progress, algorithms }) =>
    row(
      h("a", { href: `#/tournaments/${id}` }, id.slice(0, 8)),
      badge(status),
      `${count(progress.done)} of ${count(progress.total)}`,
      algorithms.map((entrant) => entrant.label).join(", "),
    );
  const filters = [["status", ["playing", "finished", "cancelled", "aborted"]]];
  return [
    h("div.title", h("h1", "Tournaments"), h("a.button.primary", { href: "#/tournaments/new" }, "New tournament")),
    await listing("tournaments", query, filters, ["Tournament", "Status", "Games", "Algorithms"], toRow),
  ];
}
