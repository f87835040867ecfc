// Signing in and out.
import { forgetKey, setKey, storedKey } from "./api.js";
import { button, field } from "./controls.js";
import { fill, h, problem } from "./dom.js";

/** A key that is stored by now has just been refused. */
export function signInForm(then) {
  const refused = storedKey() !== null;
  forgetKey();
  const key = h("input", { type: "password", required: true, pattern: "\\s*[!-~]+\\s*", autocomplete: "current-password" });
  const onsubmit = (event) => {
    event.preventDefault();
    setKey(key.value.trim());
    then();
  };
  return h(
    "form.card.narrow",
    { onsubmit },
    h("h1", "This server needs a key"),
    refused && problem("That key was not accepted. It may be mistyped, or have been revoked."),
    field("API key", key, "This browser remembers it until you sign out."),
    h("button.primary", "Continue"),
  );
}

/** Say in the header whose key is in use. On a server with no keys, `me` has no name. */
export function showAccount(me) {
  const signOut = () => {
    forgetKey();
    // What was typed into the forms goes too.
    location.reload();
  };
  const who = me?.name && h("span", me.name, me.admin && " (admin)");
  fill(document.querySelector(".account"), who ? [who, button("Sign out", signOut, { class: "link" })] : null);
}
