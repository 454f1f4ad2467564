import { ask, complaints, make } from "./shared.js";

const fold = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();

document.querySelector("#filter")?.addEventListener("input", (event) => {
  const words = fold(event.target.value).split(/\s+/);
  const rows = [...document.querySelectorAll("#cases tbody tr")];
  for (const row of rows) {
    const searchable = fold([...row.cells].map((cell) => (cell.querySelector("summary") ?? cell).textContent).join(" "));
    row.hidden = !words.every((word) => searchable.includes(word));
  }
  document.querySelector("#shown").value = `${rows.filter((row) => !row.hidden).length} de ${rows.length}`;
});

for (const button of document.querySelectorAll("[data-opens]")) {
  button.addEventListener("click", () => document.getElementById(button.dataset.opens).showModal());
}
for (const button of document.querySelectorAll("[data-closes]")) {
  button.addEventListener("click", () => button.closest("dialog").close());
}

function onSubmit(id, handle) {
  const form = document.querySelector(`#${id} form`);
  const [result, button] = [form.querySelector(".result"), form.querySelector(".primary")];
  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    result.replaceChildren();
    button.disabled = true;
    try {
      await handle(await ask(form.action, new FormData(form)), result, form);
    } catch (error) {
      result.replaceChildren(...complaints(error));
    }
    button.disabled = false;
  });
}

onSubmit("new", (answer) => location.assign(answer.direccion));

onSubmit("import", (answer, result, form) => {
  const findings = answer.hallazgos.map((finding) => make("p", `finding ${finding.nivel}`, finding.mensaje));
  result.replaceChildren(make("p", "", answer.resumen), ...findings);
  form.closest("dialog").addEventListener("close", () => location.reload());
});

onSubmit("season", async (state, result, form) => {
  const bar = form.querySelector("progress");
  bar.hidden = false;
  while (!state.terminado) {
    Object.assign(bar, { max: state.total || 1, value: state.hechos });
    result.textContent = state.total ? `Generando: ${state.hechos} de ${state.total}` : "Revisando los casos…";
    await new Promise((resolve) => setTimeout(resolve, 300));
    state = await ask(form.action);
  }
  bar.hidden = true;
  result.replaceChildren(make("p", "", state.resumen), ...state.fallos.map((text) => make("p", "finding error", text)));
  if (state.hay_zip) {
    const link = Object.assign(make("a", "button primary", "Descargar el ZIP"), { href: form.dataset.zip });
    result.append(link);
    link.focus();
  }
});

document.body.classList.remove("loading");
