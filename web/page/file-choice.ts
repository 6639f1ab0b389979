// A button that chooses a file, with the name of the chosen one. Unlike a plain input, it can also show a dropped file.
import { button, make } from "./elements.js";

export class FileChoice {
  readonly element = make("div", { className: "file" });
  #file: File | undefined;
  readonly #name = make("span");
  readonly #remove: HTMLButtonElement;

  /** `what` names the file for a screen reader. A change by the visitor is announced by the event `change`. */
  constructor(id: string, what: string) {
    const input = make("input", { type: "file", id: `${id}-file`, hidden: true });
    const choose = Object.assign(button("Choose a file", () => input.click()), { id, ariaLabel: `Choose a file for ${what}` });
    input.onchange = (event) => {
      event.stopPropagation();
      this.choose(input.files?.[0]);
      // This lets the visitor choose the same file again after editing it.
      input.value = "";
    };
    this.#remove = button("Remove", () => {
      this.choose(undefined);
      choose.focus();
    });
    this.#remove.ariaLabel = `Remove the file for ${what}`;
    this.element.append(input, choose, this.#name, this.#remove);
    this.value = undefined;
  }

  get value(): File | undefined {
    return this.#file;
  }

  set value(file: File | undefined) {
    [this.#file, this.#name.textContent, this.#remove.hidden] = [file, file?.name ?? "", !file];
  }

  choose(file: File | undefined): void {
    this.value = file;
    this.element.dispatchEvent(new Event("change", { bubbles: true }));
  }
}
