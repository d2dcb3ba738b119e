// The search page. SEARCH_INDEX, written by the build, holds each section and each claim as text.

// A search for any phrase in a row also finds the others.
const SAME_MEANING = [
  ["irrbb", "interest rate risk in the banking book", "banking book", "银行账簿利率风险"],
  ["eve", "economic value of equity", "权益经济价值"],
  ["nii", "net interest income", "净利息收入"],
  ["oas", "option adjusted spread", "期权调整利差"],
  ["mbs", "mortgage backed", "抵押支持证券"],
  ["alm", "asset liability management", "asset and liability management"],
  ["dv01", "pv01", "bpv", "pvbp", "basis point value", "基点价值"],
  ["krd", "key rate duration"],
  ["ytm", "yield to maturity", "到期收益率"],
  ["pv", "present value"],
  ["bp", "bps", "basis point"],
  ["lp", "linear program"],
  ["cpr", "conditional prepayment rate", "constant prepayment rate"],
  ["smm", "single monthly mortality"],
  ["pca", "principal component", "主成分"],
  ["qmc", "quasi monte carlo"],
  ["bcbs", "basel committee"],
  ["cash flow", "cashflow"],
  ["percent", "per cent"],
  ["shadow price", "dual value"],
];
// British endings and words, with the American ones that stand for both.
const SPELLINGS = [
  [/(?<=[a-z]{3})is(?=(e|es|ed|er|ers|ing|ation|ations)\b)/g, "iz"],
  [/lys(?=(e|ed|ing)\b)/g, "lyz"],
  [/(?<=behavi|col|fav|neighb)our/g, "or"],
  [/(?<=model|label|cancel)l/g, ""],
  [/(?<=program)me(?=s?\b)/g, ""],
  [/centre/g, "center"],
  // Chinese has rival terms too.
  [/凸性/g, "凸度"],
  [/持续期|存续期/g, "久期"],
  [/麦考[利莱]/g, "马考勒"],
  [/节点/g, "结点"],
  [/零息利率/g, "即期利率"],
  [/提前(偿付|偿还)/g, "提前还款"],
  [/[内嵌][含嵌入]式?期权/g, "隐含期权"],
  [/掉期/g, "互换"],
  [/折现/g, "贴现"],
  [/票面利率/g, "息票率"],
  [/银行账户/g, "银行账簿"],
];
const STOP_WORDS = new Set("a an and are do does for how i in is of on the to what why".split(" "));
// The words that turn a Chinese term into a question, such as "what is" and "how to compute".
const QUESTION_WORDS =
  /请问|[是为]什么(意思)?|什么[是叫]?|何[为谓]|(如何|怎[么样]+)(计算|算)?|有哪些|有什么(区别|不同|用)|的区别|的(定义|含义|意思)|[吗呢]/g;
const CHINESE = /\p{Script=Han}/u;
const NUMBER = /^\$?(\d*\.?\d+)(?:%|‰|bp)?$/;
const FIRST_RESULTS = 40;

function plain(text) {
  let result = text.normalize("NFKC").toLowerCase();
  result = result.replace(/(?<=\d)(,|\{,\})(?=\d{3})/g, "").replace(/[-−–_\s]+/g, " ");
  for (const [british, american] of SPELLINGS) result = result.replace(british, american);
  return result;
}

// The regular expression for one word or phrase of a query.
function patternOf(term) {
  const literal = (text) => text.replace(/[.*+?^${}()|[\]\\]/g, "\\$&");
  const number = term.match(NUMBER)?.[1].replace(/^\./, "0.");
  if (number) return `(?<![\\d.])${literal(number)}${number.includes(".") ? "" : "(?!\\d)"}`;
  if (CHINESE.test(term)) return literal(term);
  // A short word must stand alone, or "EVE" would find "every".
  if (term.length <= 3) return `(?<![a-z])${literal(term)}s?(?![a-z])`;
  const stem = term.replace(/(?<=[a-z]{4})((?<=iz)ations?|ing|ies|ed|es|e|y|s)$/, "");
  return `(?<![a-z])${literal(stem)}[a-z]*`;
}

// One regular expression for each thing that a passage must contain.
function requirements(query) {
  const asked = plain(query).replace(QUESTION_WORDS, " ").replace(/\p{Script=Han}+/gu, " $& ");
  let rest = ` ${asked.replace(/["“”?!,;:()+，。、]|\.(?=\s|$)/g, " ").trim()} `;
  const groups = [];
  for (const phrases of SAME_MEANING) {
    const used = phrases.map((each) => new RegExp(` ${each}s? `)).find((each) => each.test(rest));
    if (used) {
      groups.push(phrases);
      rest = rest.replace(used, " ");
    }
  }
  const words = rest.split(" ").filter((word) => word && !STOP_WORDS.has(word));
  groups.push(...words.flatMap(splitIfUnknown).map((word) => [word]));
  return groups.map((group) => new RegExp(group.map(patternOf).join("|"), "g"));
}

// Chinese has no spaces. A phrase that the book lacks is cut into the longest parts that it has.
function splitIfUnknown(word) {
  if (!CHINESE.test(word)) return [word];
  for (let length = word.length; length >= 2; length--) {
    const start = word.slice(0, length);
    if (PASSAGES.some((passage) => passage.body.includes(start))) {
      const rest = word.slice(length).replace(/^[的和与]/, "");
      const term = start.replace(/(?<=..)的$/, "");
      return rest ? [term, ...splitIfUnknown(rest)] : [term];
    }
  }
  return [word];
}

const PASSAGES = SEARCH_INDEX.map((entry) => ({
  entry,
  title: plain(entry.heading),
  body: plain(`${entry.heading} ${entry.text}`),
  // A passage teaches the terms in its heading, and the short ones that it stresses.
  terms: [entry.heading, ...entry.stressed.split("|").filter((term) => term.length < 40)].map(plain),
}));

function score({ entry, title, body, terms }, patterns, phrase, isName) {
  if (!patterns.length) return 0;
  let total = 0;
  for (const pattern of patterns) {
    const count = body.match(pattern)?.length;
    if (!count) return 0;
    total += 1 + Math.log(count) + (!entry.printed && title.match(pattern) ? 4 : 0);
  }
  if (patterns.length > 1 && body.includes(phrase)) total *= 2;
  // A claim comes first if the query is its printed number or its id, and otherwise late.
  if (entry.printed) {
    const printed = plain(entry.printed).replace("+", "").trim();
    return [printed, title].includes(phrase.match(NUMBER)?.[1] ?? phrase) ? 1000 : total / 4;
  }
  if (entry.url.includes("/api/")) return title === phrase ? (isName ? 500 : total) : total / 4;
  if (!entry.lesson || entry.url.includes("#exercise")) return total;
  // A lesson that teaches the words comes before every page that only uses them. Passages that
  // define them tie, and so stay in the order of the book.
  const names = (text) => patterns.every((pattern) => text.match(pattern));
  const rest = (term) => patterns.reduce((left, pattern) => left.replace(pattern, ""), term);
  if (terms.some((term) => names(term) && /^(\d+\. )?(the|an?)?[^\p{L}\d]*$/u.test(rest(term)))) {
    return names(plain(entry.page)) ? 210 : 200;
  }
  if (terms.some(names)) return 100 + total;
  const uses = patterns.length > 1 ? body.split(phrase).length - 1 : body.match(patterns[0]).length;
  return uses > 1 ? 50 + total : total;
}

function search(query) {
  const patterns = requirements(query);
  const phrase = plain(query).replace(/^\s*\+/, "").trim();
  const isName = /^\w*(_|[a-z][A-Z])\w*$/.test(query.trim()); // of a function or a class
  const scored = (passage) => ({ ...passage.entry, score: score(passage, patterns, phrase, isName) });
  return PASSAGES.map(scored)
    .filter((result) => result.score > 0)
    .sort((first, second) => second.score - first.score);
}

// Some forty words around the first match, with the matching words marked.
function excerpt(text, patterns) {
  const words = text.split(/(?<=[ ，。；、])/);
  const marked = new Set();
  const starts = [];
  let joined = "";
  for (const word of words) {
    starts.push(joined.length);
    joined += plain(word);
  }
  for (const match of patterns.flatMap((pattern) => [...joined.matchAll(pattern)])) {
    const first = starts.findLastIndex((start) => start <= match.index);
    for (let at = first; starts[at] < match.index + match[0].length; at++) marked.add(at);
  }
  const from = marked.size ? Math.max(0, Math.min(...marked) - 12) : 0;
  const paragraph = element("p", from ? "… " : "");
  words.slice(from, from + 40).forEach((word, at) => {
    paragraph.append(marked.has(from + at) ? element("mark", word) : word);
  });
  if (from + 40 < words.length) paragraph.append("…");
  return paragraph;
}

function element(tag, ...children) {
  const made = document.createElement(tag);
  made.append(...children);
  return made;
}

function showResults(query, most = FIRST_RESULTS) {
  const results = search(query);
  const patterns = requirements(query);
  const items = results.slice(0, most).map(({ url, page, heading, text }) => {
    const link = element("a", page === heading ? page : `${page} › ${heading}`);
    link.href = url;
    return element("li", link, excerpt(text, patterns));
  });
  const box = document.querySelector("#search-results");
  const words = JSON.parse(box.dataset.words);
  const summary = [words.none, words.one][results.length] ?? words.several.replace("{count}", results.length);
  box.replaceChildren(...(query.trim() ? [element("p", summary), element("ol", ...items)] : []));
  if (results.length > most) {
    const more = box.appendChild(element("button", words.more));
    more.className = "btn btn-sm btn-outline-primary";
    more.addEventListener("click", () => showResults(query, Infinity));
  }
}

const field = document.querySelector(".bd-search-container input[name=q]");
field.value = new URLSearchParams(location.search).get("q") ?? "";
field.addEventListener("input", () => {
  history.replaceState(null, "", `?q=${encodeURIComponent(field.value)}`);
  showResults(field.value);
});
field.focus();
showResults(field.value);
