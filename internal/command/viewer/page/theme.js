// The button that chooses between light and dark, where the system's choice is not wanted.

import { byId } from "./dom.js";

const themes = ["auto", "light", "dark"];

export function startTheme() {
  const control = byId("theme");
  let theme = "auto";
  const apply = () => {
    document.documentElement.dataset["theme"] = theme;
    control.textContent = `Theme: ${theme}`;
  };
  try {
    theme = localStorage.getItem("theme") ?? theme;
  } catch {
    // A browser that forbids storage starts with the system's theme.
  }
  apply();
  control.addEventListener("click", () => {
    theme = themes[(themes.indexOf(theme) + 1) % themes.length] ?? "auto";
    apply();
    try {
      localStorage.setItem("theme", theme);
    } catch {
      // The choice then lasts as long as the page.
    }
  });
}
