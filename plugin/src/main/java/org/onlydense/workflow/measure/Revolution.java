package org.onlydense.workflow.measure;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.onlydense.rom.data.Body;
import org.onlydense.rom.data.DataException;
import org.onlydense.rom.math.Vectors;
import org.onlydense.rom.measure.Fragments;
import org.onlydense.rom.measure.MeasureOptions;
import org.onlydense.rom.measure.Quantity;
import org.onlydense.rom.measure.Quantity.Kind;

/**
 * A flat run that stands for a body of revolution. Its particles are rings, whose radial velocities
 * cancel.
 */
record Revolution(int axis, int radial) {
  static final String OF_SECTION = "it is that of the section, and not of the body of revolution";

  private static final double ALIKE = 0.02;

  /**
   * Returns the axis that the user has named or else, unless they have named none, the one from
   * which the masses grow as those of rings do.
   */
  static Optional<Revolution> of(Body body, MeasureOptions options) {
    if (options.form() == MeasureOptions.Form.STATED || !options.symmetry().isEmpty()) {
      return Optional.empty();
    }
    double[] box = body.bounds();
    double size = IntStream.range(0, 3).mapToDouble(a -> box[a + 3] - box[a]).max().orElseThrow();
    int[] plane = IntStream.range(0, 3).filter(a -> box[a + 3] - box[a] > 1e-6 * size).toArray();
    Stream<Revolution> possible =
        (plane.length == 2 && body.masses().length > 0
                ? Stream.of(new Revolution(plane[0], plane[1]), new Revolution(plane[1], plane[0]))
                : Stream.<Revolution>empty())
            .filter(
                each -> box[each.radial] >= -1e-6 * size || box[each.radial + 3] <= 1e-6 * size);
    OptionalInt given = options.form().axis();
    if (given.isEmpty()) {
      return possible.filter(each -> each.hasRings(body)).findFirst();
    }
    return Optional.of(
        possible
            .filter(
                each ->
                    each.axis == given.getAsInt()
                        && Arrays.stream(body.masses()).distinct().count() > body.parts())
            .findFirst()
            .orElseThrow(
                () ->
                    new DataException(
                        "--symmetry axis=%s needs a flat run on one side of that axis, whose particles have the masses of their rings"
                            .formatted("xyz".charAt(given.getAsInt())))));
  }

  /** Nodes on a surface have half the mass of the others, so not all need agree. */
  private boolean hasRings(Body body) {
    IntToDoubleFunction radius = i -> Math.abs(body.positions()[3 * i + radial]);
    Map<Integer, List<Integer>> parts =
        IntStream.of(Vectors.evenly(body.size(), 4000))
            .filter(i -> radius.applyAsDouble(i) > 0 && body.masses()[i] > 0)
            .boxed()
            .collect(Collectors.groupingBy(body::label));
    int agreeing = 0;
    boolean wide = false;
    for (List<Integer> part : parts.values()) {
      double usual =
          part.stream()
              .mapToDouble(i -> body.masses()[i] / radius.applyAsDouble(i))
              .sorted()
              .toArray()[part.size() / 2];
      DoubleSummaryStatistics radii =
          part.stream()
              .filter(i -> Math.abs(body.masses()[i] / radius.applyAsDouble(i) / usual - 1) < ALIKE)
              .mapToDouble(radius::applyAsDouble)
              .summaryStatistics();
      agreeing += (int) radii.getCount();
      wide |= radii.getCount() >= 10 && radii.getMax() > 2 * radii.getMin();
    }
    return wide && agreeing > 0.6 * parts.values().stream().mapToInt(List::size).sum();
  }

  String note() {
    return "the run is taken as axisymmetric about %s, with the mass of a ring at each particle; if it is not, pass --symmetry none"
        .formatted("xyz".charAt(axis));
  }

  /** Turns the quantities of one time, and returns the fragments, as those of the whole. */
  List<Fragments.Fragment> sweep(Map<String, Double> found, List<Fragments.Fragment> table) {
    String along = "." + "xyz".charAt(axis);
    String across = "." + "xyz".charAt(radial);
    Map<String, Double> flat = Map.copyOf(found);
    found.replaceAll(
        (name, value) -> {
          String owner = name.substring(0, name.indexOf('.'));
          String what = name.substring(owner.length() + 1);
          if (Stream.of("velocity", "momentum", "centre")
              .anyMatch(vector -> what.equals(vector + across))) {
            return 0 * value + 0.0;
          }
          String vector =
              what.equals("speed") ? ".velocity" : what.equals("momentum") ? ".momentum" : "";
          return vector.isEmpty()
              ? value
              : (Double) Math.abs(flat.getOrDefault(owner + vector + along, value));
        });
    List<Fragments.Fragment> rings =
        table.stream()
            .map(
                f ->
                    new Fragments.Fragment(
                        f.particles(),
                        f.mass(),
                        Double.NaN,
                        onAxis(f.centre()),
                        onAxis(f.velocity())))
            .toList();
    if (!rings.isEmpty()) {
      found.replace("fragments.largest.speed", rings.get(0).speed());
      found.replace(
          "fragments.fastest.speed",
          rings.stream().mapToDouble(Fragments.Fragment::speed).max().orElseThrow());
    }
    return rings;
  }

  private double[] onAxis(double[] vector) {
    double[] result = vector.clone();
    result[radial] = 0;
    return result;
  }

  /** Returns why a quantity of the section says nothing of the whole, if so. */
  Optional<String> reason(Quantity quantity) {
    return Optional.of(OF_SECTION).filter(any -> isOfSection(quantity));
  }

  private boolean isOfSection(Quantity quantity) {
    return quantity.what().equals("largest.size")
        || (quantity.what().startsWith("extent.")
            && !quantity.what().equals("extent." + "xyz".charAt(axis)))
        || (quantity.isOf(Kind.LOAD) && quantity.what().matches("peak|radius"));
  }
}
