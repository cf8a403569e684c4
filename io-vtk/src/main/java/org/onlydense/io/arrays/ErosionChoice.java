package org.onlydense.io.arrays;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.onlydense.io.Role;
import org.onlydense.io.names.ArrayNames;
import org.onlydense.io.state.ArrayLookup;
import org.onlydense.io.state.ArrayRoles;
import org.onlydense.io.state.RoleLog;
import org.onlydense.io.state.RunOverview;
import org.onlydense.io.state.Tracers;

/**
 * Tests a flag named {@code active}: a particle that is not may have left the run, or only be stuck
 * to a wall or out of contact. The other names of such flags leave no doubt.
 */
public final class ErosionChoice {
  private ErosionChoice() {}

  /** Returns false if the flagged particles are still in the run. */
  public static boolean confirms(RunOverview run, String flag, RoleLog log) {
    log.put(Role.EROSION, "'" + flag + "' holds only 0 and 1, and is named like the flag");
    if (!ArrayNames.plain(flag).endsWith("active")) {
      return true;
    }
    ArrayRoles roles = run.reader().roles();
    var probe =
        new Probe(
            run,
            run.reader().with(roles.withoutErosion()),
            Stream.concat(roles.velocity().stream(), Stream.of(flag)).toList());
    List<Tracers> flags = frames(probe.steps(List.of(flag), new int[] {0}));
    List<Tracers> states = frames(probe.steps(roles.velocity()));
    var wasActive = new BitSet();
    var stopped = new BitSet();
    boolean returns = false;
    boolean rests = !roles.velocity().isEmpty();
    for (int f = 0; f < flags.size(); f++) {
      float[] active = flags.get(f).v();
      Tracers now = states.get(f);
      for (int i = 0; active != null && i < active.length; i += 3) {
        if (Double.isNaN(now.x()[i])) {
          continue;
        }
        if (active[i] != 0) {
          returns |= stopped.get(i / 3);
          wasActive.set(i / 3);
        } else if (wasActive.get(i / 3)) {
          rests &=
              isStill(now, i)
                  && (!stopped.get(i / 3)
                      || Arrays.equals(now.x(), i, i + 3, states.get(f - 1).x(), i, i + 3));
          stopped.set(i / 3);
        }
      }
    }
    // OpenFOAM, which names its ids so, deletes the parcels that leave and flags those that stick.
    boolean parcels =
        !ArrayLookup.find(run.first(), List.of("origid"), ArrayLookup::isScalar).isEmpty();
    boolean stuck =
        rests
            && !stopped.isEmpty()
            && (parcels || lieOnWall(stopped, states.get(0), states.get(states.size() - 1)));
    if (returns || stuck) {
      log.note(
          Role.EROSION,
          "'%s' is not taken to flag eroded particles, as those %s; if it does, pass --erosion %1$s"
              .formatted(flag, returns ? "come back" : "rest where they have struck a wall"));
    }
    return !returns && !stuck;
  }

  static List<Tracers> frames(List<Step> steps) {
    return steps.stream().flatMap(step -> Stream.of(step.from(), step.to())).toList();
  }

  private static boolean isStill(Tracers state, int at) {
    float[] v = state.v();
    return v != null && v[at] == 0 && v[at + 1] == 0 && v[at + 2] == 0;
  }

  /** Tells whether they have all moved onto one plane, which no other particle has passed. */
  static boolean lieOnWall(BitSet stopped, Tracers first, Tracers last) {
    int one = stopped.nextSetBit(0);
    return stopped.cardinality() > 2
        && IntStream.range(0, 3)
            .anyMatch(
                axis -> {
                  double wall = last.x()[3 * one + axis];
                  double way = wall - first.x()[3 * one + axis];
                  return Math.abs(way) > 0
                      && IntStream.range(0, last.slots().length)
                          .noneMatch(
                              i -> {
                                double beyond = (last.x()[3 * i + axis] - wall) / way;
                                return (stopped.get(i) ? Math.abs(beyond) : beyond) > 1e-3;
                              });
                });
  }
}
