package org.onlydense.rom.data;

import java.util.Arrays;
import java.util.List;

/** One design: a value for each of a study's parameters, in the study's order. Immutable. */
public final class DesignPoint {
  /** The design of a run that has no parameters, or whose parameters are not known. */
  public static final DesignPoint NONE = of(List.of());

  /** The name of the column that holds the particle spacing, in a study that has one. */
  public static final String SPACING = "particleSpacing";

  private final List<String> names;
  private final double[] values;

  private DesignPoint(List<String> names, double[] values) {
    this.names = names;
    this.values = values;
  }

  /**
   * Returns the design with these values.
   *
   * @throws DataException unless there is one finite value for each name
   */
  public static DesignPoint of(List<String> names, double... values) {
    if (values.length != names.size() || !Arrays.stream(values).allMatch(Double::isFinite)) {
      throw new DataException(
          "the model takes the parameters " + names + ", each with a finite value");
    }
    // Adding zero makes -0 and 0 one design.
    return new DesignPoint(List.copyOf(names), Arrays.stream(values).map(v -> v + 0.0).toArray());
  }

  /** Returns the {@link #coordinates} of some designs, a row for each. */
  public static double[][] matrix(List<DesignPoint> designs) {
    return designs.stream().map(DesignPoint::coordinates).toArray(double[][]::new);
  }

  public List<String> names() {
    return names;
  }

  public int size() {
    return values.length;
  }

  public boolean isEmpty() {
    return values.length == 0;
  }

  public double get(int parameter) {
    return values[parameter];
  }

  /** Returns the design as regressions, searches and model files take it, in a new array. */
  public double[] coordinates() {
    return values.clone();
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof DesignPoint design
        && names.equals(design.names)
        && Arrays.equals(values, design.values);
  }

  @Override
  public int hashCode() {
    return 31 * names.hashCode() + Arrays.hashCode(values);
  }

  @Override
  public String toString() {
    return names + " = " + Arrays.toString(values);
  }
}
