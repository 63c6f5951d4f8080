"use strict";

const all = (root, selector) => Array.from(root.querySelectorAll(selector));

/** Under the inputs: the level of each net, the state of each switch, and the nets that lead to outputs. */
function simulate(wiring, inputs) {
  const values = [];
  const value = (signal) => values[signal >> 1] ^ (signal & 1);
  for (const [a, b, isXor] of wiring.nodes) {
    if (b === undefined) values.push(a === undefined ? 0 : inputs[a]);
    else values.push(isXor ? value(a) ^ value(b) : value(a) & value(b));
  }
  const closed = wiring.switches.map(([, , signal]) => value(signal) === 1);
  const held = new Map(wiring.drivers.map(([net, signal]) => [net, value(signal)]));

  // For each net, its closed switches with their other ends.
  const links = new Map();
  const linksOf = (net) => links.get(net) ?? links.set(net, new Map()).get(net);
  wiring.switches.forEach(([a, b], index) => {
    if (!closed[index]) return;
    linksOf(a).set(index, b);
    linksOf(b).set(index, a);
  });

  // A Map or a Set that grows while it is walked is a queue.
  const levels = new Map(held);
  for (const [net, level] of levels) {
    for (const other of linksOf(net).values()) if (!levels.has(other)) levels.set(other, level);
  }

  // Dead ends carry no current. What is left between the loads and the drivers is the paths.
  const loads = new Set([...wiring.outputs, ...wiring.loads]);
  const pending = Array.from(links.keys());
  for (const net of pending) {
    if (linksOf(net).size !== 1 || loads.has(net) || held.has(net)) continue;
    const [[index, other]] = linksOf(net);
    linksOf(net).clear();
    linksOf(other).delete(index);
    pending.push(other);
  }
  const states = closed.map((isClosed) => (isClosed ? "idle" : ""));
  const follow = (nets, kind) => {
    for (const net of nets) {
      if (held.has(net) || !levels.has(net)) continue;
      for (const [index, other] of linksOf(net)) {
        states[index] = (levels.get(net) ? "high" : "low") + kind;
        nets.add(other);
      }
    }
    return nets;
  };
  follow(loads, " inner");
  const onPaths = follow(new Set(wiring.outputs), "");
  // A rail or an input runs all over the drawing, and would hide the path.
  for (const net of held.keys()) if (!wiring.outputs.includes(net)) onPaths.delete(net);
  return { levels, states, onPaths };
}

function showPorts(ports, levelOf) {
  for (const port of all(ports, "[data-port]")) {
    port.dataset.level = levelOf(Number(port.dataset.port));
    if (port.matches("button")) port.setAttribute("aria-pressed", port.dataset.level === "1");
  }
  for (const number of all(ports, "var")) {
    const bits = all(number.parentNode, "[data-port]").map((port) => port.dataset.level);
    const plain = BigInt(`0b${bits.join("")}`);
    number.textContent = `= ${"signed" in number.dataset ? BigInt.asIntN(bits.length, plain) : plain}`;
  }
}

function light(pane, inputs) {
  const wiring = JSON.parse(pane.dataset.wiring);
  const { levels, states, onPaths } = simulate(wiring, inputs);
  for (const glow of all(pane, "[data-net]")) {
    const net = Number(glow.dataset.net);
    const isLit = wiring.switches.length > 0 ? onPaths.has(net) : levels.get(net) === 1;
    glow.setAttribute("class", (isLit && ["low", "high"][levels.get(net)]) || "");
  }
  for (const glow of all(pane, "[data-switch]")) {
    glow.setAttribute("class", states[glow.dataset.switch]);
    // The two edges of an array's node share a stem, and the lit one must lie on top.
    if (glow.matches(".high")) glow.parentNode.append(glow);
  }
  showPorts(pane.querySelector(".outputs"), (port) => levels.get(wiring.outputs[port]) ?? 0);
}

/** Makes a drawing pan and zoom, and returns what each key does to it. */
function startViewer(pane) {
  const view = pane.querySelector(".view");
  const drawing = view.firstElementChild;
  const [width, height] = ["width", "height"].map((side) => Number(drawing.getAttribute(side)));
  let box;
  // The middle of the view stays on the drawing.
  const show = ([x, y, across, down]) => {
    const within = (start, side, size) => Math.min(Math.max(start, -side / 2), size - side / 2);
    box = [within(x, across, width), within(y, down, height), across, down];
    view.setAttribute("viewBox", box.join(" "));
  };
  const fit = () => show([0, 0, width, height]);
  const pan = (x, y) => show([box[0] + x, box[1] + y, box[2], box[3]]);
  const zoom = (factor, { x, y } = { x: box[0] + box[2] / 2, y: box[1] + box[3] / 2 }) => {
    const side = Math.max(box[2], box[3]);
    const scale = Math.min(Math.max(side / factor, 120), 2 * Math.max(width, height)) / side;
    show([x + (box[0] - x) * scale, y + (box[1] - y) * scale, box[2] * scale, box[3] * scale]);
  };
  const under = (event) =>
    new DOMPoint(event.clientX, event.clientY).matrixTransform(view.getScreenCTM().inverse());
  view.style.height = `${Math.round(height * 1.25)}px`;
  fit();

  let grip = null;
  view.onpointerdown = (event) => {
    grip = event.button === 0 ? under(event) : null;
    if (event.isTrusted) view.setPointerCapture(event.pointerId);
  };
  view.onpointermove = (event) => {
    if (grip) pan(grip.x - under(event).x, grip.y - under(event).y);
  };
  view.onpointerup = view.onpointercancel = () => (grip = null);
  view.ondblclick = (event) => zoom(event.shiftKey ? 0.5 : 2, under(event));
  view.onwheel = (event) => {
    if (!event.ctrlKey && !event.metaKey) return;
    event.preventDefault();
    zoom(Math.exp(-Math.max(-30, Math.min(30, event.deltaY)) / 120), under(event));
  };
  const [zoomIn, zoomOut] = [() => zoom(1.5), () => zoom(1 / 1.5)];
  const step = (x, y) => () => pan((x * box[2]) / 8, (y * box[3]) / 8);
  const keys = {
    "+": zoomIn, "=": zoomIn, "-": zoomOut, 0: fit,
    ArrowLeft: step(-1, 0), ArrowRight: step(1, 0), ArrowUp: step(0, -1), ArrowDown: step(0, 1),
  };
  pane.querySelector(".in").onclick = zoomIn;
  pane.querySelector(".out").onclick = zoomOut;
  pane.querySelector(".fit").onclick = fit;

  const text = new XMLSerializer().serializeToString(drawing);
  pane.querySelector(".drawing").href = URL.createObjectURL(new Blob([text], { type: "image/svg+xml" }));
  return keys;
}

function startExplorer(explorer) {
  const [tabs, panes] = ["tab", "tabpanel"].map((role) => all(explorer, `[role="${role}"]`));
  const ports = explorer.querySelector(".inputs");
  const inputs = all(explorer, ".inputs [data-port]").map(() => 0);
  const viewers = new Map();
  let pane;
  const update = () => {
    if (!ports) return;
    ports.hidden = !pane.dataset.wiring;
    showPorts(ports, (port) => inputs[port]);
    if (pane.dataset.wiring) light(pane, inputs);
  };
  const select = (chosen) => {
    pane = panes[chosen];
    tabs.forEach((tab, index) => {
      tab.setAttribute("aria-selected", index === chosen);
      tab.tabIndex = index === chosen ? 0 : -1;
    });
    panes.forEach((other) => (other.hidden = other !== pane));
    if (!viewers.has(pane)) viewers.set(pane, startViewer(pane));
    update();
  };
  tabs.forEach((tab, index) => (tab.onclick = () => select(index)));
  // The keys work wherever the focus is in here. On a tab, the arrows choose another.
  explorer.onkeydown = (event) => {
    const [at, count] = [tabs.indexOf(event.target), tabs.length];
    const next = { ArrowLeft: (at + count - 1) % count, ArrowRight: (at + 1) % count, Home: 0, End: count - 1 }[event.key];
    const act = at >= 0 && next !== undefined ? () => (select(next), tabs[next].focus()) : viewers.get(pane)[event.key];
    if (!act || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    act();
  };
  ports?.addEventListener("click", ({ target }) => {
    if (target.matches("[data-port]")) inputs[target.dataset.port] ^= 1;
    if (target.matches(".random")) inputs.forEach((_, port) => (inputs[port] = Number(Math.random() < 0.5)));
    if (target.matches(".clear")) inputs.fill(0);
    update();
  });
  select(0);
}

all(document, ".explorer").forEach(startExplorer);
