package org.onlydense.io.arrays;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.onlydense.io.Role;
import org.onlydense.io.TimeSource;
import org.onlydense.io.format.LazyArray;
import org.onlydense.io.names.ArrayNames;
import org.onlydense.io.series.FrameData;
import org.onlydense.io.series.Series;
import org.onlydense.io.state.ArrayLookup;
import org.onlydense.io.state.RoleLog;
import org.onlydense.io.state.RunOverview;
import org.onlydense.io.state.StateReader;

/**
 * Finds the velocity: the array that agrees with the motion. Names only set the order in which
 * arrays are tried.
 */
public final class VelocityChoice {
  private static final double CONTRADICTS = 0.5;
  private static final int MOST_UNNAMED = 24;

  /** An error under this leaves no room for a clearly better array. */
  private static final double SHARP = 0.005;

  /** Some schemes move their particles with another velocity than the one that has the momentum. */
  private static final Pattern ADVECTING =
      Pattern.compile(".*(trans|shift|xsph|advec|avg|mean|aver|grid|corr|smooth).*");

  private final RunOverview run;
  private final StateReader reader;
  private final BooleanSupplier confused;
  private final RoleLog log;
  private final FrameData first;
  private final double[] times;
  private final boolean timed;
  private final List<List<String>> named;
  private boolean complete = true;

  private record Trial(List<String> arrays, VelocityMatch match, List<Step> steps) {
    String name() {
      return String.join(",", arrays);
    }
  }

  /**
   * Prepares for a run whose motion the reader gives.
   *
   * @param confused tells whether the moves may not be the particles' own, as in a periodic box
   */
  public VelocityChoice(
      RunOverview run, StateReader reader, BooleanSupplier confused, RoleLog log) {
    this.run = run;
    this.reader = reader;
    this.confused = confused;
    this.log = log;
    first = run.first();
    times = run.series().times();
    timed = run.series().timeSource() != TimeSource.NUMBER;
    named =
        ArrayLookup.velocityCandidates(first).stream()
            .filter(
                arrays ->
                    arrays.stream().noneMatch(name -> name.equals(reader.roles().displacement())))
            .toList();
  }

  /** Returns false if the velocity that was chosen is 0 for some particles that move. */
  public boolean isComplete() {
    return complete;
  }

  /**
   * Returns the arrays of the velocity, or none.
   *
   * @param seen steps that have been read with the reader's velocity; an ordinary run needs no more
   */
  public List<String> choose(List<Step> seen, boolean given) {
    var own = new Trial(reader.roles().velocity(), VelocityMatch.of(seen, times), seen);
    if (given) {
      complete = own.arrays.isEmpty() || own.match.silent() == 0;
      log.put(Role.VELOCITY, "as --velocity says");
      return own.arrays;
    }
    boolean settled =
        !seen.isEmpty()
            && named.contains(own.arrays)
            && own.match.silent() == 0
            && isConfirmed(own);
    if (settled
        && (!mayBeBeaten(own)
            || others(ArrayLookup::isVector).stream().allMatch(own.arrays::contains))) {
      return take(own);
    }
    List<String> vectors = others(ArrayLookup::isVector);
    List<String> scalars =
        timed && reader.size() <= Probe.LARGE
            ? others(array -> ArrayLookup.isScalar(array) && !array.type().isInteger())
            : List.of();
    List<String> names =
        Stream.of(named.stream().flatMap(List::stream), vectors.stream(), scalars.stream())
            .flatMap(each -> each)
            .distinct()
            .toList();
    if (names.isEmpty() || (named.isEmpty() && !timed)) {
      return none();
    }
    if (!seen.isEmpty() && named.size() == 1 && names.equals(own.arrays) && !isScalar(own)) {
      return best(List.of(own), List.of());
    }
    var probe = new Probe(run, reader, names);
    Function<List<String>, Trial> trial = arrays -> completed(trial(probe, arrays), probe, vectors);
    // Without times, momentum or any other multiple of the velocity would pass for it.
    Stream<List<String>> unnamed =
        timed
            ? Stream.concat(vectors.stream().map(List::of), components(probe, scalars).stream())
            : Stream.empty();
    List<Trial> proposed = named.stream().map(trial).toList();
    List<Trial> rest = unnamed.map(trial).toList();
    if (!proposed.isEmpty() && isConfirmed(proposed.get(0)) && mayBeBeaten(proposed.get(0))) {
      Trial usual = proposed.get(0);
      Optional<Trial> better =
          Stream.concat(proposed.stream(), rest.stream())
              .filter(each -> beats(each, usual))
              .min(Comparator.comparingDouble(each -> each.match.error()));
      if (better.isPresent()) {
        log.notes.add(
            "the velocity is '%s' and not '%s', which agrees less with the motion"
                .formatted(better.get().name(), usual.name()));
        return take(better.get());
      }
    }
    return settled ? take(own) : best(proposed, rest);
  }

  private boolean mayBeBeaten(Trial trial) {
    return timed && trial.match.resolved() && trial.match.error() > SHARP;
  }

  private static boolean beats(Trial rival, Trial usual) {
    return rival.match.isExact()
        && 10 * rival.match.error() < usual.match.error()
        && rival.match.silent() <= usual.match.silent()
        && !ADVECTING.matcher(ArrayNames.plain(rival.name())).matches();
  }

  /** Tells whether the files state times. An index often has the solver's step numbers instead. */
  static boolean hasTrueTimes(Series series) {
    return series.timeSource() != TimeSource.NUMBER
        && series.timeSource() != TimeSource.OPTION
        && Arrays.stream(series.times()).anyMatch(time -> time != Math.rint(time));
  }

  private List<String> others(Predicate<LazyArray> shape) {
    return ArrayLookup.all(first, shape).stream()
        .filter(name -> !name.equals(reader.roles().displacement()) && !name.equals("displacement"))
        .limit(MOST_UNNAMED)
        .toList();
  }

  private Trial trial(Probe probe, List<String> arrays) {
    List<Step> steps = probe.steps(arrays);
    return new Trial(arrays, VelocityMatch.of(steps, times), steps);
  }

  /** Adds the vectors of other bodies, where each has its own and 0 in the others. */
  private Trial completed(Trial part, Probe probe, List<String> vectors) {
    Trial sum = part;
    for (String other :
        isScalar(part) || !part.match.isProportional() ? List.<String>of() : vectors) {
      if (sum.match.silent() > 0 && !sum.arrays.contains(other)) {
        Trial rest = trial(probe, List.of(other));
        Trial both = trial(probe, Stream.concat(sum.arrays.stream(), Stream.of(other)).toList());
        boolean alike =
            rest.match.isProportional()
                && Math.abs(rest.match.scale() / part.match.scale() - 1)
                    < (named.contains(rest.arrays) ? 0.25 : 0.02);
        sum =
            alike
                    && both.match.silent() < sum.match.silent()
                    && areApart(probe.steps(sum.arrays), probe.steps(rest.arrays))
                ? both
                : sum;
      }
    }
    return sum;
  }

  private static boolean areApart(List<Step> one, List<Step> other) {
    return IntStream.range(0, one.size())
        .allMatch(
            s ->
                IntStream.range(0, one.get(s).to().x().length)
                    .noneMatch(i -> Math.abs(one.get(s).after(i) * other.get(s).after(i)) > 0));
  }

  /** Returns the scalars that each agree with the motion along one axis, if every axis has one. */
  private Optional<List<String>> components(Probe probe, List<String> scalars) {
    for (int count = 3; count > 0; count--) {
      List<String> found = new ArrayList<>();
      for (int axis : reader.axes(count)) {
        scalars.stream()
            .map(
                name ->
                    new Trial(
                        List.of(name),
                        VelocityMatch.of(
                            probe.steps(List.of(name), new int[] {axis}), times, a -> a == axis),
                        List.of()))
            .filter(each -> each.match.isExact())
            .min(Comparator.comparingDouble(each -> each.match.error()))
            .ifPresent(each -> found.addAll(each.arrays));
      }
      int[] axes = reader.axes(count);
      if (found.size() == count
          && VelocityMatch.of(probe.steps(found), times, a -> Arrays.binarySearch(axes, a) < 0)
              .isUntested()) {
        return Optional.of(found);
      }
    }
    return Optional.empty();
  }

  private List<String> best(List<Trial> proposed, List<Trial> unnamed) {
    Trial favourite = proposed.isEmpty() ? null : proposed.get(0);
    // A velocity that changes faster than the frames come is no worse than a mean of it that
    // agrees.
    if (favourite != null
        && !isAmbiguous(favourite)
        && !favourite.match.isProportional()
        && !isRefuted(favourite)
        && (!favourite.match.resolved() || favourite.match.misfit() <= CONTRADICTS)) {
      return take(favourite);
    }
    Trial chosen =
        Stream.concat(
                proposed.stream().filter(this::isConfirmed),
                unnamed.stream()
                    .filter(each -> each.match.isExact())
                    .sorted(Comparator.comparingDouble(each -> each.match.error())))
            .min(Comparator.comparingInt(each -> each.match.silent()))
            .or(() -> proposed.stream().filter(each -> !isRefuted(each)).findFirst())
            .orElse(null);
    if (favourite == null || favourite.equals(chosen)) {
      return chosen == null ? none() : take(chosen);
    }
    String fault =
        favourite.match.isDisplacement() || isIncrement(favourite)
            ? "is a displacement"
            : favourite.match.silent() > 0
                ? "is 0 for particles that move"
                : "contradicts the motion";
    if (chosen == null) {
      log.note(
          Role.VELOCITY,
          "'%s' is not taken as the velocity, as it %s; if it is one, pass --velocity %1$s"
              .formatted(favourite.name(), fault));
      return List.of();
    }
    log.notes.add(
        "the velocity is '%s' and not '%s', which %s"
            .formatted(chosen.name(), favourite.name(), fault));
    return take(chosen);
  }

  private boolean isScalar(Trial trial) {
    return ArrayLookup.isScalar(first.array(trial.arrays.get(0)));
  }

  private boolean isAmbiguous(Trial trial) {
    String name = trial.arrays.get(0);
    return ArrayLookup.isAmbiguous(name)
        && (isScalar(trial) || !ArrayNames.plain(name).equals("v"));
  }

  /** Without times, the move since the frame before has the shape of a velocity. */
  private boolean isIncrement(Trial trial) {
    return !timed && isAmbiguous(trial) && trial.match.isIncrement();
  }

  private boolean isConfirmed(Trial trial) {
    VelocityMatch match = trial.match;
    boolean doubtful =
        isAmbiguous(trial) && (match.isDisplacement() || (isScalar(trial) && match.idleAxis()));
    return !doubtful
        && !isIncrement(trial)
        && (timed ? match.agrees() : match.isProportional() && !match.isUntested());
  }

  private boolean isRefuted(Trial trial) {
    VelocityMatch match = trial.match;
    if (match.isUntested()) {
      return false;
    }
    if (isIncrement(trial) || (match.isDisplacement() && !match.agrees())) {
      return true;
    }
    boolean otherUnits = timed && !(match.scale() >= 0.5 && match.scale() <= 2);
    if (isAmbiguous(trial) && isScalar(trial)) {
      return match.misfit() > CONTRADICTS
          || match.idleAxis()
          || match.isDisplacement()
          || otherUnits;
    }
    // An index often has the solver's step numbers for times.
    boolean counted = Arrays.stream(times).allMatch(time -> time == Math.rint(time));
    return match.resolved()
        && (match.misfit() > CONTRADICTS || (isAmbiguous(trial) && otherUnits && !counted))
        && !confused.getAsBoolean();
  }

  private List<String> none() {
    log.put(
        Role.VELOCITY,
        timed
            ? "no array agrees with the motion"
            : "no array is named like one, and without times no other can be tested");
    return List.of();
  }

  private List<String> take(Trial trial) {
    VelocityMatch match = trial.match;
    complete = match.silent() == 0;
    String evidence =
        match.isUntested()
            ? "by its name; the probed frames show no motion"
            : !match.isProportional()
                ? "by its name; the frames neither confirm nor rule it out"
                : timed && !match.agrees()
                    ? String.format(
                        Locale.ROOT, "%.3g times it agrees with the motion", match.scale())
                    : String.format(
                        Locale.ROOT,
                        "it agrees with the motion to %.1f%%%s",
                        200 * match.misfit() + (timed ? 100 * Math.abs(match.scale() - 1) : 0),
                        timed ? "" : ", but for a factor");
    log.put(Role.VELOCITY, evidence);
    VelocityBias.of(trial.steps, times, hasTrueTimes(run.series()))
        .filter(bias -> !confused.getAsBoolean())
        .ifPresent(
            bias -> {
              log.put(Role.VELOCITY, "it differs from the motion " + bias);
              log.conflicts.add(
                  "'%s' differs from the motion %s. Pass --velocity none to go by the positions, or --velocity %1$s if it is right"
                      .formatted(trial.name(), bias));
            });
    if (!complete) {
      log.notes.add(
          "'%s' is 0 for some particles that move, so theirs is measured as the difference between frames"
              .formatted(trial.name()));
    }
    return trial.arrays;
  }
}
