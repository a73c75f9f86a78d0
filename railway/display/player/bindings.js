// The bindings of railway/drawing/plate.py, as the player and the live cab apply them.

const TRANSFORMS = {
  x: (v) => `translate(${v} 0)`,
  y: (v) => `translate(0 ${v})`,
  turn: (v) => `rotate(${v})`,
  width: (v) => `scale(${v} 1)`,
  height: (v) => `scale(1 ${v})`,
};

const FORMATS = [];
function figure(value, digits) {
  FORMATS[digits] ??= new Intl.NumberFormat("en-US", {
    minimumFractionDigits: digits,
    maximumFractionDigits: digits,
  });
  return FORMATS[digits].format(Number(value.toFixed(digits)) + 0);
}

// The attribute that a binding sets (null for the text), and what it sets it to.
function setting({ kind, gain, zero, low, high, wrap, digits, words }, value) {
  if (kind === "show") return ["display", low <= value && value <= high ? "inline" : "none"];
  value = gain * (value - zero);
  value = wrap ? ((value % wrap) + wrap) % wrap : Math.min(Math.max(value, low), high);
  if (kind === "words") return [null, words[value]];
  if (kind === "number") return [null, figure(value, digits) + words[0]];
  if (kind === "fade") return ["opacity", value.toFixed(3)];
  return ["transform", TRANSFORMS[kind](value.toFixed(3))];
}

function bind(root, bindings) {
  return [...root.querySelectorAll("[data-bound]")].map((element) => ({
    element,
    binding: bindings[element.dataset.bound],
  }));
}

// `values` has one for each channel. Only what has changed is touched.
function redraw(bound, values) {
  for (const each of bound) {
    const [attribute, value] = setting(each.binding, values[each.binding.channel]);
    if (value === each.value) continue;
    each.value = value;
    if (attribute) each.element.setAttribute(attribute, value);
    else each.element.textContent = value;
  }
}
