// Filters for the table of claims. Without this script the table shows every row.
// The address holds the filters, so that Back restores a view and a view can be sent to someone.
document.addEventListener("DOMContentLoaded", () => {
  const form = document.querySelector(".claim-filters");
  if (!form) return;
  const rows = [...document.querySelectorAll("tr[data-verdict]")];
  const fields = form.elements;
  const CHOICES = ["source", "verdict", "severity"];
  const FILTERS = [...CHOICES, "find"];
  let isTyping = false;

  function finds(row, query) {
    const number = query.replace(/[,\s]/g, "").match(/^[-+−]?(\d*\.?\d+)(%|‰|bp)?$/);
    if (!number) return row.textContent.toLowerCase().includes(query);
    const printed = row.dataset.printed.replace(/^[-+]/, "");
    return printed.startsWith(number[1]) || Number(printed) === Number(number[1]);
  }

  function filter() {
    const query = fields.find.value.normalize("NFKC").trim().toLowerCase();
    for (const row of rows) {
      const chosen = (name) => ["", row.dataset[name]].includes(fields[name].value);
      row.hidden = !(CHOICES.every(chosen) && finds(row, query));
    }
    const shown = rows.filter((row) => !row.hidden).length;
    const output = form.querySelector("output");
    output.textContent = output.dataset.words.replace("{shown}", shown);
  }

  // Each choice is one step for Back, and so is a whole run of typing.
  function writeAddress(event) {
    const given = FILTERS.map((name) => [name, fields[name].value]).filter(([, value]) => value);
    const address = new URL(location.pathname, location.href);
    address.search = new URLSearchParams(given);
    const wasTyping = isTyping;
    isTyping = event.target === fields.find;
    history[wasTyping && isTyping ? "replaceState" : "pushState"](null, "", address);
  }

  function readAddress() {
    const given = new URLSearchParams(location.search);
    for (const name of FILTERS) fields[name].value = given.get(name) ?? "";
    for (const name of CHOICES) if (fields[name].selectedIndex < 0) fields[name].value = "";
    isTyping = false;
    filter();
    const row = rows.find((each) => `#${each.id}` === location.hash);
    if (!row) return;
    if (row.hidden) {
      history.replaceState(null, "", location.pathname + location.hash);
      return readAddress();
    }
    row.querySelector("details").open = true;
    row.scrollIntoView();
  }

  form.hidden = false;
  form.addEventListener("input", (event) => {
    filter();
    writeAddress(event);
  });
  form.addEventListener("submit", (event) => event.preventDefault());
  window.addEventListener("popstate", readAddress);
  readAddress();
});
