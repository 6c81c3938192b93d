// Shows frames that Python drew. It knows no algorithm, and serves notebooks and exports alike.

const SVG = "http://www.w3.org/2000/svg";
const ICONS = {
  first: "M3 3h2v10H3zM13 3v10L6 8z",
  back: "M11 2.5 12.5 4l-4 4 4 4-1.5 1.5L5.5 8z",
  play: "M4 2.5v11L13.5 8z",
  pause: "M4 3h3v10H4zM9 3h3v10H9z",
  forward: "M5 2.5 3.5 4l4 4-4 4L5 13.5 10.5 8z",
  skip: "M1.5 3v10L8 8zM8 3v10l6.5-5z",
  last: "M11 3h2v10h-2zM3 3v10l7-5z",
};

function make(tag, parent, className = "", text = "") {
  const node = parent.appendChild(document.createElement(tag));
  node.className = className;
  node.textContent = text;
  return node;
}

function setIcon(button, icon, label) {
  button.innerHTML = `<svg viewBox="0 0 16 16" aria-hidden="true"><path d="${ICONS[icon]}"/></svg>`;
  button.title = label;
  button.setAttribute("aria-label", label);
}

// Keeps the nodes that two frames share, and decodes new bitmaps first, so nothing flickers.
function createScreen(svg) {
  let shown = new Map();
  let newest = 0;
  return async function draw(frame, pool, glideMs) {
    const turn = ++newest;
    const next = new Map();
    const decoding = [];
    const nodes = frame.parts.map((index) => {
      const markup = pool[index];
      let node = next.has(markup) ? null : shown.get(markup);
      if (!node) {
        const holder = document.createElementNS(SVG, "g");
        holder.innerHTML = markup;
        node = holder.firstChild;
        if (node.decode) decoding.push(node.decode().catch(() => {}));
      }
      next.set(markup, node);
      return node;
    });
    if (decoding.length) await Promise.all(decoding);
    if (turn !== newest) return false;

    const gliders = () => svg.querySelectorAll("[data-glider]");
    const places = new Map([...gliders()].map((g) => [g.dataset.glider, g.style.transform]));
    svg.replaceChildren(...nodes);
    svg.setAttribute("viewBox", `0 0 ${frame.width} ${frame.height}`);
    svg.setAttribute("aria-label", frame.alt);
    shown = next;
    if (glideMs && !matchMedia("(prefers-reduced-motion: reduce)").matches) {
      for (const glider of gliders()) {
        const from = places.get(glider.dataset.glider);
        const to = glider.style.transform;
        if (from && from !== to) {
          glider.animate({ transform: [from, to] }, { duration: glideMs, easing: "ease-in-out" });
        }
      }
    }
    return true;
  };
}

function createPlayer(root, onFrame = () => {}) {
  root.classList.add("dip-player");
  const bar = make("div", root, "dip-transport");
  const card = make("div", root, "dip-card");
  const sheet = make("div", card, "dip-sheet");
  const svg = sheet.appendChild(document.createElementNS(SVG, "svg"));
  svg.setAttribute("role", "img");
  const caption = make("p", card, "dip-caption");
  const note = make("p", card, "dip-note");
  const draw = createScreen(svg);
  let scene = null;
  let index = 0;
  let timer = null;
  let isUntouched = true;

  const last = () => scene.frames.length - 1;
  const stepMs = () => (1000 * (scene.seconds ?? 0.6)) / Number(speed.value);
  const button = (icon, label, action) => {
    const node = make("button", bar);
    node.type = "button";
    setIcon(node, icon, label);
    node.addEventListener("click", action);
    return node;
  };
  const jump = (to, glide = true) => {
    pause();
    isUntouched = false;
    go(to, glide);
  };

  const name = make("span", bar, "dip-name");
  button("first", "First step", () => jump(0));
  button("back", "Step back", () => jump(index - 1));
  const toggle = button("play", "Play", () => (timer ? pause() : play()));
  button("forward", "Step forward", () => jump(index + 1));
  const skip = button("skip", "Skip to the next change", () =>
    jump(scene.stops.find((stop) => stop > index) ?? last()),
  );
  button("last", "Last step", () => jump(last()));
  const scrub = make("input", bar);
  scrub.type = "range";
  scrub.addEventListener("input", () => jump(Number(scrub.value), false));
  const counter = make("span", bar, "dip-counter");
  const speed = make("select", bar);
  speed.setAttribute("aria-label", "Speed");
  for (const rate of [0.5, 1, 2, 4, 8]) speed.add(new Option(`${rate}×`, rate, false, rate === 1));
  // Otherwise a slide deck or the notebook would take the arrow keys and the space bar.
  bar.dataset.lmSuppressShortcuts = "true";
  bar.addEventListener("keydown", (event) => {
    const usesArrows = event.key.startsWith("Arrow") && event.target.tagName !== "BUTTON";
    if (usesArrows || event.key === " ") event.stopPropagation();
  });

  async function go(to, glide) {
    index = Math.max(0, Math.min(to, last()));
    const frame = scene.frames[index];
    scrub.value = index;
    if (!scene.partial) {
      counter.textContent = scene.slider?.values[index] ?? `${index + 1} / ${last() + 1}`;
    }
    if (!(await draw(frame, scene.pool, glide ? Math.min(280, stepMs() * 0.6) : 0))) return;
    sheet.style.setProperty("--width", frame.width);
    sheet.style.setProperty("--height", frame.height);
    caption.innerHTML = frame.caption;
    onFrame(frame, sheet);
  }

  function play() {
    const restarts = isUntouched || index === last();
    isUntouched = false;
    setIcon(toggle, "pause", "Pause");
    const tick = (to) => {
      go(to, to > 0);
      if (index === last() || !root.isConnected) pause();
      else timer = setTimeout(() => tick(index + 1), stepMs());
    };
    tick(restarts ? 0 : index + 1);
  }

  function pause() {
    clearTimeout(timer);
    timer = null;
    setIcon(toggle, "play", "Play");
  }

  function load(next) {
    pause();
    scene = next;
    isUntouched = true;
    note.textContent = scene.note ?? "";
    if (!scene.partial) {
      bar.hidden = last() === 0 && !scene.seconds;
      bar.classList.toggle("dip-slider", Boolean(scene.slider));
      name.textContent = scene.slider?.label ?? "";
      scrub.setAttribute("aria-label", scene.slider?.label ?? "Step");
      scrub.max = last();
      skip.hidden = !scene.stops;
    }
    bar.inert = Boolean(scene.partial);
    return go(scene.start, true);
  }

  return { load, pause, card };
}
