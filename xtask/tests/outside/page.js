// Uses a report as a reader would, and leaves what it saw as JSON in place of the page.
// VECTORS is a list of input vectors, or is empty if nothing is to be clicked.
{
  const each = (root, selector) => Array.from(root.querySelectorAll(selector));
  const byPort = (root) => each(root, "[data-port]").sort((a, b) => a.dataset.port - b.dataset.port);
  const explorer = document.querySelector(".explorer");
  const inputs = each(explorer, ".inputs").flatMap(byPort);

  const press = (on, key) => on.dispatchEvent(new KeyboardEvent("keydown", { key, bubbles: true, cancelable: true }));
  const style = (selector) => getComputedStyle(document.querySelector(selector));

  const lighting = (pane, vector) => {
    inputs.filter((input, at) => input.dataset.level != vector[at]).forEach((input) => input.click());
    const numbers = (selector) => [...new Set(each(pane, selector).map((glow) => Number(glow.dataset.switch)))];
    return {
      numbers: each(explorer, "var").filter((one) => one.offsetHeight > 0).map((one) => one.textContent),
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
      keyed: () => press(pane.querySelector(".in"), "+"),
      far: () => Array.from({ length: 200 }, () => press(view, "ArrowLeft")),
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
      words: pane.parentNode.innerText,
      names: each(pane, "a[download]").map((link) => link.download),
      is_alone: others.length === 0,
      lighting: pane.dataset.wiring ? VECTORS.map((vector) => lighting(pane, vector)) : null,
      views: views(pane),
      texts: each(pane, "text").map((text) => text.textContent.trim()),
      files: Object.fromEntries(each(pane, 'a[href^="data:"]').map(file)),
    };
  });

  const tabs = each(explorer, '[role="tab"]');
  press(tabs.at(-1), "ArrowRight");
  const widest = () => Math.max(...each(document, "table").map((table) => table.getBoundingClientRect().right));
  const looks = {
    tab_after_the_last: tabs.findIndex((tab) => tab.getAttribute("aria-selected") === "true"),
    touch: style(".view").touchAction,
    names: style("td").position,
    background: style("body").backgroundColor,
    bar: style(".bar:not(.assumed):not(.paper) i, .assumed i").forcedColorAdjust,
    longest_own_bar: Math.min(...each(document, ".charts figure").map((chart) =>
      Math.max(...each(chart, ".bar:not(.paper) i").map((bar) => Number(bar.style.getPropertyValue("--share")))))),
  };
  // The rules for print, on the 718 pixels that A4 has between its margins.
  Array.from(document.styleSheets[0].cssRules).find((rule) => rule.media?.mediaText === "print").media.mediaText = "all";
  document.body.style.cssText = "width: 718px; margin: 0";
  looks.printed_width = widest();

  const addresses = each(document, "[src], [href]").map((one) => one.getAttribute("src") ?? one.getAttribute("href"));
  const seen = {
    panes,
    looks,
    links: each(document, "nav a").filter((link) => document.querySelector(link.getAttribute("href"))).map((link) => link.textContent),
    downloads: each(document, "a[download]").map((link) => link.download),
    targets: each(document, "#targets pre").map((file) => file.textContent),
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
