// What every page does alike: dialogs, forms that post and move on, notices, and choices that are remembered.

import { ask, complaints, make } from "./shared.js";

const [noticeBox, alertBox] = ["#notice", "#alert"].map((id) => document.querySelector(id));

// A browser may be set to store nothing, and then only the remembering is lost.
export function stored(storage, key, value) {
  try {
    if (value !== undefined) window[storage].setItem(key, value);
    return window[storage].getItem(key);
  } catch {
    return null;
  }
}

// A key or a file that goes to a preview would otherwise never reach the page.
export function listenEverywhere(type, listener) {
  addEventListener(type, listener);
  for (const frame of document.querySelectorAll(".side iframe")) {
    frame.addEventListener("load", () => frame.contentWindow.addEventListener(type, listener));
  }
}

export function notify(text) {
  noticeBox.replaceChildren(...(text ? [make("p", "finding ok", text)] : []));
}

export function warn(error, ...buttons) {
  alertBox.replaceChildren(...(error ? complaints(error) : []));
  alertBox.lastElementChild?.append(...buttons);
}

// Goes where the server's answer says, or loads this page again, and shows its summary there.
export function moveOn(answer) {
  stored("sessionStorage", "notice", answer.resumen ?? "");
  if (answer.direccion) location.assign(answer.direccion);
  else location.reload();
}

export function onSubmit(form, action) {
  const result = form.querySelector(".result");
  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    if (form.ariaBusy === "true") return;
    result?.replaceChildren();
    form.ariaBusy = "true";
    try {
      await action(result);
    } catch (error) {
      if (result) result.replaceChildren(...complaints(error));
      else warn(error);
    }
    form.ariaBusy = "false";
  });
}

for (const form of document.querySelectorAll("form[data-posts]")) {
  onSubmit(form, async (result) => {
    const { confirms, waits } = form.dataset;
    if (confirms && !confirm(confirms)) return;
    if (waits) result.textContent = waits;
    moveOn(await ask(form.action, new FormData(form)));
  });
}

document.addEventListener("click", ({ target }) => {
  const { opens, closes, postsTo } = target.closest("button")?.dataset ?? {};
  for (const menu of document.querySelectorAll(".menu[open]")) {
    if (menu.contains(target) && !target.closest("button, a")) continue;
    if (menu.contains(target)) menu.querySelector("summary").focus();
    menu.open = false;
  }
  if (opens) document.getElementById(opens).showModal();
  if (closes !== undefined) target.closest("dialog").close();
  if (postsTo) {
    const result = target.closest("form").querySelector(".result");
    ask(postsTo, new FormData()).then(moveOn, (error) => result.replaceChildren(...complaints(error)));
  }
});

for (const menu of document.querySelectorAll(".menu")) {
  menu.addEventListener("focusout", ({ relatedTarget }) => {
    if (relatedTarget && !menu.contains(relatedTarget)) menu.open = false;
  });
  menu.addEventListener("keydown", (event) => {
    if (event.key !== "Escape") return;
    menu.open = false;
    menu.querySelector("summary").focus();
  });
}

for (const control of document.querySelectorAll("[data-remembered]")) {
  control.value = stored("localStorage", control.dataset.remembered) || control.value;
  control.addEventListener("change", () => stored("localStorage", control.dataset.remembered, control.value));
}

const back = document.querySelector("#back");
if (back) back.search = [back.search, stored("sessionStorage", "filter")].filter(Boolean).join("&");
// A page that the browser kept may hold what was discarded on leaving it.
addEventListener("pageshow", (event) => event.persisted && location.reload());
notify(stored("sessionStorage", "notice"));
stored("sessionStorage", "notice", "");
// The script that imports this one runs to its end before anything can be typed.
document.body.classList.remove("loading");
