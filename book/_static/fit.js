// Fits equations and tables to the width of the page, so that a phone or a printer cuts nothing off.
(() => {
  const NARROW = 600;
  const overflows = (box) => box.scrollWidth > box.clientWidth + 1;

  // The parts of a formula between its \qquad and \quad signs, outside any braces or environment.
  function sideBySide(tex) {
    const parts = [""];
    let depth = 0;
    for (const [token] of tex.matchAll(/\\[a-zA-Z]+|\\.|[^]/g)) {
      if (["{", "\\begin", "\\left"].includes(token)) depth++;
      if (["}", "\\end", "\\right"].includes(token)) depth--;
      if (depth === 0 && ["\\qquad", "\\quad"].includes(token)) parts.push("");
      else parts[parts.length - 1] += token;
    }
    return parts.filter((part) => part.trim());
  }

  // MathJax 3 breaks no lines. Formulas set side by side become pieces that the browser can wrap.
  function breakUp(box) {
    const text = [...box.childNodes].find((node) => node.data?.includes("\\["));
    const whole = text?.data.trim().replace(/^\\\[|\\\]$/g, "").trim();
    const tex = whole?.replace(/^\\begin\{split\}([^]*)\\end\{split\}$/, "$1");
    const outside = tex?.replace(/\\begin\{(\w+)\}[^]*?\\end\{\1\}/g, "");
    if (!tex || /\\\\|&/.test(outside)) return;
    text.data = sideBySide(tex).map((part) => `\\[${part}\\]`).join("");
  }

  // The share of a formula's width for which its paragraph has room.
  function room(formula) {
    let box = formula.parentElement;
    while (getComputedStyle(box).display.startsWith("inline")) box = box.parentElement;
    const { paddingLeft, paddingRight } = getComputedStyle(box);
    const width = box.clientWidth - parseFloat(paddingLeft) - parseFloat(paddingRight) - 4;
    return width / formula.firstElementChild.getBoundingClientRect().width;
  }

  // All are measured before any is changed, so that the browser lays the page out only once.
  function shrinkFormulas(formulas) {
    for (const formula of formulas) {
      formula.dataset.size ??= parseFloat(formula.style.fontSize) || 100;
      formula.style.fontSize = `${formula.dataset.size}%`;
    }
    formulas.map(room).forEach((share, at) => {
      const formula = formulas[at];
      if (share > 0 && share < 1) formula.style.fontSize = `${formula.dataset.size * share}%`;
    });
  }

  // A wide table first gets smaller type. If that is not enough, each row becomes a short list.
  function fitTables(tables) {
    const tooWide = (table) => overflows(table.parentElement);
    tables.forEach((table) => table.classList.remove("compact", "stacked"));
    const wide = tables.filter(tooWide);
    wide.forEach((table) => table.classList.add("compact"));
    wide.filter(tooWide).forEach(stack);
  }

  function stack(table) {
    const headings = [...(table.tHead?.rows[0].cells ?? [])];
    for (const row of table.querySelectorAll("tbody tr")) {
      let column = 0;
      for (const cell of row.cells) {
        if (headings[column] && !cell.querySelector(".column-name")) {
          const name = document.createElement("span");
          name.className = "column-name";
          name.append(...headings[column].cloneNode(true).childNodes);
          const value = document.createElement("span");
          value.append(...cell.childNodes);
          cell.append(name, value);
        }
        column += cell.colSpan;
      }
    }
    table.classList.replace("compact", "stacked");
  }

  function fit(root) {
    const formulas = [...root.querySelectorAll("mjx-container")];
    shrinkFormulas(formulas.filter((formula) => !formula.closest("td, th")));
    fitTables([...root.querySelectorAll("table")]);
  }

  // A browser may break a line after a formula, and so begin the next one with a full stop.
  function keepPunctuation(formula) {
    const text = formula.nextSibling;
    if (!/^[.,;:，。；：、）]/.test(text?.data ?? "")) return;
    text.splitText(1);
    const together = document.createElement("span");
    together.style.whiteSpace = "nowrap";
    formula.before(together);
    together.append(formula, text);
  }

  function start() {
    document.querySelectorAll("p > span.math").forEach(keepPunctuation);
    if (innerWidth < NARROW) document.querySelectorAll("div.math").forEach(breakUp);
    let width = innerWidth;
    addEventListener("resize", () => {
      if (width !== innerWidth) fit(document);
      width = innerWidth;
    });
    document.addEventListener("toggle", (event) => fit(event.target), true);
  }

  // This runs when the page has been read, and before the deferred MathJax starts.
  document.addEventListener("readystatechange", start, { once: true });
  window.fitted = new Promise((resolve) => addEventListener("load", resolve)).then(async () => {
    await window.MathJax?.startup?.promise;
    await document.fonts.ready;
    fit(document);
  });
})();
