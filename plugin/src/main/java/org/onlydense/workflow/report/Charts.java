package org.onlydense.workflow.report;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.onlydense.rom.Evaluation;
import org.onlydense.rom.Model;
import org.onlydense.rom.data.DesignSpace;
import org.onlydense.rom.forecast.Backtest;
import org.onlydense.rom.measure.Quantity;
import org.onlydense.rom.metrics.Score;
import org.onlydense.workflow.export.ModeShares;
import org.onlydense.workflow.measure.QuantityFit;
import org.onlydense.workflow.model.Labels;
import org.onlydense.workflow.report.FieldErrors.FrameError;

/** The charts of a report. */
public final class Charts {
  private record Marks(@JsonUnwrapped QuantityFit.Band band, double[] x) {}

  private Charts() {}

  private static List<Chart> drawn(List<Chart> charts) {
    return charts.stream().filter(chart -> !chart.lines().isEmpty()).toList();
  }

  /** Returns each field's error through time. */
  public static List<Chart> reconstruction(Report report) {
    List<Chart> charts = new ArrayList<>();
    for (var field : report.reconstruction().entrySet()) {
      List<FrameError> frames = field.getValue().frames();
      charts.add(
          Chart.of("Error of " + field.getKey(), "time", "root of MSE", false)
              .line(
                  report.scoresATrial() ? "trial, unseen frames" : "model, unseen frames",
                  false,
                  rms(frames, false, false))
              .line("POD, same modes", true, rms(frames, false, true))
              .line("model, fitted frames", true, rms(frames, true, false)));
    }
    return drawn(charts);
  }

  /** Returns the root of the mean MSE at each time, which several runs may share. */
  private static SortedMap<Double, Double> rms(List<FrameError> frames, boolean seen, boolean pod) {
    Map<Double, List<Score>> scores = new HashMap<>();
    for (FrameError frame : frames) {
      Score score = pod ? frame.pod() : frame.score();
      if (frame.seen() == seen && score != null) {
        scores.computeIfAbsent(frame.time(), time -> new ArrayList<>()).add(score);
      }
    }
    SortedMap<Double, Double> rms = new TreeMap<>();
    scores.forEach((time, all) -> rms.put(time, Math.sqrt(Score.mean(all).mse())));
    return rms;
  }

  /**
   * Returns each mode's share of each field, and then each field's leading coefficients in the
   * first run.
   */
  static List<Chart> modes(Model model) {
    var modes = new ModeShares(model);
    Chart spectrum =
        Chart.of("Each mode's share of each field", "mode", "share", true).with("whole", true);
    List<Chart> charts = new ArrayList<>(List.of(spectrum));
    for (int f = 0; f < model.fields().size(); f++) {
      String name = model.fields().get(f).name();
      double[] shares = modes.of(f);
      spectrum.line(
          name, false, IntStream.rangeClosed(1, shares.length).asDoubleStream().toArray(), shares);
      Chart chart = Chart.of("Coefficients of " + name, "time", "", false);
      for (int k = 0; k < Math.min(Gallery.MODES, shares.length); k++) {
        chart.line(
            "mode %d (%s)".formatted(k + 1, Figures.percent(shares[k])),
            false,
            model.runs().get(0).history().times(),
            modes.coefficients(0, f, k));
      }
      charts.add(chart);
    }
    return drawn(charts);
  }

  /** Returns the errors of the backtest, and of the forecast of an evaluated run. */
  public static List<Chart> forecast(ForecastErrors forecast) {
    List<Chart> charts = new ArrayList<>();
    Backtest test = forecast.backtest();
    if (test != null) {
      charts.add(
          Chart.of("Backtest: error of " + test.field(), "time ahead", "RMS error", true)
              .line("forecast", false, test.horizons(), test.error())
              .line("x + v·dt", true, test.horizons(), test.ballistic())
              .line("nothing changes", true, test.horizons(), test.frozen())
              .line("basis alone", true, test.horizons(), test.basisError()));
    }
    Evaluation.Rollout later = forecast.rollout().orElse(null);
    if (later != null) {
      String baseline = forecast.moves() ? "x + v·dt" : "nothing changes";
      charts.add(
          Chart.of("This input, after the model's last frame", "time ahead", "RMS error", true)
              .line("forecast", false, later.horizons(), later.error())
              .line(baseline, true, later.horizons(), later.baseline()));
    }
    return drawn(charts);
  }

  /** Returns the fragment-mass curve, and then each headline quantity through time. */
  public static List<Chart> comparison(Comparison both) {
    Chart curve =
        Chart.of("Cumulative fragment-mass curve", "mass", "fragments at least this heavy", false);
    for (var side : both.fragmentMasses().entrySet()) {
      double[] heaviestFirst = side.getValue();
      SortedMap<Double, Double> counts = new TreeMap<>();
      for (int f = 0; f < heaviestFirst.length && heaviestFirst[f] > 0; f++) {
        counts.put(heaviestFirst[f], f + 1.0);
      }
      curve.line(side.getKey(), side.getKey().equals("model"), counts);
    }
    List<Chart> charts =
        new ArrayList<>(List.of(curve.with("logAcross", true).with("steps", true)));
    for (Quantity name : both.headlines()) {
      charts.add(
          Chart.of(name.toString(), "time", "", false)
              .with("tight", !name.is(Quantity.Aspect.COUNT))
              .line("simulation", false, known(both.times(), both.simulation().get(name)))
              .line("model", true, known(both.times(), both.model().get(name))));
    }
    return drawn(charts);
  }

  private static SortedMap<Double, Double> known(double[] times, double @Nullable [] series) {
    SortedMap<Double, Double> points = new TreeMap<>();
    for (int j = 0; series != null && j < times.length; j++) {
      points.put(times[j], series[j]);
    }
    points.values().removeIf(value -> !Double.isFinite(value));
    return points;
  }

  /** Returns predicted against simulated, and then each parameter's effect on one common scale. */
  public static List<Chart> study(
      QuantityFit fit, Map<String, List<String>> choices, Labels labels) {
    double[] ends = ends(Stream.of(fit.simulated()));
    List<Chart> charts = new ArrayList<>();
    charts.add(
        Chart.of("Each run, predicted without it", "simulated", "predicted", false)
            .line("exact", true, ends, ends)
            .with("tight", true)
            .with("marks", new Marks(fit.leftOut(), fit.simulated())));
    double[] scale =
        ends(fit.effects().stream().flatMap(e -> Stream.of(e.band().low(), e.band().high())));
    for (QuantityFit.Effect effect : fit.effects()) {
      double[] values = effect.values();
      List<String> names = choices.getOrDefault(effect.parameter(), List.of());
      var numbered = IntStream.range(0, names.size()).mapToObj(k -> k + " " + names.get(k));
      String across =
          names.isEmpty() ? labels.axis(effect.parameter()) : String.join(", ", numbered.toList());
      charts.add(
          Chart.of("Effect of " + effect.parameter(), across, labels.worded(fit.name()), false)
              .line("predicted", false, values, effect.band().predicted())
              .with("logAcross", DesignSpace.spansDecades(values[0], values[values.length - 1]))
              .with("tight", true)
              .with(names.isEmpty() ? "band" : "marks", new Marks(effect.band(), values))
              .with("include", scale));
    }
    return charts;
  }

  private static double[] ends(Stream<double[]> arrays) {
    var all = arrays.flatMapToDouble(Arrays::stream).summaryStatistics();
    return DoubleStream.of(all.getMin(), all.getMax())
        .filter(Double::isFinite)
        .distinct()
        .toArray();
  }
}
