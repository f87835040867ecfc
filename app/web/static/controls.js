// Buttons, fields and keys.
import { fill, h, problem } from "./dom.js";

export const button = (text, onclick, attributes = {}) => h("button", { type: "button", onclick, ...attributes }, text);
export const field = (name, control, help) => h("label", name, control, help && h("small", help));

/** Each value is a string, or [value, text]. */
export function select(values, attributes = {}) {
  const options = values.map((value) => (Array.isArray(value) ? value : [value, value]));
  return h("select", attributes, options.map(([value, text]) => h("option", { value }, text)));
}

/** An event handler that disables its control while it works, and shows what goes wrong. */
export function attempt(messages, work) {
  return async (event) => {
    event.preventDefault();
    const control = event.submitter ?? event.currentTarget;
    const hadFocus = document.activeElement === control;
    control.disabled = true;
    fill(messages);
    try {
      await work(event);
    } catch (error) {
      fill(messages, problem(error.message)).scrollIntoView({ block: "nearest" });
    } finally {
      control.disabled = false;
      if (hadFocus && document.activeElement === document.body) control.focus({ preventScroll: true });
    }
  };
}

/** A button that does `work`, with its errors in `messages`. */
export const action = (text, messages, work) => button(text, attempt(messages, work));

export function copyButton(title, textToCopy) {
  const control = button(title, async () => {
    control.textContent = (await copy(textToCopy())) ? "Copied" : "Could not copy";
    control.focus();
    setTimeout(() => (control.textContent = title), 1500);
  });
  control.ariaLive = "polite";
  return control;
}

async function copy(text) {
  if (navigator.clipboard) return navigator.clipboard.writeText(text).then(() => true, () => false);
  // A page on plain HTTP has no clipboard, but may still copy what is selected.
  const source = document.body.appendChild(h("textarea.unseen", { readonly: true }, text));
  source.select();
  const copied = document.execCommand("copy");
  source.remove();
  return copied;
}

/** Listen for keys while the page is shown, except in a control that uses them itself. */
export function onKey(signal, handle) {
  const listener = (event) => {
    if (event.target.matches("input, select, textarea") || event.altKey || event.ctrlKey || event.metaKey) return;
    if (handle(event.key, event.target)) event.preventDefault();
  };
  document.addEventListener("keydown", listener, { signal });
}
