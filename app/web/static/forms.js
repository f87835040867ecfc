// Form controls for a player, made from its declaration.
import { post } from "./api.js";
import { fill, h } from "./dom.js";

export const BY_HAND = "by hand";
const REMOTE = "remote bot";
/** Parameters past this many are folded away. */
const PROMINENT = 5;

export function select(values, attributes = {}) {
  const options = values.map((value) => (Array.isArray(value) ? value : [value, value]));
  return h("select", attributes, options.map(([value, text]) => h("option", { value }, text)));
}

export const field = (name, control, help) => h("label", name, control, help && h("small", help));

/** `read()` gives the player as the API takes it, or null for moves by hand. */
export function playerPicker(title, entries, { chosen, sweeps = false, byHand = false }) {
  const names = [...(byHand ? [BY_HAND] : []), ...entries.map((entry) => entry.name), REMOTE];
  const choice = select(names, { "aria-label": title, onchange: update });
  const details = h("div.details");
  let read;

  function update() {
    const entry = entries.find(({ name }) => name === choice.value);
    if (entry) {
      const controls = Object.entries(entry.params.properties ?? {})
        .filter(([name]) => name !== "file")
        .map(([name, schema]) => parameter(name, schema, sweeps));
      const fields = controls.map((control) => control.element);
      fill(
        details,
        h("p", entry.summary, entry.bound && h("em.bound", entry.bound)),
        h("div.fields", fields.slice(0, PROMINENT)),
        fields.length > PROMINENT &&
          h("details", h("summary", "More parameters"), h("div.fields", fields.slice(PROMINENT))),
      );
      read = async () => {
        const given = controls.map((control) => [control.name, control.read()]);
        const params = Object.fromEntries(given.filter(([, value]) => value !== undefined));
        if (params.graph instanceof File) await upload(params);
        return { name: entry.name, params };
      };
    } else if (choice.value === REMOTE) {
      const url = h("input", { type: "url", required: true, placeholder: "http://127.0.0.1:9000" });
      const name = h("input", { maxlength: 100 });
      fill(details, h("div.fields", field("URL", url), field("Name", name, "Optional.")));
      read = async () => ({ url: url.value, name: name.value });
    } else {
      fill(details, h("p", "You color each batch yourself, by clicking."));
      read = async () => null;
    }
  }

  choice.value = names.includes(chosen) ? chosen : names[0];
  update();
  return { element: h("div.player", choice, details), read: () => read() };
}

/** Replace the chosen file by its id. The options that say how to read it go with the upload. */
async function upload(params) {
  const { paths } = await (await fetch("openapi.json")).json();
  const query = new URLSearchParams({ filename: params.graph.name });
  for (const { name } of paths["/v1/graphs"].post.parameters) {
    if (name in params) query.set(name, params[name]);
    delete params[name];
  }
  params.graph = (await post(`graphs?${query}`, params.graph)).id;
}

function parameter(name, schema, sweeps) {
  const kind = schema.anyOf?.find((option) => option.type !== "null") ?? schema;
  const choices = kind.enum ?? (kind.type === "boolean" ? [true, false] : null);
  const usual = String(schema.default ?? "");
  const numeric = kind.type === "integer" || kind.type === "number";
  let control;
  let help = schema.description;
  let convert = (text) => text;
  if (name === "graph") {
    control = h("input", { type: "file", required: true });
    convert = () => control.files[0];
    help = "A graph, interval or transcript file.";
  } else if (choices) {
    control = select([["", usual || "default"], ...choices.filter((c) => String(c) !== usual).map(String)]);
  } else if (kind.type === "array" || kind.type === "object") {
    control = h("textarea", { rows: 3, placeholder: "JSON", spellcheck: "false" });
    convert = (text) => {
      try {
        return JSON.parse(text);
      } catch (error) {
        throw new Error(`${name} is not JSON: ${error.message}`);
      }
    };
  } else {
    // The server converts and checks the text, and its message says what to change.
    control = h("input", { placeholder: usual, inputmode: numeric && !sweeps ? "decimal" : null });
    if (numeric && sweeps) convert = (text) => (/[,\s]/.test(text) ? text.split(/[,\s]+/).filter(Boolean) : text);
  }
  const read = () => (control.value.trim() === "" ? undefined : convert(control.value.trim()));
  return { name, read, element: field(name, control, help) };
}
