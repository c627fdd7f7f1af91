// Elements are built from values, never from markup, so a link's text stays text.
const $ = id => document.getElementById(id);

function filled(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value == "function") element.addEventListener(name, value);
    else if (value !== false) element.setAttribute(name, value);
  }
  element.append(...children.flat());
  return element;
}
const html = (tag, attributes = {}, ...children) => filled(document.createElement(tag), attributes, children);
const svg = (tag, attributes = {}, ...children) => filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

// setText leaves equal text alone, which a screen reader would repeat.
function setText(id, text) {
  if ($(id).textContent != text) $(id).textContent = text;
}

const clamp = (value, low, high) => Math.min(high, Math.max(low, value));
const sum = values => values.reduce((a, b) => a + b, 0);
const grouped = new Intl.NumberFormat("en").format;
const compact = new Intl.NumberFormat("en", {notation: "compact", maximumSignificantDigits: 3}).format;
const percent = share => Math.round(100 * share) + "%";

function complain(text) {
  $("alert").textContent = text.slice(0, 400);
  $("alert").hidden = !text;
}

// onPress leaves the focus in a field that is being typed in. Leaving it would apply the
// edit, which can move the button from under the finger.
function onPress(id, act) {
  $(id).onmousedown = event => event.preventDefault();
  $(id).onclick = act;
}
