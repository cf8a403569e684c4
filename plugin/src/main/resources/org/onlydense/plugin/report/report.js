// Draws each element that has a data-chart attribute. uPlot sets labels as text, never as HTML.
(() => {
  const COLOURS = ["#0072b2", "#d55e00", "#57606a", "#009e73", "#cc79a7", "#e69f00"];

  function short(value) {
    if (value == null) return "";
    const size = Math.abs(value);
    const rounded = Number(value.toPrecision(3));
    return size === 0 || (size >= 1e-3 && size < 1e6) ? String(rounded) : rounded.toExponential();
  }

  // uPlot's ticks stop at about 1e-16 and its padding assumes sizes near 1, so it is given
  // values near 1, and logarithms for a logarithmic axis.
  function mapping(values, log) {
    if (log) return { to: (v) => (v > 0 ? Math.log10(v) : null), from: (v) => 10 ** v };
    const largest = values.reduce((most, v) => Math.max(most, Math.abs(v)), 0);
    const unit = largest > 0 ? 10 ** Math.floor(Math.log10(largest)) : 1;
    return { to: (v) => v / unit, from: (v) => v * unit };
  }

  function draw(element) {
    const chart = JSON.parse(element.dataset.chart);
    const x = chart.whole ? mapping([1]) : mapping(chart.lines.flatMap((line) => line.x));
    const y = mapping(chart.lines.flatMap((line) => line.y), chart.log);
    const text = (map) => (plot, v) => (v == null ? "" : short(map.from(v)));
    const axis = (label, map, more) => ({
      label,
      values: (plot, ticks) => ticks.map((v) => short(map.from(v))),
      ...more,
    });
    const whole = { incrs: [1, 2, 5, 10, 20, 50, 100] };
    const size = () => ({ width: element.clientWidth, height: 280 });
    const range = chart.log
      ? (plot, low, high) => [Math.floor(low ?? 0), Math.floor(high ?? 0) + 1]
      : (plot, low, high) => [0, 1.1 * high || 1];
    const plot = new uPlot(
      {
        ...size(),
        scales: { x: { time: false }, y: { range } },
        axes: [
          axis(chart.across, x, { space: 70, ...(chart.whole && whole) }),
          axis(chart.up, y, { size: 64, ...(chart.log && whole) }),
        ],
        series: [
          { label: chart.across, value: text(x) },
          ...chart.lines.map((line, i) => ({
            label: line.label,
            value: text(y),
            stroke: COLOURS[i % COLOURS.length],
            width: 2,
            dash: line.dashed ? [6, 5] : [],
            spanGaps: true,
            points: { show: line.x.length === 1 || Boolean(chart.whole) },
          })),
        ],
      },
      uPlot.join(chart.lines.map((line) => [line.x.map(x.to), line.y.map(y.to)])),
      element,
    );
    new ResizeObserver(() => plot.setSize(size())).observe(element);
  }

  document.querySelectorAll("[data-chart]").forEach(draw);
})();
