// Uses a report as a reader would, and leaves what it saw as JSON in place of the page.
// VECTORS is a list of input vectors, or is empty if nothing is to be clicked.
{
  const each = (root, selector) => Array.from(root.querySelectorAll(selector));
  const byPort = (root) => each(root, "[data-port]").sort((a, b) => a.dataset.port - b.dataset.port);
  const explorer = document.querySelector(".explorer");
  const inputs = each(explorer, ".inputs").flatMap(byPort);

  const lighting = (pane, vector) => {
    inputs.filter((input, at) => input.dataset.level != vector[at]).forEach((input) => input.click());
    const numbers = (selector) => [...new Set(each(pane, selector).map((glow) => Number(glow.dataset.switch)))];
    return {
      outputs: byPort(pane).map((output) => output.dataset.level === "1"),
      high_nets: each(pane, "[data-net].high").length,
      paths: numbers("[data-switch].high, [data-switch].low"),
      closed: numbers('[data-switch]:not([class=""])'),
    };
  };

  const views = (pane) => {
    const view = pane.querySelector(".view");
    const { left, top } = view.getBoundingClientRect();
    const at = (x) => ({ clientX: left + x, clientY: top + 20, cancelable: true });
    const drag = () => {
      for (const [type, x] of [["pointerdown", 20], ["pointermove", 60], ["pointerup", 60]]) {
        view.dispatchEvent(new PointerEvent(type, at(x)));
      }
    };
    const steps = {
      start: () => {},
      zoomed: () => pane.querySelector(".in").click(),
      dragged: drag,
      fitted: () => pane.querySelector(".fit").click(),
      scrolled: () => view.dispatchEvent(new WheelEvent("wheel", { ...at(20), deltaY: 100, ctrlKey: true })),
    };
    const after = ([name, step]) => (step(), [name, view.getAttribute("viewBox").split(" ").map(Number)]);
    return Object.fromEntries(Object.entries(steps).map(after));
  };

  const panes = each(explorer, '[role="tab"]').map((tab) => {
    tab.click();
    const [pane, ...others] = each(explorer, '[role="tabpanel"]').filter((one) => one.offsetHeight > 0);
    const file = (link) => {
      const address = new URL(link.href);
      return [link.download.split(".").pop(), decodeURIComponent(address.href.replace(/^[^,]*,/, ""))];
    };
    return {
      target: tab.textContent,
      is_alone: others.length === 0,
      lighting: pane.dataset.wiring ? VECTORS.map((vector) => lighting(pane, vector)) : null,
      views: views(pane),
      texts: each(pane, "text").map((text) => text.textContent.trim()),
      files: Object.fromEntries(each(pane, 'a[href^="data:"]').map(file)),
    };
  });

  const addresses = each(document, "[src], [href]").map((one) => one.getAttribute("src") ?? one.getAttribute("href"));
  const seen = {
    panes,
    inputs: inputs.map((input) => input.textContent),
    scripts: document.scripts.length,
    foreign: addresses.filter((address) => !/^(#|data:|blob:)/.test(address)),
    rows: each(document, "#results tbody tr").length,
    plots: each(document, ".plots > svg > title").map((title) => title.textContent),
    command: document.querySelector("#command").textContent,
  };
  const plain = JSON.stringify(seen).replace(/[<>&\u00a0]/g, (c) => `\\u${c.charCodeAt(0).toString(16).padStart(4, "0")}`);
  document.body.innerHTML = `<pre id="seen">${plain}</pre>`;
}
