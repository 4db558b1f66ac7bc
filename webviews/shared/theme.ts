import { useEffect, useState } from "preact/hooks";
import { DARK_COLOURS, LIGHT_COLOURS, type Palette } from "../../core/plots";

/** For what is painted on a canvas, where CSS does not reach. */
export interface Theme {
  palette: Palette;
  font: string;
}

function currentTheme(): Theme {
  const { classList } = document.body;
  const light = classList.contains("vscode-light") || classList.contains("vscode-high-contrast-light");
  const style = getComputedStyle(document.body);
  return {
    palette: { ...(light ? LIGHT_COLOURS : DARK_COLOURS), ink: style.color },
    font: style.fontFamily,
  };
}

export function useTheme(): Theme {
  const [theme, setTheme] = useState(currentTheme);
  useEffect(() => {
    const observer = new MutationObserver(() => setTheme(currentTheme()));
    observer.observe(document.body, { attributes: true });
    observer.observe(document.documentElement, { attributeFilter: ["style"] });
    return () => observer.disconnect();
  }, []);
  return theme;
}
