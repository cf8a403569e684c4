package org.onlydense.rom.forecast.bodies;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.onlydense.rom.data.Body;
import org.onlydense.rom.math.Vectors;

/** Fragments that fly and spin as rigid bodies from a start. Single particles go straight on. */
public final class RigidMotion {
  final Body body;
  final Partition partition;
  final float[] displacement;
  final float[] velocity;
  final RigidBody[] bodies;

  /**
   * Takes over the arrays of the start. As they were rounded for storage, the velocities are
   * shifted to the run's own momentum.
   */
  public RigidMotion(Body body, Partition partition, float[] displacement, float[] velocity) {
    this.body = body;
    this.partition = partition;
    this.displacement = displacement;
    this.velocity = velocity;
    int[] labels = partition.labels;
    for (int i = 0; i < labels.length; i++) {
      if (labels[i] == Partition.WALL || labels[i] == Partition.SLIDING_WALL) {
        Arrays.fill(displacement, 3 * i, 3 * i + 3, 0);
        Arrays.fill(velocity, 3 * i, labels[i] == Partition.WALL ? 3 * i + 3 : 3 * i, 0);
      }
    }
    Conservation.shift(this, velocity, partition.invariants.momentum(), i -> true);
    bodies =
        partition.whole.length > 0
            ? partition.whole
            : RigidBody.of(body, labels, partition.flags.length, displacement, velocity);
  }

  /** Returns the displacement at the start; do not change it. */
  public float[] start() {
    return displacement;
  }

  /** Returns its rate at the start; do not change it. */
  public float[] rate() {
    return velocity;
  }

  /**
   * Adds a mix of two fields to {@code sum}, with a weight for each {@link Partition.Group}.
   *
   * @param asRate whether the first field is the velocity at a time {@code ahead} of the start, or
   *     else the distance moved by then
   * @param later the weights of that field
   * @param initial the weights of the rigid velocity at the start
   */
  public void add(float[] sum, double ahead, boolean asRate, double[] later, double[] initial) {
    double[][] maps = new double[bodies.length][];
    int[] labels = partition.labels;
    IntStream.range(0, bodies.length)
        .filter(f -> !partition.has(f, Partition.SMALL))
        .forEach(
            f -> {
              var group =
                  partition.has(f, Partition.RIGID)
                      ? Partition.Group.RIGID
                      : Partition.Group.DEFORMING;
              maps[f] = map(bodies[f], ahead, asRate, later[group.index], initial[group.index]);
            });
    double[] reference = body.positions();
    for (int i = 0; i < labels.length; i++) {
      int group = partition.group(i);
      if (group < 0) {
        continue;
      }
      double travel = later[group] * (asRate ? 1 : ahead) + initial[group];
      int at = 3 * i;
      if (labels[i] < 0 || maps[labels[i]] == null) {
        for (int c = 0; c < 3; c++) {
          double speed = labels[i] < 0 ? velocity[at + c] : bodies[labels[i]].velocity()[c];
          sum[at + c] += (float) (travel * speed);
        }
        continue;
      }
      RigidBody rigid = bodies[labels[i]];
      double[] m = maps[labels[i]];
      double x = reference[at] + displacement[at] - rigid.centre()[0];
      double y = reference[at + 1] + displacement[at + 1] - rigid.centre()[1];
      double z = reference[at + 2] + displacement[at + 2] - rigid.centre()[2];
      for (int c = 0; c < 3; c++) {
        sum[at + c] +=
            (float)
                (travel * rigid.velocity()[c] + m[3 * c] * x + m[3 * c + 1] * y + m[3 * c + 2] * z);
      }
    }
  }

  /** Returns the matrix that takes a particle's first arm to the part of the mix due to spin. */
  private static double[] map(
      RigidBody rigid, double ahead, boolean asRate, double later, double initial) {
    double[] rotation = later == 0 ? Space.identity() : rigid.rotation(ahead);
    double[] turning =
        asRate
            ? Space.multiply(Space.cross(rigid.spin(rotation)), rotation)
            : Vectors.plus(rotation, -1, Space.identity());
    return Vectors.plus(
        Vectors.times(later, turning), initial, Space.cross(rigid.spin(Space.identity())));
  }

  /**
   * Tells whether each of some particles is as far from another, far down the list, as at the
   * reference, to half a spacing.
   */
  public static boolean keepsShape(Body body, int[] members, float[] displacement) {
    double[] reference = body.positions();
    for (int j = 0; j < members.length; j++) {
      int a = 3 * members[j];
      int b = 3 * members[(j + members.length / 2) % members.length];
      double now = 0;
      double then = 0;
      for (int c = 0; c < 3; c++) {
        double gap = reference[a + c] - reference[b + c];
        now += Math.pow(gap + displacement[a + c] - displacement[b + c], 2);
        then += gap * gap;
      }
      if (Math.abs(Math.sqrt(now) - Math.sqrt(then)) > body.spacing() / 2) {
        return false;
      }
    }
    return true;
  }
}
