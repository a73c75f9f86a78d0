// The live cab. It tells the kernel how much time has passed and what the driver did, and draws
// the readings that come back. One tick is in flight at a time, so a slow kernel builds no queue.

const TICK = 80; // ms
const NOTCHES = 8;
const VALVE = [["release", "Release"], ["lap", "Lap"], ["service", "Service"], ["emergency", "Emergency"]];
const LEVER_KEYS = ["a", "r"];
const CAB = `
  <div class="ts-title"></div>
  <div class="ts-controls">
    <button class="ts-play">Drive</button>
    <select class="ts-pace" aria-label="Pace">
      <option value="1">Real time</option><option value="3">3 × faster</option>
      <option value="10">10 × faster</option>
    </select>
    <button class="ts-restart">Start again</button>
    <button class="ts-save">Save the drive</button>
    <label><input class="ts-sound" type="checkbox"> Sound</label>
    <span class="ts-notice" role="status"></span>
  </div>
  <div class="ts-plate"></div>
  <div class="ts-controls ts-desk">
    <label>Throttle <kbd>↑</kbd><kbd>↓</kbd>
      <input class="ts-throttle" type="range" min="0" max="${NOTCHES}"></label>
  </div>
  <div class="ts-caption ts-log" aria-live="polite"></div>`;

class Cab {
  constructor(host, model) {
    this.model = model;
    this.root = host.appendChild(document.createElement("div"));
    Object.assign(this.root, { className: "trainstop ts-cab", innerHTML: CAB, tabIndex: 0 });
    this.root.dataset.lmSuppressShortcuts = "true";
    this.keys = new Map();
    this.timer = null;
    const { svg, bindings, title, levers, others } = JSON.parse(model.get("fittings"));
    this.part(".ts-title").textContent = title;
    this.part(".ts-plate").innerHTML = svg;
    this.bound = bind(this.root, bindings);
    this.fitThrottle();
    VALVE.forEach(([does, name], i) => this.fitButton(name, `${i + 1}`, does, false));
    levers.forEach(([does, name], i) => this.fitButton(name, LEVER_KEYS[i], does, true));
    this.fitOthers(others);
    this.fitKeys();
    this.part(".ts-play").onclick = () => (this.timer === null ? this.play() : this.pause());
    this.part(".ts-restart").onclick = () => this.send("restart");
    this.part(".ts-save").onclick = () => this.send("save");
    this.show();
  }

  part(selector) {
    return this.root.querySelector(selector);
  }

  send(does, detail) {
    if (this.disabled) return;
    if (does !== "tick") this.part(".ts-notice").textContent = "";
    this.model.send({ do: does, with: detail });
  }

  fitThrottle() {
    const slider = (this.throttle = this.part(".ts-throttle"));
    slider.oninput = () => this.send("throttle", slider.valueAsNumber / NOTCHES);
    for (const [key, notches] of [["arrowup", 1], ["arrowdown", -1]]) {
      this.keys.set(key, { press: () => (slider.stepUp(notches), slider.oninput()) });
    }
  }

  // A lever is over for as long as its button or its key is down.
  fitButton(name, key, does, held) {
    const button = this.part(".ts-desk").appendChild(document.createElement("button"));
    button.append(`${name} `, Object.assign(document.createElement("kbd"), { textContent: key }));
    button.dataset.does = does;
    const press = () => (button.classList.toggle("ts-down", held), this.send(does));
    const letGo = () => {
      if (button.classList.contains("ts-down")) this.send("let-go", does);
      button.classList.remove("ts-down");
    };
    this.keys.set(key, { press, letGo });
    button.onpointerdown = press;
    button.onpointerup = button.onpointerleave = button.onpointercancel = letGo;
    button.onclick = (event) => event.detail || (press(), letGo()); // by Enter or Space
  }

  fitOthers(actions) {
    if (!actions.length) return;
    const menu = this.part(".ts-desk").appendChild(document.createElement("select"));
    menu.ariaLabel = "Other actions";
    menu.append(new Option("Other…"), ...actions.map((a) => new Option(a.replaceAll("-", " "), a)));
    menu.onchange = () => (this.send(menu.value), (menu.selectedIndex = 0));
  }

  fitKeys() {
    this.root.onkeydown = (event) => {
      const key = this.keys.get(event.key.toLowerCase());
      if (!key || event.ctrlKey || event.metaKey || event.target.matches("select")) return;
      event.preventDefault();
      event.stopPropagation();
      if (!event.repeat) key.press();
    };
    this.root.onkeyup = (event) => this.keys.get(event.key.toLowerCase())?.letGo?.();
    this.root.addEventListener("focusout", (event) => {
      if (!this.root.contains(event.relatedTarget)) this.keys.forEach((key) => key.letGo?.());
    });
  }

  show() {
    const { values, throttle, whistle, told, notice, over } = JSON.parse(this.model.get("state"));
    redraw(this.bound, values);
    // Only when it changes, or a reading on its way would undo a notch that was just made.
    if (throttle !== this.power) this.throttle.value = (this.power = throttle) * NOTCHES;
    const log = this.part(".ts-log");
    if (log.textContent !== told.join("\n")) log.textContent = told.join("\n");
    if (notice || over) this.part(".ts-notice").textContent = notice || "The drive is over.";
    this.waiting = false;
    if (over) this.pause();
    this.sound(whistle && this.timer !== null && this.part(".ts-sound").checked);
  }

  sound(blowing) {
    if (blowing && !this.audio) {
      const tone = new OscillatorNode((this.audio = new AudioContext()), { frequency: 1400 });
      tone.connect(new GainNode(this.audio, { gain: 0.1 })).connect(this.audio.destination);
      tone.start();
    }
    this.audio?.[blowing ? "resume" : "suspend"]();
  }

  play() {
    this.part(".ts-play").textContent = "Pause";
    let before = performance.now();
    this.timer = setInterval(() => {
      if (this.waiting) return;
      const now = performance.now();
      this.waiting = true;
      this.send("tick", Math.min((now - before) / 1000, 0.5) * this.part(".ts-pace").value);
      before = now;
    }, TICK);
  }

  pause() {
    clearInterval(this.timer);
    this.timer = null;
    this.part(".ts-play").textContent = "Drive";
    this.sound(false);
  }

  disable(disabled) {
    this.disabled = disabled;
    this.waiting = false;
    this.pause();
    for (const each of this.root.querySelectorAll("button, input, select")) each.disabled = disabled;
  }
}

export default {
  render({ model, el }) {
    const cab = new Cab(el, model);
    model.on("change:state", () => cab.show());
    const unwatch = watchKernel(model, cab.root, (gone) => cab.disable(gone));
    return () => (unwatch(), cab.pause());
  },
};
