package org.onlydense.io.arrays;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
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
    return roles;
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
