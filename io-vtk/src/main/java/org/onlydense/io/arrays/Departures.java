package org.onlydense.io.arrays;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.onlydense.io.InputException;
import org.onlydense.io.Role;
import org.onlydense.io.format.LazyArray;
import org.onlydense.io.names.ArrayNames;
import org.onlydense.io.state.ArrayLookup;
import org.onlydense.io.state.ArrayRoles;
import org.onlydense.io.state.Medians;
import org.onlydense.io.state.RoleLog;
import org.onlydense.io.state.RunOverview;
import org.onlydense.io.state.Tracers;

/** Finds particles that have left the run although no flag of a usual name says so. */
public final class Departures {
  /** So many times the first frame's largest coordinate is out of the way. */
  private static final double FAR = 1e4;

  private static final Pattern FLAG_LIKE =
      Pattern.compile(".*(active|valid|status|erod|delet|kill|remov).*");

  private Departures() {}

  /**
   * Returns the roles with what marks such particles.
   *
   * @param seen steps that have been read, which spare an ordinary run any more reading
   */
  public static ArrayRoles find(RunOverview run, List<Step> seen, RoleLog log) {
    ArrayRoles roles = run.reader().roles();
    double far =
        FAR
            * Arrays.stream(run.reader().reference())
                .filter(Double::isFinite)
                .map(Math::abs)
                .max()
                .orElse(0);
    if (far > 0 && run.bounds().farthest > far && areParked(run, far)) {
      log.note(
          Role.EROSION,
          "particles that are put at one far coordinate are taken to have left; to keep them, pass --erosion none");
      return roles.parkedFrom(far);
    }
    if (roles.erosion() != null || !someFreeze(seen)) {
      return roles;
    }
    List<String> flags = ArrayLookup.all(run.first(), Departures::isFlag);
    if (flags.isEmpty()) {
      return roles;
    }
    var probe =
        new Probe(
            run, run.reader(), Stream.concat(roles.velocity().stream(), flags.stream()).toList());
    List<Tracers> states = ErosionChoice.frames(probe.steps(roles.velocity()));
    for (String flag : states.isEmpty() ? List.<String>of() : flags) {
      BitSet frozen = frozen(ErosionChoice.frames(probe.steps(List.of(flag), new int[] {0})));
      Tracers last = states.get(states.size() - 1);
      if (frozen.isEmpty()) {
        continue;
      }
      if (keepVelocity(frozen, last)) {
        log.note(
            Role.EROSION,
            "'%s' is taken to flag eroded particles, as those stop for good and keep their last velocity; if it does not, pass --erosion none"
                .formatted(flag));
        return roles.withErosion(run.first(), flag);
      }
      if (FLAG_LIKE.matcher(ArrayNames.plain(flag)).matches()
          && !ArrayNames.ALIVE.contains(ArrayNames.plain(flag))
          && !ErosionChoice.lieOnWall(frozen, states.get(0), last)) {
        log.conflicts.add(
            "the particles that '%s' flags stop for good while others move on. Pass --erosion %1$s if they have left the run, or --erosion none"
                .formatted(flag));
        break;
      }
    }
    return roles;
  }

  private static boolean isFlag(LazyArray array) {
    try {
      return ArrayRoles.isFlag(array);
    } catch (InputException unusable) {
      return false;
    }
  }

  /** An unstable run throws its particles as far, but each to its own place, and they fly on. */
  private static boolean areParked(RunOverview run, double far) {
    int last = run.series().size() - 1;
    try {
      double[] now = beyond(run, last, far);
      return Arrays.stream(now).distinct().count() == 1
          && Arrays.stream(beyond(run, last - 1, far)).allMatch(x -> x == now[0])
          && (now.length > 1 || beyond(run, last - 1, far).length > 0);
    } catch (InputException reportedByScan) {
      return false;
    }
  }

  private static double[] beyond(RunOverview run, int frame, double far) {
    double[] points = run.series().read(frame, data -> data.points().load().toDoubles());
    return Arrays.stream(points)
        .map(Math::abs)
        .filter(x -> x >= far && Double.isFinite(x))
        .toArray();
  }

  private static boolean someFreeze(List<Step> seen) {
    if (seen.isEmpty()) {
      return false;
    }
    Step last = seen.get(seen.size() - 1);
    int size = last.to().slots().length;
    return IntStream.range(0, size).anyMatch(i -> moves(last.from(), last.to(), i))
        && IntStream.range(0, size)
            .anyMatch(
                i -> !moves(last.from(), last.to(), i) && moves(seen.get(0).from(), last.to(), i));
  }

  private static boolean moves(Tracers from, Tracers to, int particle) {
    return IntStream.range(3 * particle, 3 * particle + 3)
        .anyMatch(i -> Math.abs(to.x()[i] - from.x()[i]) > 0);
  }

  /**
   * Returns those that moved until their flag changed, or none if any then moves or changes back.
   */
  private static BitSet frozen(List<Tracers> frames) {
    var frozen = new BitSet();
    float[] start = frames.get(0).v();
    for (int f = 1; f < frames.size(); f++) {
      Tracers from = frames.get(f - 1);
      Tracers to = frames.get(f);
      float[] before = from.v();
      float[] after = to.v();
      if (start == null || before == null || after == null) {
        return new BitSet();
      }
      for (int i = 0; i < start.length; i += 3) {
        if (before[i] != start[i]
            && to.frame() > from.frame()
            && Double.isFinite(frames.get(0).x()[i] + from.x()[i] + to.x()[i])) {
          if (after[i] != 1 - start[i] || moves(from, to, i / 3)) {
            return new BitSet();
          }
          frozen.set(i / 3, moves(frames.get(0), to, i / 3));
        }
      }
    }
    return frozen;
  }

  /**
   * A particle that has come to rest has no speed to speak of; one that is no longer updated has.
   */
  private static boolean keepVelocity(BitSet frozen, Tracers last) {
    float[] v = last.v();
    if (v == null) {
      return false;
    }
    double[] speeds =
        IntStream.range(0, v.length / 3)
            .mapToDouble(i -> Math.abs(v[3 * i]) + Math.abs(v[3 * i + 1]) + Math.abs(v[3 * i + 2]))
            .toArray();
    return Medians.of(frozen.stream().mapToDouble(i -> speeds[i]))
        > 0.05 * Arrays.stream(speeds).average().orElse(0);
  }
}
