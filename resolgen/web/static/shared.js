// Talking to the server, and making elements. Text always goes in as text, never as markup.

export class Refusal extends Error {
  constructor(messages) {
    super(messages.join(" "));
    this.messages = messages;
  }
}

export async function request(url, body) {
  let response;
  try {
    response = await fetch(url, { method: body ? "POST" : "GET", body, headers: { "X-Resolgen": "1" } });
  } catch {
    throw new Refusal(["No se puede hablar con resolgen. Compruebe que su ventana sigue abierta."]);
  }
  if (response.ok) return response;
  const answer = await response.json().catch(() => ({}));
  throw new Refusal(answer.errores ?? ["La petición no es válida, o el archivo es demasiado grande."]);
}

export async function ask(url, body) {
  return (await request(url, body)).json();
}

export function make(tag, className, text) {
  return Object.assign(document.createElement(tag), { className, textContent: text });
}

export function complaints(error) {
  return (error.messages ?? [String(error)]).map((message) => make("p", "finding error", message));
}
