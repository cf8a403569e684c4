package org.onlydense.rom.forecast.predictors;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.onlydense.rom.archive.Section;
import org.onlydense.rom.math.Matrices;
import org.onlydense.rom.math.Vectors;

/**
 * Prony's method: the field's rate is a sum of exponentials and damped sinusoids. Their exponents
 * are given, and their amplitudes are fitted to the past by least squares.
 *
 * @param growths the real part of each exponent; none is positive unless growth is being tried
 * @param frequencies the imaginary part, in radians per unit of time
 * @param ridge on the amplitudes, relative to the norm of each term
 */
public record Prony(double[] growths, double[] frequencies, double ridge, Risk risk)
    implements Predictor {
  /** The last step counts e to this power times as much as the first. */
  private static final double RECENCY = 1.5;

  /** Keeps nearly equal exponents from cancelling with huge amplitudes, where the fit is poor. */
  private static final double MOST_RIDGE = 1e-3;

  /** An exponent beyond this, over the whole run, makes the early frames count for nothing. */
  private static final double MOST_GROWTH = 20;

  public Prony {
    Section.require(growths.length == frequencies.length && growths.length > 0, "exponents");
  }

  /**
   * Returns the predictor for the eigenvalues of one step, with a ridge in step with its misfit.
   *
   * @param eigenvalues each a real and an imaginary part
   */
  static Optional<Predictor> of(List<double[]> eigenvalues, Past even, Risk risk) {
    boolean mayGrow = risk == Risk.GROWING;
    // A conjugate adds no term, and a sign that flips each frame has no meaning between frames.
    List<double[]> kept =
        eigenvalues.stream().filter(z -> z[1] > 0 || (z[1] == 0 && z[0] > 0)).toList();
    double step = even.interval();
    double most = mayGrow ? MOST_GROWTH / even.span() : 0;
    double[] growths =
        kept.stream()
            .mapToDouble(z -> Math.min(most, Math.log(Math.hypot(z[0], z[1])) / step))
            .toArray();
    double[] frequencies = kept.stream().mapToDouble(z -> Math.atan2(z[1], z[0]) / step).toArray();
    if (kept.isEmpty() || (mayGrow && Arrays.stream(growths).allMatch(g -> g <= 0))) {
      return Optional.empty();
    }
    double misfit = new Prony(growths, frequencies, 0, risk).fit(even).misfit;
    return Optional.of(new Prony(growths, frequencies, Math.min(MOST_RIDGE, misfit / 10), risk));
  }

  @Override
  public String name() {
    return risk == Risk.GROWING ? "exponential growth" : "damped sinusoids";
  }

  @Override
  public Optional<Path> from(Past past) {
    double length = past.end() - past.times()[0];
    if (past.size() - 1 <= integrals(0, 0).length) {
      return Optional.empty();
    }
    double[][] amplitudes = fit(past).amplitudes;
    // Nothing grows exponentially for ever: after one more run's length, the rate is held.
    double limit = risk == Risk.GROWING ? past.span() : Double.POSITIVE_INFINITY;
    double tick = 1e-4 * past.span();
    return Optional.of(
        h -> {
          double[] terms = integrals(length, length + Math.min(h, limit));
          if (h > limit) {
            terms =
                Vectors.plus(
                    terms, (h - limit) / tick, integrals(length + limit - tick, length + limit));
          }
          return Move.of(Vectors.combine(terms, amplitudes), Move.Extra.MEAN_VELOCITY, h);
        });
  }

  /** The amplitudes by term and mode, and the share of the steps' energy that they leave. */
  private record Fit(double[][] amplitudes, double misfit) {}

  private Fit fit(Past past) {
    double[][] steps = past.steps();
    double[][] terms = new double[steps.length][];
    double start = past.times()[0];
    for (int j = 0; j < steps.length; j++) {
      double weight = Math.exp(RECENCY * j / steps.length);
      terms[j] =
          Vectors.times(weight, integrals(past.times()[j] - start, past.times()[j + 1] - start));
      steps[j] = Vectors.times(weight, steps[j]);
    }
    double[][] columns = Matrices.transpose(terms);
    double[] norms = Arrays.stream(columns).mapToDouble(c -> Vectors.norm(c) + 1e-300).toArray();
    Arrays.setAll(columns, k -> Vectors.times(1 / norms[k], columns[k]));
    double[][] amplitudes =
        Matrices.solve(
            Matrices.multiply(columns, Matrices.transpose(columns)),
            ridge,
            Matrices.multiply(columns, steps));
    Arrays.setAll(amplitudes, k -> Vectors.times(1 / norms[k], amplitudes[k]));
    double left = 0;
    double all = Double.MIN_NORMAL;
    for (int j = 0; j < steps.length; j++) {
      left += Vectors.squaredDistance(steps[j], Vectors.combine(terms[j], amplitudes));
      all += Vectors.dot(steps[j], steps[j]);
    }
    return new Fit(amplitudes, left / all);
  }

  /** Integrates each term between two times, which count from the first frame. */
  private double[] integrals(double from, double to) {
    List<Double> values = new ArrayList<>();
    double time = to - from;
    for (int k = 0; k < growths.length; k++) {
      double g = growths[k];
      double w = frequencies[k];
      double size = Math.exp(g * from);
      if (w == 0) {
        values.add(g == 0 ? time : size * Math.expm1(g * time) / g);
        continue;
      }
      double later = Math.exp(g * to);
      double real = later * Math.cos(w * to) - size * Math.cos(w * from);
      double imaginary = later * Math.sin(w * to) - size * Math.sin(w * from);
      values.add((g * real + w * imaginary) / (g * g + w * w));
      values.add((g * imaginary - w * real) / (g * g + w * w));
    }
    return values.stream().mapToDouble(x -> x).toArray();
  }

  @Override
  public void write(Section section) {
    section.put("kind", "prony").put("settings", this);
  }
}
