// Finds the sections that hold every word typed. Parts of words count, and so does Chinese.

const MOST_FOUND = 20;

function rank(sections, words) {
  const scored = sections.map((section) => {
    const [title, page, text] = [section.title, section.page, section.text].map((s) => s.toLowerCase());
    const scores = words.map(
      (word) => 8 * title.includes(word) + 3 * page.includes(word) + Math.log2(text.split(word).length),
    );
    const phrase = words.length > 1 && `${title} ${text}`.includes(words.join(" ")) ? 6 : 0;
    return { section, score: scores.includes(0) ? 0 : scores.reduce((a, b) => a + b) + phrase };
  });
  return scored.filter(({ score }) => score).sort((a, b) => b.score - a.score).map(({ section }) => section);
}

function showSection(list, section, words) {
  const link = make("a", list);
  link.href = ROOT + section.address;
  make("b", link, "", section.title);
  if (section.page !== section.title) make("small", link, "", section.page);
  const excerpt = make("span", link);
  const lower = section.text.toLowerCase();
  const word = [words.join(" "), ...words].find((word) => lower.includes(word)) ?? "";
  const [at, end] = [lower.indexOf(word), lower.indexOf(word) + word.length];
  excerpt.append(at > 50 ? "…" : "", section.text.slice(Math.max(0, at - 50), at));
  make("mark", excerpt, "", section.text.slice(at, end));
  excerpt.append(section.text.slice(end, end + 90), section.text.length > end + 90 ? "…" : "");
}

function startSearch(form) {
  const [box, list] = [form.querySelector("input"), form.querySelector(".found")];
  let loading = null;
  const search = async () => {
    const sections = await (loading ??= loadData("assets/words.js"));
    const words = box.value.toLowerCase().split(/\s+/).filter(Boolean);
    list.replaceChildren();
    list.hidden = !words.length;
    if (!words.length) return;
    const found = rank(sections, words);
    for (const section of found.slice(0, MOST_FOUND)) showSection(list, section, words);
    if (!found.length) make("p", list, "", "No section holds all of these words.");
  };
  box.addEventListener("input", search);
  box.addEventListener("focus", search);
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    list.querySelector("a")?.click();
  });
  document.addEventListener("click", ({ target }) => (list.hidden ||= target !== box));
  document.addEventListener("keydown", (event) => {
    if (event.key === "Escape") list.hidden = true;
    if (event.key === "/" && event.target !== box) {
      event.preventDefault();
      box.focus();
    }
  });
}

startSearch(document.querySelector("[role=search]"));
