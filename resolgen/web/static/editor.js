// One case: keeps the preview in step with the form, and saves, accepts and downloads.

import { showFindings, unreviewed } from "./findings.js";
import { enable, positions, read } from "./form.js";
import { enableImporting } from "./importing.js";
import { listenEverywhere, moveOn, notify, warn } from "./page.js";
import { enablePasting } from "./pasting.js";
import { enableTabs, showComparison, showPreview, view } from "./preview.js";
import { enableRetouching } from "./retouching.js";
import { ask, button, counted, formData, keep, make, Refusal, request } from "./shared.js";

const PAUSE_BEFORE_PREVIEW_MS = 40;

const form = document.querySelector("#case");
const root = form.querySelector("[data-kind]");
const [source, final, engine] = ["#source", "#final", "[name=motor]"].map((selector) => document.querySelector(selector));

const current = () => (source ? source.value : JSON.stringify(read(root)));
const withoutOrigins = (text) => (source ? text : text.replace(/"origin":(\d+|null),/g, ""));
let saved = withoutOrigins(current());
const isDirty = () => withoutOrigins(current()) !== saved;

const lock = document.querySelector("#lock");
const unlocked = () => (form.dataset.unlocked ? { desbloqueado: "1" } : {});
document.querySelector("#unlock")?.addEventListener("click", ({ target }) => {
  if (!confirm("La Sala aprobó este caso. Si cambia sus datos, quedará por rectificar. ¿Desbloquearlo?")) return;
  form.dataset.unlocked = "1";
  lock.disabled = false;
  target.remove();
  form.focus();
});

function body(extra = {}) {
  const fields = { revision: form.dataset.revision, [source ? "texto" : "valores"]: current(), vista: view, ...unlocked(), ...extra };
  return formData(final?.checked ? { ...fields, final: "1" } : fields);
}

// Requests go one at a time, so that none carries a revision that a save in flight is about to outdate.
let queue = Promise.resolve();
function inTurn(action) {
  const saveAnyway = button("", "Guardar de todos modos", () => saveAnd(undefined, { forzar: "1" }));
  queue = queue.then(action).catch((error) => warn(error, ...(error.isClash ? [saveAnyway] : [])));
}

let timer;
let isWaiting = false;
let refreshes = 0;
let amongOthers = null;

async function refresh() {
  const [ours, vista] = [++refreshes, view];
  const answer = await ask(form.dataset.preview, body({ vista }));
  if (answer.recargar && !isDirty() && !document.querySelector("dialog[open]")) return location.reload();
  if (answer.recargar) notify("Han cambiado otros datos del caso o de la carpeta. Al guardar se unirán a sus cambios.");
  form.dataset.revision = answer.revision ?? form.dataset.revision;
  showPreview(vista, answer);
  showOverridden(answer.propios ?? []);
  for (const each of document.querySelectorAll("[data-format], #choose")) {
    each.disabled = !answer.completo || ("annex" in each.dataset && !answer.con_anexo);
  }
  const asksOthers = form.dataset.amongOthers && answer.completo && !isDirty();
  if (!asksOthers || !amongOthers) showFindings(answer, actions);
  // What the other cases say of this one takes longer, and typing does not wait for it.
  amongOthers = asksOthers && ask(form.dataset.amongOthers).then((all) => ours === refreshes && showFindings(all, actions), warn);
}

function showOverridden(values) {
  const box = document.querySelector("#overridden");
  const rows = values.map(({ clave, texto, accion }) => {
    const apply = () => saveAnd(async () => notify((await ask(form.dataset.applyToAll, formData({ clave }))).resumen));
    return make("p", "finding aviso", texto, " ", button("", accion, apply));
  });
  // Drawing it again in the middle of a click would lose the click.
  if (box && box.textContent !== rows.map((row) => row.textContent).join("")) box.replaceChildren(...rows);
}

// However fast one types, at most one request waits behind the one in flight.
function refreshSoon() {
  if (isWaiting) return;
  isWaiting = true;
  inTurn(() => {
    isWaiting = false;
    return refresh();
  });
}

function showState() {
  document.querySelector("#state").textContent = isDirty() ? "Cambios sin guardar" : "Guardado";
}

function changed() {
  warn(null);
  showState();
  clearTimeout(timer);
  timer = setTimeout(refreshSoon, PAUSE_BEFORE_PREVIEW_MS);
}

async function save(options) {
  const [sent, settlePositions] = [withoutOrigins(current()), positions(form)];
  const answer = await ask(form.dataset.save, body(options));
  form.dataset.revision = answer.revision;
  settlePositions();
  saved = sent;
  warn(null);
  notify("");
  return answer;
}

// `next` acts on the saved file, before the page shows the result.
function saveAnd(next = () => {}, options = {}) {
  inTurn(async () => {
    const answer = await save(options);
    try {
      await next();
    } finally {
      if (answer.recargar && !isDirty()) location.reload();
      else await refresh().finally(showState);
    }
  });
}

const actions = {
  isDirty,
  accept(finding) {
    const [reviewer, reason] = ["#reviewer", "#reason"].map((id) => document.querySelector(id));
    reason.required = finding.con_motivo;
    if (!(reviewer.reportValidity() && reason.reportValidity())) return;
    const fields = { aviso: JSON.stringify([form.dataset.name, finding.huella]), por: reviewer.value, motivo: reason.value };
    saveAnd(() => ask(form.dataset.accept, formData(fields)).then(() => (reason.value = "")));
  },
  withParagraphs(action) {
    inTurn(async () => action((await ask(form.dataset.paragraphs, body())).parrafos));
  },
  // Its refusals belong in the dialog, where the lawyer's text still is.
  rewrite(address, fields) {
    return new Promise((resolve, reject) => {
      inTurn(() => save().then(showState).then(() => ask(address, body(fields))).then(resolve, reject).then(refresh));
    });
  },
  remove(record) {
    inTurn(() => ask(form.dataset[record.clave], formData({ valor: JSON.stringify(record.valor), ...unlocked() })).then(refresh));
  },
};

async function download({ dataset }) {
  if (final.checked && isDirty()) throw new Refusal(["El texto final sale solo de lo guardado. Pulse antes «Guardar»."]);
  await amongOthers;
  const pending = final.checked && unreviewed();
  if (pending && !confirm(`El caso tiene ${counted(pending, "aviso")} sin revisar. ¿Descargar de todos modos el texto final?`)) return;
  const options = { formato: dataset.format, motor: engine.value, ...("annex" in dataset && { anexo: "1" }) };
  await keep(await request(form.dataset.download, body(options)));
}

function whileBusy(control, action) {
  warn(null);
  control.ariaBusy = "true";
  inTurn(() => action().finally(() => (control.ariaBusy = "false")));
}

enable(form, changed);
enableTabs(refreshSoon);
if (final) enableRetouching(actions);
enablePasting(form, changed, warn);
form.addEventListener("submit", (event) => event.preventDefault());
document.querySelector("#save").addEventListener("click", () => saveAnd());
listenEverywhere("keydown", (event) => {
  if (!(event.ctrlKey || event.metaKey) || event.key.toLowerCase() !== "s") return;
  event.preventDefault();
  saveAnd();
});
addEventListener("beforeunload", (event) => isDirty() && event.preventDefault());
// The common values or the templates may have been changed in another window.
addEventListener("focus", refreshSoon);

function requireSaved() {
  if (isDirty()) warn(new Refusal(["El caso tiene cambios sin guardar. Pulse antes «Guardar»."]));
  return !isDirty();
}

if (final) enableImporting(({ resumen }) => moveOn({ resumen }), requireSaved);
for (const each of document.querySelectorAll("[data-opens]")) {
  each.addEventListener("click", (event) => {
    if (requireSaved()) return;
    event.stopPropagation();
    each.closest("details").open = false;
  });
}
for (const each of document.querySelectorAll("[data-pane]")) {
  each.addEventListener("click", () => {
    document.querySelector(".editor").dataset.shows = each.dataset.pane;
    document.getElementById(each.dataset.pane).focus();
  });
}
for (const each of document.querySelectorAll("[data-format]")) {
  each.addEventListener("click", () => whileBusy(each, () => download(each)));
}
final?.addEventListener("change", changed);
const [chooser, upload] = ["#choose", "#published"].map((id) => document.querySelector(id));
chooser?.addEventListener("click", () => upload.click());
upload?.addEventListener("change", () => {
  const [archivo] = upload.files;
  upload.value = "";
  if (archivo) whileBusy(document.body, async () => showComparison(await ask(form.dataset.compare, body({ archivo }))));
});

showState();
refreshSoon();
