// Form controls for a player's parameters, made from their JSON schemas.
import { field, select } from "./controls.js";
import { h } from "./dom.js";

/** `schemas` has [name, schema] pairs. With `sweeps`, a number's field takes several. */
export function parameterFields(schemas, sweeps = false) {
  const all = schemas.map(([name, schema]) => parameter(name, schema, sweeps));
  return {
    elements: all.map(({ element }) => element),
    /** Those that were given. */
    read: () => Object.fromEntries(all.filter(({ text }) => text() !== "").map(({ name, value }) => [name, value()])),
    write: (values) => all.forEach(({ name, control }) => (control.value = [values[name] ?? ""].flat().join("\n"))),
  };
}

function parameter(name, schema, sweeps) {
  const kind = schema.anyOf?.find((option) => option.type !== "null") ?? schema;
  const choices = kind.enum ?? (kind.type === "boolean" ? [true, false] : null);
  const usual = String(schema.default ?? "");
  const numeric = kind.type === "integer" || kind.type === "number";
  let control;
  let convert = (text) => text;
  if (choices) {
    control = select([["", usual || "default"], ...choices.map(String).filter((choice) => choice !== usual)]);
  } else if (name === "where") {
    control = h("textarea", { rows: 2, placeholder: "status!=Cancelled", spellcheck: "false" });
    convert = (text) => text.split(/\s*\n\s*/);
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
    const onlyDigits = numeric && !sweeps && !schema.anyOf?.some((option) => option.type === "string");
    control = h("input", { placeholder: usual, inputmode: onlyDigits && "decimal", autocapitalize: "off" });
    if (numeric && sweeps) convert = (text) => (/[,\s]/.test(text) ? text.split(/[,\s]+/).filter(Boolean) : text);
  }
  const text = () => control.value.trim();
  return { name, control, text, value: () => convert(text()), element: field(name, control, schema.description) };
}
