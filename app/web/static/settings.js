// The fields of a request other than its players. Each is { name, element, read }.
import { field, select } from "./controls.js";
import { h } from "./dom.js";

function setting(name, title, control, convert, help) {
  return { name, element: field(title, control, help), read: () => (control.value.trim() ? convert(control.value) : undefined) };
}

export const text = (name, title, attributes) => setting(name, title, h("input", attributes), (value) => value.trim());

export const paragraphs = (name, title, help) => setting(name, title, h("textarea", { rows: 4 }), String, help);

export const number = (name, title, attributes, help) =>
  setting(name, title, h("input", { type: "number", min: 0, ...attributes }), Number, help);

/** The reader gives a local time, and the server gets it with its zone. */
export const moment = (name, title, help) =>
  setting(name, title, h("input", { type: "datetime-local" }), (value) => new Date(value).toISOString(), help);

export function flag(name, title) {
  const box = h("input", { type: "checkbox" });
  return { name, element: h("label.check", box, title), read: () => box.checked };
}

const OBJECTIVES = [["", "the adversary's own"], ["colors", "largest color"], ["sum", "sum of colors"]];

export const objective = () => setting("objective", "Objective", select(OBJECTIVES), String);
export const seed = () => number("seed", "Seed", { placeholder: "random" });
export const moveSeconds = (placeholder, help) => number("move_seconds", "Seconds a move", { placeholder, step: "any" }, help);
export const hideK = () => flag("hide_k", "Hide the number of batches");

/** `read()` leaves out the fields that are empty. */
export function settings(...all) {
  return {
    element: h("div.fields.wide", all.map(({ element }) => element)),
    read: () => Object.fromEntries(all.map(({ name, read }) => [name, read()])),
  };
}
