"use strict";
const element = (id) => document.getElementById(id);
const [stage, canvas] = [element("stage"), element("picture")];
let item = { version: "none", files: [] };
let view = { index: 0, turns: 0, zoomed: false };
let bitmap = null;
let loading = new AbortController();

// Every page of every file, in order.
const pages = () =>
  item.files.flatMap((about, file) => Array.from({ length: about.pages }, (_, page) => ({ about, file, page })));

function say(text) {
  element("message").textContent = text;
  element("message").hidden = !text;
  canvas.hidden = Boolean(text);
}

function paint() {
  const { width, height } = bitmap;
  [canvas.width, canvas.height] = view.turns % 2 ? [height, width] : [width, height];
  const context = canvas.getContext("2d");
  context.translate(canvas.width / 2, canvas.height / 2);
  context.rotate((view.turns * Math.PI) / 2);
  context.drawImage(bitmap, -width / 2, -height / 2);
  canvas.classList.toggle("zoomed", view.zoomed);
  say("");
}

// `focus` is the point to bring to the middle, as fractions of the picture's width and height.
async function load(focus = [0.5, 0.5]) {
  loading.abort();
  const { signal } = (loading = new AbortController());
  const all = pages();
  const shown = all[view.index];
  element("previous").hidden = element("next").hidden = all.length < 2;
  element("zoom").textContent = view.zoomed ? "Fit" : "Full size";
  const place = all.length > 1 ? [`${view.index + 1} of ${all.length}`] : [];
  element("facts").textContent = shown ? [shown.about.name, ...place, ...shown.about.facts].join(" · ") : "";
  bitmap = null;
  if (!shown) return say("No file was found for this record.");
  say("Loading…");
  try {
    const reply = await fetch(`${view.zoomed ? "full" : "fit"}/${item.serial}/${shown.file}/${shown.page}`, { signal });
    if (!reply.ok) return say(await reply.text());
    const decoded = await createImageBitmap(await reply.blob());
    if (signal.aborted) return;
    bitmap = decoded;
    paint();
    stage.scrollTo(focus[0] * canvas.width - stage.clientWidth / 2, focus[1] * canvas.height - stage.clientHeight / 2);
  } catch {
    if (!signal.aborted) say("The picture did not arrive.");
  }
}

function step(by) {
  const count = pages().length;
  if (count < 2) return;
  view = { index: (view.index + by + count) % count, turns: 0, zoomed: false };
  load();
}

function rotate() {
  view.turns = (view.turns + 1) % 4;
  if (bitmap) paint();
}

function zoom(focus) {
  view.zoomed = !view.zoomed;
  load(focus);
}

element("previous").onclick = () => step(-1);
element("next").onclick = () => step(1);
element("rotate").onclick = rotate;
element("zoom").onclick = () => zoom();
document.onkeydown = (event) => {
  const turning = view.zoomed ? {} : { ArrowLeft: () => step(-1), ArrowRight: () => step(1) };
  if (!event.ctrlKey && !event.metaKey && !event.altKey) ({ ...turning, r: rotate, z: zoom })[event.key]?.();
};

let dragged = 0;
canvas.onpointerdown = () => (dragged = 0);
canvas.onpointermove = (event) => {
  if (!event.buttons) return;
  dragged += Math.abs(event.movementX) + Math.abs(event.movementY);
  stage.scrollBy(-event.movementX, -event.movementY);
};
canvas.onclick = (event) => {
  const scale = Math.min(canvas.clientWidth / canvas.width, canvas.clientHeight / canvas.height);
  const fraction = (offset, room, side) => 0.5 + (offset - room / 2) / (side * scale);
  if (dragged > 4) return;
  zoom([fraction(event.offsetX, canvas.clientWidth, canvas.width), fraction(event.offsetY, canvas.clientHeight, canvas.height)]);
};

// The editor holds each request until the cursor has moved.
async function follow() {
  try {
    const before = item;
    item = await (await fetch(`item/${item.version}`)).json();
    document.title = element("title").textContent = canvas.ariaLabel = item.title;
    if (["serial", "file", "page", "turns"].some((key) => item[key] !== before[key])) {
      const index = pages().findIndex(({ file, page }) => file === item.file && page === item.page);
      view = { index: Math.max(index, 0), turns: item.turns, zoomed: false };
      load();
    }
    follow();
  } catch {
    loading.abort();
    item = { version: "none", files: [] };
    bitmap = null;
    element("facts").textContent = "";
    say("recto has ended, or the SSH tunnel is closed.");
    setTimeout(follow, 3000);
  }
}
follow();
