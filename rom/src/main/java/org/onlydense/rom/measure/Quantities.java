package org.onlydense.rom.measure;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.onlydense.rom.math.Vectors;
import org.onlydense.rom.measure.Quantity.Aspect;
import org.onlydense.rom.measure.Quantity.Kind;
import org.onlydense.rom.measure.Quantity.Owner;

/**
 * A run's quantities through time.
 *
 * @param times ascending
 * @param values for each name, one value a time
 */
public record Quantities(double[] times, Map<Quantity, double[]> values) {
  /** A summary shows this many bodies. */
  public static final int HEADLINE_BODIES = 5;

  /** Lines up the quantities of each time. */
  public static Quantities of(double[] times, List<Map<String, Double>> frames) {
    Map<Quantity, double[]> values = new LinkedHashMap<>();
    for (String name : frames.get(0).keySet()) {
      values.put(
          Quantity.of(name),
          frames.stream().mapToDouble(f -> f.getOrDefault(name, Double.NaN)).toArray());
    }
    return new Quantities(times, values);
  }

  public double end() {
    return times[times.length - 1];
  }

  /** Returns a quantity at every time, all NaN if there is none of that name. */
  public double[] series(Quantity name) {
    double[] series = values.get(name);
    return series != null ? series : Arrays.stream(times).map(t -> Double.NaN).toArray();
  }

  public double last(Quantity name) {
    return series(name)[times.length - 1];
  }

  /** Interpolates a quantity linearly. Outside the times, rounding aside, it is NaN. */
  public double at(Quantity name, double time) {
    // Times are often typed, or stored, to the six digits of single precision.
    double slack = 1e-6 * Math.max(Math.abs(times[0]), Math.abs(end()));
    if (time < times[0] - slack || time > end() + slack) {
      return Double.NaN;
    }
    double[] series = series(name);
    int j = Vectors.floorIndex(times, time);
    if (j == times.length - 1 || time <= times[j]) {
      return series[j];
    }
    double share = (time - times[j]) / (times[j + 1] - times[j]);
    return share == 1 ? series[j + 1] : series[j] + share * (series[j + 1] - series[j]);
  }

  /** Returns the bodies or planes that have quantities. */
  public List<Owner> owners(Kind kind) {
    return values.keySet().stream()
        .filter(each -> each.isOf(kind))
        .map(Quantity::owner)
        .distinct()
        .toList();
  }

  /** Returns the bodies that are shot at. */
  public List<Owner> walls() {
    return owners(Kind.BODY).stream()
        .filter(body -> !Double.isNaN(last(body.its(Aspect.SETTLED))))
        .toList();
  }

  /**
   * Returns the few quantities that sum a run up: each body's speed, the fragments, and what has
   * crossed each plane. Without motion they are the largest value of each field.
   */
  public List<Quantity> headlines() {
    Quantity count = Owner.FRAGMENTS.its(Aspect.COUNT);
    if (!values.containsKey(count)) {
      return values.keySet().stream().filter(Quantity::isPeak).toList();
    }
    return Stream.of(
            owners(Kind.BODY).stream().limit(HEADLINE_BODIES).map(body -> body.its(Aspect.SPEED)),
            Stream.of(
                Owner.TOTAL.its(Aspect.TOP_SPEED), count, Owner.FRAGMENTS.its(Aspect.LARGEST_MASS)),
            owners(Kind.PLANE).stream()
                .flatMap(
                    plane ->
                        Stream.of(
                            plane.its(Aspect.MASS),
                            new Owner(Kind.LOAD, plane.number()).its(Aspect.FRAGMENT_MASS))))
        .flatMap(each -> each)
        .filter(values::containsKey)
        .toList();
  }

  /** Returns just some quantities, with NaN for those that it lacks. */
  Quantities select(List<Quantity> wanted) {
    Map<Quantity, double[]> kept = new LinkedHashMap<>();
    wanted.forEach(quantity -> kept.put(quantity, series(quantity)));
    return new Quantities(times, kept);
  }
}
