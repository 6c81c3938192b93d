// The notebook's half of the stage. It follows player.js in one module.

const ARROWS = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] };
const clamp = (value, low, high) => Math.max(low, Math.min(value, high));

// Notebook 7 takes the arrow keys before a slider sees them. Its other shortcuts should still work.
function leaveArrowsToSliders({ target, key }) {
  if (target.matches?.(".dip-explorer .noUi-handle")) {
    target.toggleAttribute("data-lm-suppress-shortcuts", key in ARROWS);
  }
}
window.dipLeaveArrows ??= leaveArrowsToSliders; // every widget loads its own copy of this module
window.addEventListener("keydown", window.dipLeaveArrows, true);

// A pane lies over a panel that drives a control, and outlives the frames, so a drag goes on.
function createPane(sheet, model) {
  const pane = make("div", sheet, "dip-pane");
  let typed = null;
  const send = (value, dragging) => {
    // A panel that drives a paint grid hands its strokes to that grid, which keeps the undo list.
    const explorer = pane.closest(".dip-explorer");
    const grid = explorer?.querySelector(`.dip-paint[data-control="${pane.target.control}"]`);
    const detail = { cell: value, dragging };
    if (grid) return grid.dispatchEvent(new CustomEvent("dip-stroke", { detail }));
    model.set("pointed", { control: pane.target.control, value, dragging, at: performance.now() });
    model.save_changes();
  };
  const point = (event, dragging) => {
    const box = pane.getBoundingClientRect();
    const across = clamp((event.clientX - box.left) / box.width, 0, 0.9999);
    const down = clamp((event.clientY - box.top) / box.height, 0, 0.9999);
    const { cells, range } = pane.target;
    typed = null;
    if (range) return send(range[0] + across * (range[1] - range[0]), dragging);
    const [top, left, rows, cols] = cells;
    send([top + Math.floor(down * rows), left + Math.floor(across * cols)], dragging);
  };
  pane.addEventListener("pointerdown", (event) => {
    if (event.button !== 0) return;
    pane.setPointerCapture(event.pointerId);
    point(event, true);
  });
  for (const type of ["pointermove", "pointerup"]) {
    pane.addEventListener(type, (event) => {
      if (pane.hasPointerCapture(event.pointerId)) point(event, type === "pointermove");
    });
  }
  pane.addEventListener("blur", () => (typed = null));
  pane.dataset.lmSuppressShortcuts = "true";
  pane.addEventListener("keydown", (event) => {
    const pick = model.get("scene").picks[pane.target.control];
    if (!pick || !ARROWS[event.key]) return;
    event.preventDefault();
    event.stopPropagation();
    const [top, left, rows, cols] = pane.target.cells;
    const [down, right] = ARROWS[event.key].map((step) => step * (event.shiftKey ? 10 : 1));
    const [row, col] = typed ?? pick.value;
    typed = [clamp(row + down, top, top + rows - 1), clamp(col + right, left, left + cols - 1)];
    send(typed, false);
  });
  return pane;
}

function render({ model, el }) {
  const panes = [];
  let tallest = { height: 0, width: 0 };
  const player = createPlayer(el, (frame, sheet) => {
    while (panes.length > frame.targets.length) panes.pop().remove();
    frame.targets.forEach((target, i) => {
      const pane = (panes[i] ??= createPane(sheet, model));
      const pick = model.get("scene").picks[target.control];
      pane.target = target;
      pane.dataset.control = target.control;
      if (pick) {
        pane.tabIndex = 0;
        pane.setAttribute("role", "application");
        pane.setAttribute("aria-label", `${pick.label}: click, or use the arrow keys`);
      }
      ["left", "top", "width", "height"].forEach((side, j) => {
        pane.style[side] = `${(100 * target.box[j]) / (j % 2 ? frame.height : frame.width)}%`;
      });
    });
    // The card may grow but never shrinks, so the page below does not jump to and fro.
    const { card } = player;
    if (card.offsetWidth !== tallest.width) card.style.minHeight = "";
    tallest = { height: card.offsetHeight, width: card.offsetWidth };
    card.style.minHeight = `${tallest.height}px`;
  });
  const problem = make("p", player.card, "dip-problem");
  problem.setAttribute("role", "alert");

  const showScene = () => model.get("scene").frames && player.load(model.get("scene"));
  const showProblem = () => {
    problem.textContent = model.get("problem");
    el.classList.toggle("dip-failed", Boolean(problem.textContent));
  };
  model.on("change:scene", showScene);
  model.on("change:problem", showProblem);
  showScene();
  showProblem();
  return player.pause;
}

export default { render };
