// Buttons that wait for the server, and what a screen reader is told.

export const byId = (id) => document.getElementById(id);

export function element(tag, className, text = "") {
  return Object.assign(document.createElement(tag), { className, textContent: text });
}

let speaking;

// A later announcement replaces one that is still waiting.
export function announce(text, delayMs = 50) {
  clearTimeout(speaking);
  byId("spoken").textContent = "";
  speaking = setTimeout(() => (byId("spoken").textContent = text), delayMs);
}

// One run at a time. `disabled` would take the keyboard's focus away, so the button only says that it is.
export async function busy(button, notice, failure, action) {
  if (button.hasAttribute("aria-disabled")) return;
  button.setAttribute("aria-disabled", "true");
  notice.textContent = "";
  try {
    await action();
  } catch (error) {
    notice.textContent = `${failure}: ${error.message}`;
  } finally {
    button.removeAttribute("aria-disabled");
  }
}

// A region that scrolls sideways must be reachable by keyboard.
export function focusableIfWide(root) {
  for (const box of root.querySelectorAll(".formula, div.math, .prompt > div, .problem > p")) {
    if (box.scrollWidth > box.clientWidth + 1) box.tabIndex = 0;
  }
}
