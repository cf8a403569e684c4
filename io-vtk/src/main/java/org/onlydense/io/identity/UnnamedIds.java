package org.onlydense.io.identity;

import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.onlydense.io.DataArray;
import org.onlydense.io.InputException;
import org.onlydense.io.format.LazyArray;
import org.onlydense.io.format.Values;
import org.onlydense.io.series.FrameData;
import org.onlydense.io.series.Series;
import org.onlydense.io.state.ArrayLookup;
import org.onlydense.io.state.ArrayRoles;
import org.onlydense.io.state.Matching;
import org.onlydense.io.state.Motion;
import org.onlydense.io.state.Roster;
import org.onlydense.io.state.RunOverview;
import org.onlydense.io.state.StateReader;
import org.onlydense.io.state.Tracers;

/**
 * Looks among all arrays of whole numbers for one, or a pair, that follows the particles better
 * than their order or a named id does.
 */
public record UnnamedIds(RunOverview run) {
  /** Eight arrays make 28 pairs, each of which may be sorted. */
  private static final int MOST_TRIED = 8;

  /** So many values rule most arrays out. */
  private static final int GLANCE = 1024;

  private static final double JUMPS = 0.1;

  /**
   * A matching under which the motion is smooth.
   *
   * @param certain false if it may be the index of a background cell: its values come and go, and
   *     no velocity confirms it
   * @param unrest the mean change of a particle's move from one step to the next
   */
  public record Found(Matching matching, boolean certain, double unrest) {}

  /**
   * Returns the best, if it is clearly better than the run's own matching.
   *
   * @param constants the arrays that the run's own matching already follows
   * @param failed whether that has left problems
   */
  public Optional<Found> search(Set<String> constants, boolean failed) {
    FrameData first = run.first();
    Map<String, double[]> heads = new LinkedHashMap<>();
    for (String name : ArrayLookup.all(first, ArrayLookup::isScalar)) {
      if (failed || !constants.contains(name)) {
        head(first.array(name)).ifPresent(values -> heads.put(name, values));
      }
    }
    List<List<String>> singles =
        heads.keySet().stream()
            .map(List::of)
            .filter(names -> areDistinct(names, heads))
            .limit(MOST_TRIED)
            .toList();
    Optional<Found> found =
        best(singles.stream().filter(names -> !constants.contains(names.get(0))));
    if (found.isEmpty() && failed) {
      // An array that is distinct by itself needs no second, which would only hide its faults.
      List<String> parts =
          heads.keySet().stream()
              .filter(name -> !singles.contains(List.of(name)) || repeatsLater(name))
              .limit(MOST_TRIED)
              .toList();
      found =
          best(
              IntStream.range(0, parts.size())
                  .boxed()
                  .flatMap(
                      i -> parts.stream().skip(i + 1L).map(second -> List.of(parts.get(i), second)))
                  .filter(names -> areDistinct(names, heads)));
    }
    return found.filter(
        rival ->
            trial(run.reader().matching()).map(own -> rival.unrest < own.unrest / 2).orElse(true));
  }

  private static Optional<double[]> head(LazyArray array) {
    DataArray head = DataArray.zeros("", array.type(), 1, Math.min(GLANCE, array.tuples()));
    try (Values values = array.open()) {
      values.read(head.storage(), 0, head.length());
    } catch (InputException unusable) {
      return Optional.empty();
    }
    return Optional.of(head.toDoubles())
        .filter(values -> Arrays.stream(values).allMatch(value -> value == Math.rint(value)));
  }

  private static boolean areDistinct(List<String> names, Map<String, double[]> heads) {
    List<double[]> columns =
        names.stream().map(name -> Objects.requireNonNull(heads.get(name))).toList();
    Set<List<Double>> seen = new HashSet<>();
    return IntStream.range(0, columns.get(0).length)
        .allMatch(i -> seen.add(columns.stream().map(column -> column[i]).toList()));
  }

  private boolean repeatsLater(String name) {
    try {
      return IntStream.of(frames())
          .anyMatch(
              frame ->
                  run.series()
                      .read(
                          frame,
                          data ->
                              Arrays.stream(data.array(name).load().toDoubles()).distinct().count()
                                  < data.size()));
    } catch (InputException unusable) {
      return false;
    }
  }

  private Optional<Found> best(Stream<List<String>> candidates) {
    return candidates
        .flatMap(
            names -> {
              try {
                return IdMatching.of(run.first(), names).flatMap(this::trial).stream();
              } catch (InputException unusable) {
                return Stream.empty();
              }
            })
        .min(Comparator.comparingDouble(Found::unrest));
  }

  /** Returns up to three successive frames at the start, the middle and the end. */
  private int[] frames() {
    int size = run.series().size();
    return IntStream.of(run.start(), (run.start() + size) / 2 - 1, size - 3)
        .flatMap(f -> IntStream.range(f, f + 3))
        .filter(f -> f >= run.start() && f < size)
        .distinct()
        .sorted()
        .toArray();
  }

  private Optional<Found> trial(Matching matching) {
    Series series = run.series();
    ArrayRoles roles = run.reader().roles();
    List<Tracers> states;
    boolean come;
    try {
      var reader =
          new StateReader(run.first(), Roster.of(series, frames(), matching, roles), roles);
      come = reader.size() > matching.size();
      states =
          IntStream.of(frames()).mapToObj(frame -> Tracers.read(series, frame, reader)).toList();
    } catch (InputException unmatched) {
      return Optional.empty();
    }
    var unrest = new DoubleSummaryStatistics();

    boolean go = false;
    boolean confirmed = false;
    for (int s = 1; s < states.size(); s++) {
      Tracers from = states.get(s - 1);
      Tracers to = states.get(s);
      if (to.frame() > from.frame() + 1) {
        continue;
      }
      Motion motion = Motion.of(series, from, to);
      long stay = present(i -> from.x()[i] + to.x()[i], to);
      long before = present(i -> from.x()[i], to);
      if (2 * stay < before
          || Math.max(motion.jumpedShare(), motion.jumpedShareOfMovers()) > JUMPS) {
        return Optional.empty();
      }
      go |= stay < before;

      confirmed |= motion.step() > 0;
      Tracers earlier =
          s > 1 && states.get(s - 2).frame() == from.frame() - 1 ? states.get(s - 2) : from;
      if (earlier.frame() < from.frame() || states.size() == 2) {
        IntStream.range(0, to.x().length)
            .mapToDouble(i -> Math.abs(to.x()[i] - 2 * from.x()[i] + earlier.x()[i]))
            .filter(Double::isFinite)
            .forEach(unrest);
      }
    }
    return Optional.of(new Found(matching, confirmed || !(come && go), unrest.getAverage()));
  }

  private static long present(IntToDoubleFunction value, Tracers among) {
    return IntStream.range(0, among.slots().length)
        .filter(i -> Double.isFinite(value.applyAsDouble(3 * i)))
        .count();
  }
}
