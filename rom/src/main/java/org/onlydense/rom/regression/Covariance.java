package org.onlydense.rom.regression;

import java.util.Arrays;
import org.onlydense.rom.archive.Section;

/**
 * A Matérn 5/2 covariance with a length for each parameter, plus a linear trend (Rasmussen and
 * Williams, Gaussian Processes for Machine Learning, 2006, section 4.2). A rough one has Matérn 1/2
 * instead, which along one parameter joins neighbouring runs by straight lines.
 */
public final class Covariance {
  /** The logarithms of the nugget and of the trend's variance come before those of the lengths. */
  static final int LENGTHS = 2;

  private final Standardization scaling;
  private final boolean rough;
  private final double[] logs;
  private final double[] values;

  Covariance(Standardization scaling, boolean rough, double[] logs) {
    this.rough = rough;
    this.scaling = scaling;
    this.logs = logs;
    this.values = Arrays.stream(logs).map(Math::exp).toArray();
  }

  static Covariance read(Section section, double[][] inputs) {
    boolean[] logarithmic = section.get("logarithmic", boolean[].class);
    double[] logs = section.get("hyperparameters", double[].class);
    Section.require(
        logarithmic.length == inputs[0].length
            && logs.length == LENGTHS + logarithmic.length
            && Arrays.stream(logs).allMatch(log -> Math.abs(log) < 50),
        "covariance");
    return new Covariance(
        Standardization.of(inputs, logarithmic)
            .ignoring(section.has("ignored") ? section.integer("ignored") : -1),
        section.get("rough", Boolean.class),
        logs);
  }

  void write(Section section) {
    section
        .put("logarithmic", scaling.logarithmic())
        .put("rough", rough)
        .put("ignored", scaling.ignored() < 0 ? null : scaling.ignored())
        .put("hyperparameters", logs);
  }

  /** Returns this covariance as a file gives it back with other runs. */
  Covariance on(double[][] inputs) {
    return new Covariance(
        Standardization.of(inputs, scaling.logarithmic()).ignoring(scaling.ignored()), rough, logs);
  }

  double[] logs() {
    return logs;
  }

  Standardization scaling() {
    return scaling;
  }

  /** Returns the variance of what no smooth function of the parameters explains. */
  double nugget() {
    return values[0];
  }

  /** Returns the covariance of two standardized points, without the nugget. */
  double between(double[] a, double[] b) {
    double square = 0;
    double product = 0;
    for (int p = 0; p < a.length; p++) {
      double gap = (a[p] - b[p]) / values[LENGTHS + p];
      square += gap * gap;
      product += a[p] * b[p];
    }
    return (rough ? Math.exp(-Math.sqrt(square)) : matern(square)) + values[1] * product;
  }

  /** Returns the Matérn 5/2 correlation at a squared distance, in lengths. */
  public static double matern(double square) {
    double d = Math.sqrt(5 * square);
    return (1 + d + d * d / 3) * Math.exp(-d);
  }
}
