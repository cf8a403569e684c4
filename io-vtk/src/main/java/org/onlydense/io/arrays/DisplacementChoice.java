package org.onlydense.io.arrays;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.onlydense.io.InputException;
import org.onlydense.io.ParticleState;
import org.onlydense.io.ReadOptions;
import org.onlydense.io.Role;
import org.onlydense.io.ValueType;
import org.onlydense.io.names.ArrayNames;
import org.onlydense.io.series.FrameData;
import org.onlydense.io.series.Series;
import org.onlydense.io.state.ArrayLookup;
import org.onlydense.io.state.ArrayRoles;
import org.onlydense.io.state.RoleLog;
import org.onlydense.io.state.RunOverview;
import org.onlydense.io.state.StateReader;
import org.onlydense.io.state.Tracers;

/** Decides whether the motion is better read from a displacement array than from the points. */
public final class DisplacementChoice {
  /** Points that miss the motion by less than this share of it are as good as a model's floats. */
  private static final double EXACT = 1e-6;

  /** The error of six printed digits, as a share of the value. */
  private static final double SIX_DIGITS = 1e-5;

  private DisplacementChoice() {}

  /**
   * How well the points repeat an array's motion: the largest miss, the largest move, and the
   * largest coordinate.
   */
  private record Agreement(double miss, double motion, double reach) {
    boolean holds() {
      return motion > 0
          && (miss <= 2.0 * Math.ulp((float) reach)
              || miss <= Math.min(SIX_DIGITS * reach, motion / 2));
    }
  }

  /** Returns the run's roles, with the array that holds the motion if there is one. */
  public static ArrayRoles choose(RunOverview run, ReadOptions options, RoleLog log) {
    ArrayRoles roles = run.reader().roles();
    String given = roles.displacement();
    if (given != null) {
      log.put(Role.DISPLACEMENT, "as --displacement says");
      Agreement found = agreement(run, given);
      return found.holds() && found.miss < found.motion ? roles.movedBy(given, true) : roles;
    }
    boolean single = run.first().points().type() == ValueType.FLOAT32;
    if (!run.moves()) {
      log.put(Role.DISPLACEMENT, "the points never move");
      return options.displacement() == null && run.first().gridDimensions() == null
          ? onFixedPoints(run, options, log)
          : roles;
    }
    log.put(Role.DISPLACEMENT, "the points move");
    for (String name :
        options.displacement() == null
            ? ArrayLookup.displacements(run.first())
            : List.<String>of()) {
      Agreement found = agreement(run, name);
      // Double-precision points that miss by little are more exact than the array.
      if (found.holds() && found.miss > (single ? EXACT : 2 * SIX_DIGITS) * found.motion) {
        log.note(
            Role.DISPLACEMENT,
            "the motion is read from array '%s': the points are rounded by %.2g%% of it"
                .formatted(name, 100 * found.miss / found.motion));
        return roles.movedBy(name, true);
      }
      if (found.miss > found.motion / 10 && found.motion > 0) {
        checkExaggeration(run, name, log);
      }
    }
    double rounding =
        Math.ulp(
            (float) IntStream.range(0, 3).mapToDouble(run.bounds()::reach).max().orElseThrow());
    if (single && run.bounds().farthest > 0 && run.bounds().farthest < 1000 * rounding) {
      log.notes.add(
          "the Float32 points are too coarse for the motion: they are rounded by %.2g%% of it, and no score shows that. Have the solver write Float64 points or a displacement array"
              .formatted(100 * rounding / run.bounds().farthest));
    }
    return roles;
  }

  /**
   * With no move to compare with, it takes a plain name, or a velocity that is the array's rate.
   */
  private static ArrayRoles onFixedPoints(RunOverview run, ReadOptions options, RoleLog log) {
    ArrayRoles roles = run.reader().roles();
    FrameData first = run.first();
    for (String name : ArrayLookup.displacements(first)) {
      ArrayRoles moved = roles.movedBy(name, false);
      if (ArrayNames.DISPLACEMENT.contains(ArrayNames.plain(name))) {
        log.put(Role.DISPLACEMENT, "by its name; the points never move");
        checkUnits(run, name, log);
        return moved;
      }
      for (List<String> rate : ArrayLookup.velocityCandidates(first)) {
        if (!rate.contains(name)) {
          var match =
              VelocityMatch.of(
                  new Probe(run, run.reader().with(moved), rate).steps(rate), run.series().times());
          if (match.agrees()) {
            log.put(
                Role.DISPLACEMENT,
                "the points never move, and '" + String.join(",", rate) + "' is its rate");
            return moved;
          }
        }
      }
      // A flow may start from rest too, so nothing tells the two apart.
      if (options.velocity() == null
          && roles.velocity().equals(List.of(name))
          && Arrays.stream(first.array(name).load().toDoubles()).allMatch(value -> value == 0)) {
        log.note(
            Role.VELOCITY,
            "'%s' starts at 0 on points that never move, so it is a plain field; pass --displacement %1$s or --velocity %1$s to say which it is"
                .formatted(name));
        return roles.withVelocity(first, List.of());
      }
    }
    checkPositions(run, log);
    return roles;
  }

  /** Returns how the velocity compares with the motion in an array, or else in the points. */
  private static Optional<VelocityMatch> rate(RunOverview run, @Nullable String array) {
    ArrayRoles roles = run.reader().roles();
    List<String> velocity = roles.velocity();
    if (velocity.isEmpty()
        || velocity.stream().anyMatch(name -> name.equals(array))
        || !VelocityChoice.hasTrueTimes(run.series())) {
      return Optional.empty();
    }
    var probe = new Probe(run, run.reader().with(roles.movedBy(array, false)), velocity);
    return Optional.of(VelocityMatch.of(probe.steps(velocity), run.series().times()))
        .filter(match -> match.isProportional() && !match.isUntested());
  }

  /** Points may have been warped for display. */
  private static void checkExaggeration(RunOverview run, String name, RoleLog log) {
    rate(run, null)
        .filter(
            points -> !points.agrees() && rate(run, name).filter(VelocityMatch::agrees).isPresent())
        .ifPresent(
            points ->
                log.conflicts.add(
                    String.format(
                        Locale.ROOT,
                        "the points move %.3g times as far as '%s' and the velocity say. Pass --displacement %2$s to go by the array, or --displacement none to go by the points",
                        points.scale(),
                        name)));
  }

  /** On fixed points, only the velocity can show that a displacement has other units. */
  private static void checkUnits(RunOverview run, String name, RoleLog log) {
    rate(run, name)
        .filter(match -> match.resolved() && (match.scale() < 0.5 || match.scale() > 2))
        .ifPresent(
            match ->
                log.conflicts.add(
                    String.format(
                        Locale.ROOT,
                        "'%s' changes %.4g times as fast as the velocity says, so it may not have the points' units. If it has, pass --displacement %1$s; if not, write it in those units or pass --displacement none",
                        name,
                        match.scale())));
  }

  /** An array that starts as the points and then leaves them holds the true positions. */
  private static void checkPositions(RunOverview run, RoleLog log) {
    List<String> vectors = ArrayLookup.all(run.first(), ArrayLookup::isVector);
    if (vectors.isEmpty()) {
      return;
    }
    var probe = new Probe(run, run.reader(), vectors);
    for (String name : vectors) {
      List<Step> steps = probe.steps(List.of(name));
      if (!steps.isEmpty()
          && repeatsPoints(steps.get(0).from())
          && steps.get(steps.size() - 1).to().v() != null
          && !repeatsPoints(steps.get(steps.size() - 1).to())) {
        log.conflicts.add(
            "the points never move, but '%s' starts as them and does. Have the solver write it as the points, or write a displacement; pass --displacement none to keep the points fixed"
                .formatted(name));
      }
    }
  }

  private static boolean repeatsPoints(Tracers state) {
    float[] values = state.v();
    double reach = Arrays.stream(state.x()).filter(Double::isFinite).map(Math::abs).max().orElse(0);
    return values != null
        && reach > 0
        && IntStream.range(0, values.length)
            .noneMatch(i -> Math.abs(values[i] - state.x()[i]) > SIX_DIGITS * reach);
  }

  private static Agreement agreement(RunOverview run, String name) {
    Series series = run.series();
    ArrayRoles still = run.reader().roles().withVelocity(run.first(), List.of());
    StateReader points = run.reader().with(still.movedBy(null, false));
    StateReader array = run.reader().with(still.movedBy(name, false));
    double miss = 0;
    double motion = 0;
    try {
      ParticleState first = array.motion(series, run.start());
      for (int frame :
          IntStream.of(1, 2, 3)
              .map(third -> run.start() + third * (series.size() - 1 - run.start()) / 3)
              .distinct()
              .toArray()) {
        ParticleState moved = points.motion(series, frame);
        float[] said = array.motion(series, frame).displacement();
        for (int i = 0; i < said.length; i++) {
          double change = (double) said[i] - first.displacement()[i];
          if (!moved.absent().get(i / 3)
              && !first.absent().get(i / 3)
              && Double.isFinite(change + moved.displacement()[i])) {
            miss = Math.max(miss, Math.abs(change - moved.displacement()[i]));
            motion = Math.max(motion, Math.abs(change));
          }
        }
      }
    } catch (InputException unusable) {
      return new Agreement(0, 0, 0);
    }
    return new Agreement(
        miss, motion, Arrays.stream(points.reference()).map(Math::abs).max().orElse(0) + motion);
  }
}
