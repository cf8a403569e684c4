package org.onlydense.rom.measure;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.onlydense.rom.archive.Section;
import org.onlydense.rom.math.Vectors;
import org.onlydense.rom.measure.Quantity.Kind;
import org.onlydense.rom.measure.Quantity.Owner;

/**
 * The simulations' own quantities, which a model keeps: a study those of all its runs, and a single
 * run those of its last frame, for a later study that is fitted from the run's model.
 *
 * @param runs at some of each run's frames
 * @param crossings the planes' quantities at every frame of each run; none without planes, or in a
 *     model of format 2
 */
public record MeasuredRuns(
    MeasureOptions options, List<Quantities> runs, List<Quantities> crossings) {
  /** Only so many bodies are kept, so that a pack of grains does not swell the model. */
  public static final int MOST_BODIES = 16;

  /** Keeps of each run the quantities of the first, but for those of too many bodies. */
  public static MeasuredRuns of(
      MeasureOptions options, List<Quantities> runs, List<Quantities> crossings) {
    Set<Owner> dropped =
        Set.copyOf(runs.get(0).owners(Kind.BODY).stream().skip(MOST_BODIES).toList());
    List<Quantity> kept =
        runs.get(0).values().keySet().stream()
            .filter(each -> !dropped.contains(each.owner()))
            .toList();
    return new MeasuredRuns(
        options, runs.stream().map(run -> run.select(kept)).toList(), crossings);
  }

  public static MeasuredRuns read(Section stored) {
    List<Quantities> runs = table(stored);
    List<Quantities> crossings =
        stored.has("crossings") ? table(stored.section("crossings")) : List.of();
    Section.require(
        !runs.isEmpty() && (crossings.isEmpty() || crossings.size() == runs.size()),
        "list of measured runs");
    return new MeasuredRuns(stored.get("options", MeasureOptions.class), runs, crossings);
  }

  private static List<Quantities> table(Section stored) {
    List<Quantity> names =
        Stream.of(stored.get("names", String[].class)).map(Quantity::of).toList();
    return stored.list("runs").stream().map(run -> run(run, names)).toList();
  }

  private static Quantities run(Section run, List<Quantity> names) {
    double[] times = run.array("times", double[].class);
    double[] table = run.array("values", double[].class);
    int count = times.length;
    Section.require(
        count > 0
            && table.length == (long) count * names.size()
            && Arrays.stream(times).allMatch(Double::isFinite)
            && IntStream.range(1, count).allMatch(j -> times[j - 1] < times[j]),
        "table of measured quantities");
    Map<Quantity, double[]> values = new LinkedHashMap<>();
    for (int q = 0; q < names.size(); q++) {
      values.put(names.get(q), Arrays.copyOfRange(table, q * count, (q + 1) * count));
    }
    return new Quantities(times, values);
  }

  public void write(Section section) {
    write(runs, section.put("options", options));
    if (!crossings.isEmpty()) {
      write(crossings, section.add("crossings"));
    }
  }

  private static void write(List<Quantities> runs, Section section) {
    Set<Quantity> names = runs.get(0).values().keySet();
    section.put("names", names.stream().map(Quantity::toString).toList());
    for (Quantities run : runs) {
      section
          .append("runs")
          .putArray("times", run.times())
          .putArray(
              "values", Vectors.join(names.stream().map(run::series).toArray(double[][]::new)));
    }
  }

  /**
   * Returns those of a run's quantities that stand for some that were {@code found} with other
   * options.
   *
   * @param renumbered whether those have other numbers for the bodies
   */
  public Quantities comparable(
      int run, MeasureOptions other, Quantities found, boolean renumbered) {
    Quantities own = runs.get(run);
    // An earlier release may have counted two bodies of one material as one.
    Function<Quantities, List<Owner>> bodies =
        all ->
            all.owners(Kind.BODY).stream()
                .filter(body -> all.values().containsKey(body.its(Quantity.Aspect.MASS)))
                .limit(MOST_BODIES)
                .toList();
    boolean sameBodies = !renumbered && bodies.apply(found).equals(bodies.apply(own));
    return own.select(
        own.values().keySet().stream()
            .filter(
                quantity ->
                    options.symmetry().equals(other.symmetry())
                        && switch (quantity.owner().kind()) {
                          case TOTAL -> true;
                          case BODY ->
                              sameBodies
                                  && (!quantity.isOutcome()
                                      || options.criteria().equals(other.criteria()));
                          case GAUGE -> options.gauges().equals(other.gauges());
                          case FRAGMENTS -> options.fragments().equals(other.fragments());
                          // What has crossed a plane depends on the earlier frames too.
                          case PLANE, LOAD -> false;
                        })
            .toList());
  }
}
