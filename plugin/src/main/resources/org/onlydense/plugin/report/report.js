// Draws each element that has a data-chart attribute. uPlot sets labels as text, never as HTML.
// Besides its lines, a chart may have:
//   log, logAcross  logarithmic axes
//   whole           whole numbers across
//   steps           lines drawn as stairs
//   tight           an upward axis that fits the values and `include`, and need not start at 0
//   band, marks     {x, predicted, low, high}, drawn as a shaded area or as points with bars
//   dots            [{x, y, hollow, square, faint}], single shots
//   gaps            lines and the band break where a value is null
//   height          in pixels
(() => {
  const COLOURS = ["#0072b2", "#d55e00", "#57606a", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#7a4fbf", "#8c564b", "#1c2128"];

  function short(value, digits = 3) {
    if (value == null) return "";
    const size = Math.abs(value);
    const rounded = Number(value.toPrecision(digits));
    return size === 0 || (size >= 1e-3 && size < 1e6) ? String(rounded) : rounded.toExponential();
  }

  // uPlot's ticks stop at about 1e-16 and its padding assumes sizes near 1, so it is given
  // values near 1, and logarithms for a logarithmic axis.
  function mapping(values, log) {
    if (log) return { to: (v) => (v > 0 ? Math.log10(v) : null), from: (v) => 10 ** v };
    const largest = values.reduce((most, v) => Math.max(most, Math.abs(v)), 0);
    const unit = largest > 0 ? 10 ** Math.floor(Math.log10(largest)) : 1;
    return { to: (v) => (v == null ? null : v / unit), from: (v) => v * unit };
  }

  // Takes as many digits as keep neighbouring ticks apart.
  function labels(values) {
    for (let digits = 3; ; digits++) {
      const texts = values.map((v) => short(v, digits));
      const exact = texts.every((text, i) => Math.abs(text - values[i]) <= 1e-6 * Math.abs(values[i]));
      if (exact || digits === 7) return texts;
    }
  }

  function padded(values, share) {
    const low = Math.min(...values);
    const high = Math.max(...values);
    const gap = Math.max(share * (high - low), 1e-4 * Math.abs(high)) || 1;
    return [low - gap, high + gap];
  }

  // uPlot's own series cannot hold two points at one x, so these go straight on its canvas.
  function intervals(plot, chart, x, y) {
    const { ctx } = plot;
    const at = (set, key, i) => [
      plot.valToPos(x.to(set.x[i]), "x", true),
      plot.valToPos(y.to(set[key][i]), "y", true),
    ];
    ctx.save();
    ctx.setLineDash([]);
    ctx.fillStyle = ctx.strokeStyle = COLOURS[chart.band ? 0 : 1];
    ctx.lineWidth = devicePixelRatio;
    if (chart.band) {
      const stretches = [[]];
      chart.band.low.forEach((low, i) => (low == null ? stretches.push([]) : stretches.at(-1).push(i)));
      ctx.globalAlpha = 0.2;
      for (const stretch of stretches) {
        const edge = (key) => stretch.map((i) => at(chart.band, key, i));
        ctx.beginPath();
        [...edge("low"), ...edge("high").reverse()].forEach((point) => ctx.lineTo(...point));
        ctx.fill();
      }
    }
    chart.marks?.x.forEach((_, i) => {
      ctx.beginPath();
      ["low", "high"].forEach((key) => ctx.lineTo(...at(chart.marks, key, i)));
      ctx.stroke();
      ctx.beginPath();
      ctx.arc(...at(chart.marks, "predicted", i), 3 * devicePixelRatio, 0, 2 * Math.PI);
      ctx.fill();
    });
    ctx.globalAlpha = 1;
    ctx.lineWidth = 1.5 * devicePixelRatio;
    chart.dots?.forEach((dot) => {
      const [across, up] = [plot.valToPos(x.to(dot.x), "x", true), plot.valToPos(y.to(dot.y), "y", true)];
      const radius = 4.5 * devicePixelRatio;
      ctx.fillStyle = ctx.strokeStyle = dot.faint ? "#8c959f" : dot.square ? COLOURS[1] : "#1c2128";
      ctx.beginPath();
      if (dot.square) ctx.rect(across - radius, up - radius, 2 * radius, 2 * radius);
      else ctx.arc(across, up, radius, 0, 2 * Math.PI);
      if (!dot.hollow) ctx.fill();
      ctx.stroke();
    });
    ctx.restore();
  }

  function draw(element) {
    const chart = JSON.parse(element.dataset.chart);
    const extra = chart.band ?? chart.marks;
    const dots = chart.dots ?? [];
    const xs = chart.lines.flatMap((line) => line.x).concat(dots.map((dot) => dot.x));
    const ys = chart.lines
      .flatMap((line) => line.y)
      .concat(extra?.low ?? [], extra?.high ?? [], chart.include ?? [], dots.map((dot) => dot.y))
      .filter((v) => v != null);
    const x = chart.whole ? mapping([1]) : mapping(xs, chart.logAcross);
    const y = mapping(ys, chart.log);
    const text = (map) => (plot, v) => (v == null ? "" : short(map.from(v), chart.tight ? 5 : 3));
    const axis = (label, map, more) => ({
      label,
      values: (plot, ticks) => labels(ticks.map(map.from)),
      ...more,
    });
    const whole = { incrs: [1, 2, 5, 10, 20, 50, 100] };
    const decades = (plot, low, high) => [Math.floor(low ?? 0), Math.floor(high ?? 0) + 1];
    const size = () => ({ width: element.clientWidth, height: chart.height ?? 280 });
    let range = (plot, low, high) => [0, 1.1 * high || 1];
    if (chart.tight) range = () => padded(ys.map(y.to), 0.05);
    if (chart.log) range = decades;
    const across = { time: false };
    if (chart.marks || chart.dots) across.range = () => padded(xs.map(x.to), 0.05);
    if (chart.logAcross) across.range = decades;
    const plot = new uPlot(
      {
        ...size(),
        scales: { x: across, y: { range } },
        axes: [
          axis(chart.across, x, { space: 70, ...((chart.whole || chart.logAcross) && whole) }),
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
            spanGaps: !chart.gaps,
            points: { show: line.x.length === 1 || Boolean(chart.whole) },
            ...(chart.steps && { paths: uPlot.paths.stepped({ align: -1 }) }),
          })),
        ],
        hooks: { draw: [(drawn) => intervals(drawn, chart, x, y)] },
      },
      uPlot.join(chart.lines.map((line) => [line.x.map(x.to), line.y.map(y.to)])),
      element,
    );
    new ResizeObserver(() => plot.setSize(size())).observe(element);
  }

  document.querySelectorAll("[data-chart]").forEach(draw);
})();
