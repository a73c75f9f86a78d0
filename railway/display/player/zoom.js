// Zoom, pan, and picking out one circuit, for a plate whose <svg> has data-zoom.
// A circuit is a group with data-circuit (its title). Picked, it is shown alone: moved by
// data-move, and framed by data-box.

const ZOOM_TOOLS = `
  <select class="ts-circuit" aria-label="Circuit to follow"></select>
  <button class="ts-zoom-in" aria-label="Zoom in">+</button>
  <button class="ts-zoom-out" aria-label="Zoom out">−</button>
  <button class="ts-zoom-fit">Fit</button>
  <span style="color: var(--faint); font-size: 13px">
    Click a circuit to follow it. Drag, or use the arrow keys, to move. Ctrl and the wheel zoom.
  </span>`;
const ZOOM_STEP = 1.5;
const NARROWEST = 300; // units of the plate, across the closest view
const LEAST_FRAME = 900; // so that a small circuit is shown with the track on each side of it
const DRAG = 4; // px that a pointer may stray, and still click
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

const numbersIn = (words) => words.split(" ").map(Number);

class Zoom {
  constructor(holder) {
    this.holder = holder;
    this.tools = document.createElement("div");
    this.tools.className = "ts-controls ts-zoom";
    this.tools.dataset.lmSuppressShortcuts = "true";
    this.tools.innerHTML = ZOOM_TOOLS;
    this.menu = this.tools.querySelector("select");
    this.menu.onchange = () => this.pick(this.menu.value);
    this.tools.querySelector(".ts-zoom-in").onclick = () => this.scale(1 / ZOOM_STEP);
    this.tools.querySelector(".ts-zoom-out").onclick = () => this.scale(ZOOM_STEP);
    this.tools.querySelector(".ts-zoom-fit").onclick = () => this.pick(this.picked);
    this.picked = "";
    this.view = null;
  }

  // A changed scenario keeps the reader's circuit and his place.
  load() {
    this.svg = this.holder.querySelector(":scope > svg[data-zoom]");
    if (!this.svg) return this.tools.remove();
    this.holder.before(this.tools);
    this.whole = numbersIn(this.svg.getAttribute("viewBox"));
    this.circuits = [...this.svg.querySelectorAll("[data-circuit]")];
    const titles = this.circuits.map((each) => each.dataset.circuit);
    this.menu.replaceChildren(new Option("The whole plan", ""), ...titles.map((t) => new Option(t)));
    this.listen();
    const { view } = this;
    this.pick(titles.includes(this.picked) ? this.picked : "");
    if (view) this.look(...view);
  }

  listen() {
    const { svg } = this;
    Object.assign(svg.style, { cursor: "grab", userSelect: "none", touchAction: "pinch-zoom" });
    svg.tabIndex = 0;
    svg.dataset.lmSuppressShortcuts = "true";
    svg.onpointerdown = (down) => this.drag(down);
    svg.onwheel = (event) => {
      if (!event.ctrlKey && !event.metaKey) return; // the page must still scroll
      event.preventDefault();
      const at = new DOMPoint(event.clientX, event.clientY);
      const factor = ZOOM_STEP ** Math.max(-1, Math.min(event.deltaY / 100, 1));
      this.scale(factor, at.matrixTransform(svg.getScreenCTM().inverse()));
    };
    svg.onkeydown = (event) => {
      const [x, y, width, height] = this.view;
      const arrow = ARROWS[event.key];
      if (!arrow) return;
      event.preventDefault();
      this.look(x + (arrow[0] * width) / 8, y + (arrow[1] * height) / 8, width, height);
    };
  }

  drag(down) {
    if (down.button) return;
    const { svg } = this;
    const [x, y, width, height] = this.view;
    const pixels = svg.getScreenCTM().a;
    const under = down.target.closest("[data-circuit]")?.dataset.circuit;
    let dragged = false;
    svg.setPointerCapture(down.pointerId);
    svg.onpointermove = ({ clientX, clientY }) => {
      const [across, along] = [clientX - down.clientX, clientY - down.clientY];
      dragged ||= Math.hypot(across, along) > DRAG;
      if (dragged) this.look(x - across / pixels, y - along / pixels, width, height);
    };
    svg.onpointerup = () => {
      if (!dragged && under) this.pick(under === this.picked ? "" : under);
    };
    svg.onlostpointercapture = () => (svg.onpointermove = svg.onpointerup = null);
  }

  pick(title) {
    this.picked = this.menu.value = title;
    let frame = this.whole;
    for (const each of this.circuits) {
      const chosen = each.dataset.circuit === title;
      each.setAttribute("display", chosen || !title ? "inline" : "none");
      each.setAttribute("transform", `translate(${chosen ? each.dataset.move : "0 0"})`);
      if (chosen) frame = numbersIn(each.dataset.box);
    }
    const [x, y, width, height] = frame;
    const wide = Math.max(width, LEAST_FRAME);
    this.look(x - (wide - width) / 2, y, wide, height);
  }

  scale(factor, about) {
    const [x, y, width, height] = this.view;
    const by = Math.min(Math.max(factor, NARROWEST / width), this.whole[2] / width);
    const fixed = about ?? { x: x + width / 2, y: this.picked ? y + height / 2 : y };
    this.look(fixed.x + (x - fixed.x) * by, fixed.y + (y - fixed.y) * by, width * by, height * by);
  }

  // The view never leaves the plate.
  look(x, y, width, height) {
    const within = (start, size, most) => Math.min(Math.max(start, 0), Math.max(most - size, 0));
    this.view = [within(x, width, this.whole[2]), within(y, height, this.whole[3]), width, height];
    this.svg.setAttribute("viewBox", this.view.join(" "));
  }
}

