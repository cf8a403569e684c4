package org.onlydense.rom.forecast.bodies;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.onlydense.rom.data.Body;
import org.onlydense.rom.math.KdTree;
import org.onlydense.rom.math.Vectors;

/**
 * The moment at which forecast particles begin to pass through another body that is not a wall.
 * Some particles of each part are followed along their paths by sphere tracing (Hart, 1996), so a
 * thin wall cannot be jumped.
 *
 * @param ahead the time after the start
 * @param untouched whether nothing has touched the obstacle yet
 */
public record Contact(double ahead, boolean untouched) {
  /** Paths are straight between times that grow by this factor, whatever is asked. */
  private static final int GROWTH = 2;

  private static final int PROBES_A_PART = 1000;
  private static final int MOST_PARTS = 16;
  private static final int MOST_BODIES = 8;

  /** In spacings. No path crosses a row of a lattice without coming this close to a particle. */
  private static final double INSIDE = 0.5;

  /** In spacings. A particle this near a fragment of its own part is a piece of its edge. */
  private static final double EDGE = 3;

  /** This share of a part's moving particles must enter, so that a stray one does not count. */
  private static final double SHARE = 0.02;

  /** A body that nothing has touched is struck once this share has come within a spacing. */
  private static final double FIRST_SHARE = 0.002;

  /** In spacings. Particles this near each other are in touch already. */
  private static final double BESIDE = 1.25;

  /**
   * Returns, in the order of time, the first contacts up to a time ahead: with a body that nothing
   * has touched, and before it with another.
   *
   * @param walls the particles that the paths keep out of
   * @param untouched the resting particles of bodies that nothing has touched
   * @param step the time between frames
   * @param displacement at any time ahead
   */
  public static List<Contact> find(
      RigidMotion start,
      BitSet walls,
      BitSet untouched,
      double step,
      double until,
      DoubleFunction<float[]> displacement) {
    List<int[]> parts = probes(start);
    int[] probes = parts.stream().flatMapToInt(Arrays::stream).toArray();
    List<Obstacle> obstacles = obstacles(start, walls, untouched, probes);
    Map<Boolean, double[]> hits =
        Map.of(
            true,
            Vectors.filled(probes.length, Double.POSITIVE_INFINITY),
            false,
            Vectors.filled(probes.length, Double.POSITIVE_INFINITY));
    List<Contact> found = new ArrayList<>();
    float[] before = start.displacement;
    for (double from = 0, to = step;
        from < until && !obstacles.isEmpty();
        from = to, to *= GROWTH) {
      float[] after = displacement.apply(to);
      for (Obstacle obstacle : obstacles) {
        double[] times = Objects.requireNonNull(hits.get(obstacle.untouched));
        for (int p = 0; p < probes.length; p++) {
          times[p] =
              Math.min(times[p], from + (to - from) * obstacle.trace(p, probes[p], before, after));
        }
      }
      for (boolean kind : new boolean[] {false, true}) {
        double ahead =
            first(parts, Objects.requireNonNull(hits.get(kind)), kind ? FIRST_SHARE : SHARE);
        if (ahead <= until && obstacles.removeIf(obstacle -> kind || !obstacle.untouched)) {
          found.add(new Contact(ahead, kind));
        }
      }
      before = after;
    }
    found.sort(Comparator.comparingDouble(Contact::ahead));
    return found;
  }

  private static double first(List<int[]> parts, double[] hits, double share) {
    double first = Double.POSITIVE_INFINITY;
    int from = 0;
    for (int[] part : parts) {
      first =
          Math.min(
              first,
              Arrays.stream(hits, from, from + part.length)
                  .sorted()
                  .skip((long) (share * part.length))
                  .findFirst()
                  .orElse(first));
      from += part.length;
    }
    return first;
  }

  private static List<int[]> probes(RigidMotion start) {
    List<int[]> parts = new ArrayList<>();
    int count = Math.min(MOST_PARTS, start.body.parts());
    for (int p = 0; p < count; p++) {
      int part = p;
      int[] moving =
          IntStream.range(0, start.body.size())
              .filter(i -> start.body.label(i) % count == part && start.partition.group(i) >= 0)
              .toArray();
      parts.add(
          Arrays.stream(Vectors.spread(0, moving.length, PROBES_A_PART))
              .map(j -> moving[j])
              .toArray());
    }
    return parts;
  }

  /** Returns what rests and the largest fragments, where some probe could run into them. */
  private static List<Obstacle> obstacles(
      RigidMotion start, BitSet walls, BitSet untouched, int[] probes) {
    int[] labels = start.partition.labels;
    IntStream largest =
        IntStream.range(0, start.bodies.length)
            .filter(f -> !start.partition.has(f, Partition.SMALL))
            .boxed()
            .sorted(Comparator.comparingInt(f -> -start.bodies[f].size()))
            .limit(MOST_BODIES)
            .mapToInt(f -> f);
    List<Obstacle> obstacles = new ArrayList<>();
    int[] resting =
        IntStream.range(0, labels.length)
            .filter(
                i ->
                    (labels[i] == Partition.WALL || labels[i] == Partition.SLIDING_WALL)
                        && !walls.get(i)
                        && !untouched.get(i))
            .toArray();
    Stream.of(resting, untouched.stream().toArray())
        .filter(members -> members.length > 1)
        .forEach(
            members ->
                obstacles.add(
                    new Obstacle(start, members, probes, true, untouched.get(members[0]))));
    for (int label : largest.toArray()) {
      int[] members = IntStream.range(0, labels.length).filter(i -> labels[i] == label).toArray();
      if (members.length > 1 && Arrays.stream(probes).anyMatch(i -> labels[i] != label)) {
        obstacles.add(new Obstacle(start, members, probes, false, false));
      }
    }
    return obstacles;
  }

  /** A body's particles as they were at the start, and each probe's nearest among them. */
  private static final class Obstacle {
    private final boolean untouched;

    /** The distance at which a probe is in contact. */
    private final double inside;

    private final RigidMotion start;
    private final int[] members;
    private final KdTree tree;
    private final double spacing;

    /** By probe: a particle of this body, or -1 if the probe does not count against it. */
    private final int[] nearest;

    Obstacle(
        RigidMotion start, int[] members, int[] probes, boolean rests, boolean restsUntouched) {
      this.start = start;
      this.members = members;
      double[] positions = new double[3 * members.length];
      Arrays.setAll(positions, at -> position(members[at / 3], at % 3, start.displacement));
      Body shape = Body.of(positions);
      tree = shape.tree(-1);
      spacing = shape.spacing();
      nearest = new int[probes.length];
      boolean beside = false;
      for (int p = 0; p < probes.length; p++) {
        int probe = probes[p];
        double[] x = new double[3];
        Arrays.setAll(x, c -> position(probe, c, start.displacement));
        KdTree.Neighbours found = tree.nearest(x, 0, 1);
        int near = members[found.points()[0]];
        boolean samePart = !rests && start.body.label(near) == start.body.label(probe);
        nearest[p] =
            restsUntouched || found.distances()[0] > (samePart ? EDGE : INSIDE) * spacing
                ? near
                : -1;
        beside |=
            start.partition.labels[probe] != start.partition.labels[near]
                && found.distances()[0] <= BESIDE * spacing;
      }
      untouched =
          rests
              ? restsUntouched
              : !beside
                  && RigidMotion.keepsShape(start.body, members, start.displacement)
                  && isWhole();
      inside = (untouched ? 1 : INSIDE) * spacing;
    }

    /**
     * Tells whether no particle of its part that is not a member was beside one at the reference.
     */
    private boolean isWhole() {
      int label = start.partition.labels[members[0]];
      Body body = start.body;
      return IntStream.of(Vectors.evenly(members.length, PROBES_A_PART))
          .allMatch(
              j -> {
                KdTree.Neighbours near =
                    body.tree(body.label(members[j])).nearest(body.positions(), members[j], 7);
                return IntStream.range(0, near.points().length)
                    .allMatch(
                        n ->
                            near.distances()[n] > BESIDE * spacing
                                || start.partition.labels[near.points()[n]] == label);
              });
    }

    private double position(int particle, int axis, float[] displacement) {
      return start.body.positions()[3 * particle + axis] + displacement[3 * particle + axis];
    }

    /** Returns the share of a step at which a probe enters this body, or infinity. */
    double trace(int p, int probe, float[] before, float[] after) {
      double[] x = new double[3];
      for (double share = 0; share <= 1 && nearest[p] >= 0; ) {
        // The probe is seen from its nearest particle, whose own motion is thereby taken out.
        int near = nearest[p];
        double length = 0;
        for (int c = 0; c < 3; c++) {
          double from = position(probe, c, before) - position(near, c, before);
          double step = position(probe, c, after) - position(near, c, after) - from;
          x[c] = position(near, c, start.displacement) + from + share * step;
          length += step * step;
        }
        KdTree.Neighbours found = tree.nearest(x, 0, 1);
        double gap = found.distances()[0] - inside;
        nearest[p] = gap <= 0 ? -1 : members[found.points()[0]];
        if (gap <= 0) {
          return share;
        }
        // The least step bounds the work for a path that runs along a surface.
        share += Math.max(1e-3, Math.max(gap, spacing / (untouched ? 16 : 4)) / Math.sqrt(length));
      }
      return Double.POSITIVE_INFINITY;
    }
  }
}
