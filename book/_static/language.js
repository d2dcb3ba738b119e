// The switch between the editions leads to the section that is being read.
document.addEventListener("DOMContentLoaded", () => {
  const link = document.querySelector("a.ratebook-language");
  if (!link) return;
  const top = (element) => element.getBoundingClientRect().top;

  function place() {
    const linked = document.getElementById(decodeURIComponent(location.hash.slice(1)));
    if (linked && top(linked) > -50 && top(linked) < innerHeight) return location.hash;
    const sections = [...document.querySelectorAll("article section[id]")].slice(1);
    const reading = sections.findLast((section) => top(section) < innerHeight / 3);
    return reading ? `#${reading.id}` : "";
  }

  for (const event of ["pointerdown", "focus", "click"]) {
    link.addEventListener(event, () => Object.assign(link, { hash: place(), search: location.search }));
  }
});
