// The resolution and its calculation beside the form, and a comparison over them.

const frames = [...document.querySelectorAll(".side iframe")];
const tabs = document.querySelectorAll("[data-view]");

export let view = "resolucion";

function fill(frame, html) {
  const [page, fresh] = [frame.contentDocument, new DOMParser().parseFromString(html, "text/html")];
  if (!page?.querySelector("h1")) {
    frame.srcdoc = html;
    return;
  }
  // Swapping the contents keeps the reader's place, which loading the page again would lose.
  const styles = (each) => [...each.head.querySelectorAll("style:not([id])")];
  styles(fresh).forEach(({ textContent }, index) => {
    if (styles(page)[index].textContent !== textContent) styles(page)[index].textContent = textContent;
  });
  page.documentElement.style.cssText = fresh.documentElement.style.cssText;
  const before = new Set([...page.body.children].map((block) => block.textContent));
  const [olds, news] = [[...page.body.children], [...fresh.body.children]];
  if (olds.length !== news.length) page.body.replaceChildren(...news);
  else for (const [index, old] of olds.entries()) if (!old.isEqualNode(news[index])) old.replaceWith(news[index]);
  const changed = [...page.body.children].filter((block) => !before.has(block.textContent));
  const top = page.defaultView.scrollY;
  const inSight = (block) => block.offsetTop > top && block.offsetTop < top + frame.clientHeight - 60;
  if (changed.length && !changed.some(inSight)) page.defaultView.scrollTo(0, changed[0].offsetTop - 80);
  for (const block of changed) block.animate({ background: ["#fff2bf", "transparent"] }, 1500);
}

export function showPreview(shown, { documento, con_huecos, con_rectificacion, estado }) {
  for (const frame of frames) {
    frame.hidden = frame.id !== shown || !documento;
    if (!frame.hidden) fill(frame, documento);
  }
  const visible = {
    "#no-preview": !documento,
    "#hint": con_huecos,
    "#rewrite": shown === "resolucion" && documento && !con_huecos && estado !== "Aprobado",
    "[data-view=rectificacion]": con_rectificacion || shown === "rectificacion",
  };
  for (const [selector, isVisible] of Object.entries(visible)) document.querySelector(selector)?.toggleAttribute("hidden", !isVisible);
}

export function showComparison(answer) {
  const dialog = document.querySelector("#comparison");
  const [frame, next] = ["iframe", "#next-difference"].map((selector) => dialog.querySelector(selector));
  let position = 0;
  const goOn = () => {
    const rows = frame.contentDocument.querySelectorAll("tr:has(mark.distinta)");
    next.hidden = rows.length < 2;
    rows[position++ % rows.length]?.querySelector("mark.distinta").scrollIntoView({ block: "center" });
  };
  [frame.onload, next.onclick] = [goOn, goOn];
  dialog.querySelector("p").textContent = answer.veredicto;
  dialog.showModal();
  frame.srcdoc = answer.pagina;
}

// Only the document on screen is composed, so another tab needs another request.
export function enableTabs(onChange) {
  for (const tab of tabs) {
    tab.addEventListener("click", () => {
      view = tab.dataset.view;
      for (const each of tabs) each.ariaPressed = each === tab;
      onChange();
    });
  }
}
