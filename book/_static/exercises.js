// Marks the exercises, and remembers which are done. Python has written every answer and every
// sentence into the page (see web_cells.py), so this script only reads and compares numbers.
(() => {
  const PREFIX = "ratebook-exercise:";
  const GROUPED = String.raw`[1-9]\d{0,2}(?<gap>[, '’_])\d{3}(?:\k<gap>\d{3})*`;
  const DIGITS = String.raw`(?:${GROUPED}|0|[1-9]\d*)(?:\.\d*)?|\.\d+`;
  const NUMBER = new RegExp(
    String.raw`^(?<sign>[-+]?) ?(?<digits>${DIGITS})(?<power>e[-+]?\d+)?(?<unit>%|bp)?$`,
  );
  // The ways to divide a list, from the surest to the least sure. The first that gives the wanted
  // count is taken. A bare comma never divides a list in which a comma also marks thousands.
  const DIVIDERS = [
    (text) => text.split(/ ?; ?| ?, /),
    (text) => text.split(/ ?; ?| ?, | /),
    (text) => (/[ ;]/.test(text) && /\d,\d{3}(?!\d)/.test(text) ? [] : text.split(/ ?[;,] ?| /)),
  ];

  // Unicode's own normal form is no use here, because it turns 10² into 102.
  function inAscii(typed) {
    return typed
      .replace(/[！-～]/g, (wide) => String.fromCharCode(wide.charCodeAt(0) - 0xfee0))
      .replace(/[−‐‑‒–﹣]/g, "-")
      .replace(/(?<=\d)。(?=\d)/g, ".")
      .replace(/、/g, ";")
      .replace(/\s+/g, " ")
      .toLowerCase()
      .replace(/ ?[×x*] ?10(\^|\*\*)/g, "e")
      .replace(/ ?(%|bp)s?/g, "$1")
      .trim();
  }

  // The numbers that were typed, each with its % or bp, or null if there are not `count` of them.
  function read(typed, count) {
    let text = inAscii(typed).replace(/^\[(.*)\]$/, "$1");
    // Around a single number, round brackets may be an accountant's minus sign.
    if (count > 1) text = text.replace(/^\((.*)\)$/, "$1");
    for (const divide of DIVIDERS) {
      const parts = divide(text.trim()).map((part) => part.replace(/^([-+]?)[$¥￥€£]/, "$1"));
      const found = parts.map((part) => part.match(NUMBER)?.groups);
      if (found.length !== count || !found.every(Boolean)) continue;
      const numbers = found.map(({ sign, digits, power = "", unit }) => ({
        value: Number(sign + digits.replace(/[^\d.]/g, "") + power),
        unit,
      }));
      return numbers.every(({ value }) => Number.isFinite(value)) ? numbers : null;
    }
    return null;
  }

  // The exercise's message as HTML, a note as plain text, and whether the answer is right.
  function marked(typed, { cases, otherwise, wrong_form, one_per_cent, words }) {
    if (!typed.trim()) return { note: words.empty };
    const count = cases[0].target.length;
    const numbers = read(typed, count);
    if (!numbers) {
      return { message: wrong_form, note: count > 1 ? words.several_numbers : words.one_number };
    }
    if (one_per_cent === null && numbers.some(({ unit }) => unit)) {
      return { message: wrong_form, note: words.no_percentage };
    }
    const scales = { "%": one_per_cent, bp: one_per_cent / 100 };
    const given = numbers.map(({ value, unit }) => value * (scales[unit] ?? 1));
    const earned = cases.find(({ target, allowed }) =>
      given.every((value, at) => Math.abs(value - target[at]) <= allowed[at]),
    );
    const plain = given.map((value) => Number(value.toPrecision(15))).join(", ");
    const asTyped = /^-?[\d.]+$/.test(typed.trim()) || typed.trim() === plain;
    return {
      message: earned?.message ?? otherwise,
      note: asTyped ? "" : words.read_as.replace("{numbers}", plain),
      right: earned === cases[0],
    };
  }

  // A browser may refuse all storage. The exercises then work without a memory.
  function withStorage(use) {
    try {
      return use(localStorage);
    } catch {
      return null;
    }
  }

  function startExercise(form) {
    const marking = JSON.parse(form.querySelector("script").textContent);
    const [input, feedback] = [form.querySelector("input"), form.querySelector(".feedback")];
    const key = form.dataset.exercise && PREFIX + form.dataset.exercise;

    function show({ message, note, right }) {
      const paragraph = (content) => Object.assign(document.createElement("p"), content);
      feedback.replaceChildren(
        ...(message ? [paragraph({ className: "message", innerHTML: message })] : []),
        ...(note ? [paragraph({ className: "reading", textContent: note })] : []),
      );
      form.dataset.mark = message ? (right ? "right" : "wrong") : "";
    }

    form.addEventListener("submit", (event) => {
      event.preventDefault();
      const result = marked(input.value, marking);
      show(result);
      if (result.right && key) withStorage((storage) => storage.setItem(key, input.value));
    });
    input.addEventListener("input", () => show({}));

    const remembered = key && withStorage((storage) => storage.getItem(key));
    if (remembered && marked(remembered, marking).right) {
      input.value = remembered;
      show(marked(remembered, marking));
    } else if (remembered) {
      withStorage((storage) => storage.removeItem(key)); // A new edition has changed the exercise.
    }
    form.hidden = false;
  }

  function showProgress() {
    const keys = withStorage((storage) => Object.keys(storage)) ?? [];
    const done = keys.filter((key) => key.startsWith(PREFIX));
    for (const line of document.querySelectorAll(".ratebook-progress")) {
      const bar = line.querySelector("progress");
      bar.value = done.filter((key) => key.startsWith(`${PREFIX}${line.dataset.chapter}:`)).length;
      line.querySelector("span").textContent = line.dataset.words.replace("{done}", bar.value);
      line.hidden = !bar.value;
    }
    for (const button of document.querySelectorAll(".ratebook-forget")) {
      button.hidden = !done.length;
      button.onclick = () => {
        if (!confirm(button.dataset.question)) return;
        done.forEach((key) => localStorage.removeItem(key));
        showProgress();
      };
    }
  }

  document.querySelectorAll("form.ratebook-answer").forEach(startExercise);
  showProgress();
  // The reader may come back to the front page with Back, or keep it open in another tab.
  for (const event of ["pageshow", "storage"]) addEventListener(event, showProgress);
})();
