// Picking a paragraph, with the pointer in the preview or from a list, and rewriting it.

import { onSubmit } from "./page.js";
import { button, complaints, make } from "./shared.js";

const PICKABLE = "[data-parrafo] { cursor: pointer; } [data-parrafo]:hover { background: #e6eef8; box-shadow: 0 0 0 4px #e6eef8; }";
const shortened = (text) => (text.length > 90 ? `${text.slice(0, 90)}…` : text);

// `editor` has withParagraphs(action), isDirty() and rewrite(address, fields).
export function enableRetouching(editor) {
  const [dialog, frame] = ["#retouch", "#resolucion"].map((id) => document.querySelector(id));
  const form = dialog.querySelector("form");
  const { numero: choice, antes: before, despues: after } = form.elements;
  const result = form.querySelector(".result");
  let paragraphs = [];
  let shown = "";
  let confirmed = false;

  const mayDiscard = () => after.value === before.value || confirm("¿Descartar lo que ha reescrito?");

  function show() {
    const { texto, fijos } = paragraphs.find((each) => each.numero === Number(choice.value));
    shown = choice.value;
    before.value = after.value = texto;
    const facts = fijos.map((text) => make("span", "badge quiet", shortened(text)));
    form.querySelector("#facts").replaceChildren(...(facts.length ? ["Esto viene del caso o de la norma, y debe quedar igual:", ...facts] : []));
    result.replaceChildren();
  }

  const open = (number, focused) =>
    editor.withParagraphs((found) => {
      paragraphs = found;
      choice.replaceChildren();
      for (const { apartado: label, texto, numero } of found) {
        if (choice.lastChild?.label !== label) choice.append(Object.assign(make("optgroup", ""), { label }));
        choice.lastChild.append(new Option(shortened(texto), numero));
      }
      choice.value = found.some((each) => each.numero === number) ? number : found[0].numero;
      show();
      form.querySelector("#unsaved").hidden = !editor.isDirty();
      dialog.showModal();
      focused.focus();
    });

  frame.addEventListener("load", () => {
    const page = frame.contentDocument;
    page.head.append(Object.assign(make("style", "", PICKABLE), { id: "pickable" }));
    page.addEventListener("click", (event) => {
      const block = event.target.closest("[data-parrafo]");
      // Selecting words to copy them also ends in a click.
      if (block && page.getSelection().isCollapsed) open(Number(block.dataset.parrafo), after);
    });
  });
  document.querySelector("#rewrite").addEventListener("click", () => {
    const blocks = [...frame.contentDocument.querySelectorAll("[data-parrafo]")];
    open(Number(blocks.find((block) => block.getBoundingClientRect().top >= 0)?.dataset.parrafo), choice);
  });
  choice.addEventListener("change", () => {
    if (mayDiscard()) show();
    else choice.value = shown;
  });
  // The key, and not the dialog's «cancel», which a browser skips when Esc is pressed twice.
  document.addEventListener("keydown", (event) => {
    if (event.key !== "Escape" || !dialog.open) return;
    event.preventDefault();
    if (mayDiscard()) dialog.close();
  });
  dialog.querySelector("[data-closes]").addEventListener("click", (event) => {
    if (!mayDiscard()) event.stopPropagation();
  });
  // What was listed, and the button to save all the same, were about the text as it was sent.
  form.addEventListener("input", ({ target }) => {
    if (target !== choice && result.querySelector("button")) result.replaceChildren();
  });

  function saveAnyway() {
    confirmed = true;
    form.requestSubmit();
    confirmed = false;
  }

  onSubmit(form, async () => {
    try {
      await editor.rewrite(form.action, { ...Object.fromEntries(new FormData(form)), ...(confirmed && { confirmado: "1" }) });
      dialog.close();
    } catch (error) {
      if (!error.isClash) throw error;
      result.replaceChildren(...complaints(error), make("p", "", button("", "Guardar de todos modos", saveAnyway)));
    }
  });
}
