// Lets the user give modules names of their own.
/* global make, namesOf, pathOf, run */
/* exported renamable */

/** The names are kept for as long as the tab is open, if the browser allows that. */
const NAMES_KEY = `infomap ${run.title} ${run.codelength}`;

/** @returns {Map<number, string>} */
function storedNames() {
  try {
    return new Map(JSON.parse(sessionStorage.getItem(NAMES_KEY) ?? "[]"));
  } catch {
    return new Map();
  }
}

const givenNames = storedNames();

/** An empty name gives the module its own back. @param {number} module @param {string} name */
function rename(module, name) {
  if (name === "") givenNames.delete(module);
  else givenNames.set(module, name);
  try {
    sessionStorage.setItem(NAMES_KEY, JSON.stringify([...givenNames]));
  } catch {
    // The names then last until the page is left.
  }
}

/** Puts a button beside a module's entry, which turns it into a field for its name. @param {Element} entry @param {number} module @param {() => void} done */
function renamable(entry, module, done) {
  const about = `Rename module ${pathOf(module)}`;
  const button = make("button", { class: "rename", type: "button", title: about, "aria-label": about }, "Rename");
  const line = make("div", { class: "renamable" }, entry, button);
  button.addEventListener("click", () => {
    const field = /** @type {HTMLInputElement} */ (make("input", { "aria-label": about, value: givenNames.get(module) ?? "", placeholder: namesOf(module).join(" · ") }));
    field.addEventListener("blur", () => {
      rename(module, field.value.trim());
      done();
    }, { once: true });
    field.addEventListener("keydown", (event) => {
      if (event.key === "Escape") field.value = givenNames.get(module) ?? "";
      if (!event.isComposing && ["Enter", "Escape"].includes(event.key)) field.blur();
      event.stopPropagation();
    });
    line.replaceChildren(field);
    field.focus();
  });
  return line;
}
