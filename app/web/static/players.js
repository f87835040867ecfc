// Choosing players in a form.
import { button, field, select } from "./controls.js";
import { card, fill, h, problem } from "./dom.js";
import { parameterFields } from "./parameters.js";
import { readingOptionNames, uploadField } from "./upload.js";

export const BY_HAND = "by hand";
export const REMOTE = "remote bot";

/** No request can name a file on the server, so a player that takes nothing else is of no use. */
const needsFile = (entry) => Object.keys(entry.params.properties ?? {}).join() === "file";

/**
 * `entries` is a catalog, and `others` may add BY_HAND and REMOTE to it.
 * `read()` gives the player as the API takes it, or null for moves by hand.
 */
export function playerPicker(title, entries, { chosen, sweeps = false, others = [REMOTE] }) {
  const installed = entries.filter((entry) => !needsFile(entry)).map((entry) => entry.name);
  const names = [...others.filter((name) => name === BY_HAND), ...installed, ...others.filter((name) => name === REMOTE)];
  const choice = select(names, { "aria-label": title, onchange: () => choose(choice.value) });
  const details = h("div");
  let form;

  async function formFor(name) {
    if (name === BY_HAND) return { content: h("p", "You color each batch yourself."), read: () => null };
    if (name === REMOTE) return remoteForm();
    return installedForm(entries.find((entry) => entry.name === name), sweeps);
  }

  async function choose(name) {
    choice.value = name;
    const own = (form = formFor(name));
    const { content } = await own.catch((error) => ({ content: problem(error.message) }));
    if (form === own) fill(details, content);
  }

  choose(names.includes(chosen) ? chosen : names[0]);
  return {
    element: h("div.player", choice, details),
    choose,
    read: async () => (await form).read(),
    /** The answer to its upload, if the player has one. */
    upload: async () => (await form).upload?.(),
  };
}

function remoteForm() {
  const url = h("input", { type: "url", required: true, placeholder: "http://127.0.0.1:9000" });
  const name = h("input", { maxlength: 100 });
  return {
    content: h("div.fields", field("URL", url), field("Name", name, "Optional.")),
    read: () => ({ url: url.value, name: name.value }),
  };
}

async function installedForm({ name, summary, bound, params }, sweeps) {
  const schemas = Object.entries(params.properties ?? {}).filter(([key]) => key !== "file");
  const about = h("p", summary, bound && h("em.bound", bound));
  if (name !== "replay") {
    const fields = parameterFields(schemas, sweeps);
    return { content: [about, h("div.fields", fields.elements)], read: () => ({ name, params: fields.read() }) };
  }
  const forReading = await readingOptionNames();
  const file = uploadField(schemas.filter(([key]) => forReading.includes(key)));
  const fields = parameterFields(schemas.filter(([key]) => key !== "graph" && !forReading.includes(key)), sweeps);
  return {
    content: [about, file.element, h("div.fields", fields.elements)],
    read: async () => ({ name, params: { ...fields.read(), graph: (await file.upload()).id } }),
    upload: file.upload,
  };
}

/** A card with any number of players. `first` names those that it starts with. */
export function lineUp(title, singular, entries, { first, others, help }) {
  const pickers = new Set();
  const list = h("div");
  const add = (chosen) => {
    const picker = playerPicker(singular, entries, { chosen, sweeps: true, others });
    const remove = () => {
      pickers.delete(picker);
      entry.remove();
      more.focus();
    };
    const entry = h("div.entry", picker.element, button("Remove", remove, { class: "link" }));
    pickers.add(picker);
    return list.appendChild(entry);
  };
  const article = /^[AEIOU]/.test(singular) ? "an" : "a";
  const more = button(`Add ${article} ${singular.toLowerCase()}`, () => add(first[0]).querySelector("select").focus());
  first.forEach(add);
  return {
    element: card(title, help && h("p.quiet", help), list, more),
    read: () => Promise.all([...pickers].map((picker) => picker.read())),
  };
}
