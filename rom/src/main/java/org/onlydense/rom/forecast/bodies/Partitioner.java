package org.onlydense.rom.forecast.bodies;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.onlydense.rom.data.Body;
import org.onlydense.rom.math.Vectors;
import org.onlydense.rom.measure.Cloud;
import org.onlydense.rom.measure.Fragments;
import org.onlydense.rom.measure.Linking;

/** Tells from three frames what each particle belongs to, and what is conserved. */
public final class Partitioner {
  /**
   * A fragment is rigid if running it backwards as a rigid body leaves less than this share of the
   * squared error that running each particle backwards at its own velocity does.
   */
  private static final double RIGID_SHARE = 0.2;

  /**
   * Momentum counts as constant if it changes by less than this share of Σ m |v|. Solvers that
   * conserve it do so to about 1e-8, or 1e-6 once velocities are printed with six digits.
   */
  private static final double MOMENTUM = 1e-5;

  /** The share that is allowed for what solvers keep less well: paths and angular momentum. */
  private static final double ROUGHLY = 1e-2;

  /**
   * Above this many particles, finding fragments would take more memory than a fit has to spare.
   */
  public static final int MOST_PARTICLES = 3_000_000;

  private final Body body;
  private final Kinematics now;
  private final Kinematics recent;
  private final int[] labels;
  private final RigidBody[] bodies;
  private final Partition partition;

  /**
   * Divides the particles as they are {@code now}.
   *
   * @param whole whether each part counts as one fragment, with no search
   * @param recent a little earlier, to see which forces act
   * @param earlier a good part of the run earlier, to see what is rigid; its velocity is not used
   */
  public Partitioner(
      Body body, boolean whole, Kinematics now, Kinematics recent, Kinematics earlier) {
    this.body = body;
    this.now = now;
    this.recent = recent;
    labels = new int[body.size()];
    var apart = new BitSet();
    for (int i = 0; i < labels.length; i++) {
      labels[i] = standing(i, earlier);
      apart.set(i, labels[i] != Partition.LOOSE);
    }
    int count = number(apart, whole);
    bodies = RigidBody.of(body, labels, count, now.displacement(), now.velocity());
    RigidBody[] before =
        RigidBody.of(body, labels, count, recent.displacement(), recent.velocity());
    boolean[] rigid = rigid(earlier);
    byte[] flags = new byte[count];
    for (int f = 0; f < count; f++) {
      boolean small = bodies[f].size() < Partition.LEAST_SPINNING;
      int kind = small ? Partition.SMALL : rigid[f] ? Partition.RIGID : 0;
      flags[f] = (byte) (kind | freedom(bodies[f], before[f]));
    }
    for (int i = 0; i < labels.length; i++) {
      if (labels[i] == Partition.LOOSE && isUnforced(i)) {
        labels[i] = Partition.BALLISTIC;
      }
    }
    partition = new Partition(labels, flags, invariants(), new RigidBody[0]);
  }

  public Partition all() {
    return partition;
  }

  /** Returns the division of some of the particles, given in ascending order. */
  public Partition select(int[] chosen) {
    return chosen.length == labels.length ? partition : partition.select(chosen, bodies);
  }

  private int standing(int i, Kinematics earlier) {
    if (now.absent().get(i)) {
      return Partition.ABSENT;
    }
    if (earlier.absent().get(i) || recent.absent().get(i)) {
      return Partition.BALLISTIC;
    }
    boolean seenResting =
        earlier.time() < now.time()
            && isZero(now.displacement(), i)
            && isZero(recent.displacement(), i)
            && isZero(earlier.displacement(), i);
    if (!seenResting) {
      return Partition.LOOSE;
    }
    return isZero(now.velocity(), i) ? Partition.WALL : Partition.SLIDING_WALL;
  }

  private static boolean isZero(float[] values, int i) {
    return values[3 * i] == 0 && values[3 * i + 1] == 0 && values[3 * i + 2] == 0;
  }

  /** Labels the fragments of two or more particles, and returns how many there are. */
  private int number(BitSet apart, boolean whole) {
    int[] numbers =
        whole
            ? IntStream.range(0, labels.length).map(i -> 1 + body.label(i)).toArray()
            : Fragments.of(
                    Cloud.of(
                        Vectors.plus(body.positions(), 1, Vectors.toDoubles(now.displacement())),
                        null,
                        apart),
                    new Linking(Linking.defaultLink(body), 2, new double[3][3]))
                .numbers();
    // Numbered in order of appearance, successive labels differ little and pack small.
    Map<Integer, Integer> seen = new HashMap<>();
    for (int i = apart.nextClearBit(0); i < labels.length; i = apart.nextClearBit(i + 1)) {
      if (numbers[i] > 0) {
        labels[i] = seen.computeIfAbsent(numbers[i], number -> seen.size());
      }
    }
    return seen.size();
  }

  private boolean[] rigid(Kinematics earlier) {
    double back = earlier.time() - now.time();
    double[][] rotations =
        Arrays.stream(bodies)
            .map(b -> b.size() < Partition.LEAST_SPINNING ? Space.identity() : b.rotation(back))
            .toArray(double[][]::new);
    double[] asRigid = new double[bodies.length];
    double[] asBallistic = new double[bodies.length];
    double[] arm = new double[3];
    for (int i = 0; i < labels.length; i++) {
      int f = labels[i];
      for (int c = 0; c < 3 && f >= 0; c++) {
        arm[c] =
            body.positions()[3 * i + c] + now.displacement()[3 * i + c] - bodies[f].centre()[c];
      }
      for (int c = 0; c < 3 && f >= 0; c++) {
        double[] r = rotations[f];
        double moved = (double) earlier.displacement()[3 * i + c] - now.displacement()[3 * i + c];
        double turned = r[3 * c] * arm[0] + r[3 * c + 1] * arm[1] + r[3 * c + 2] * arm[2] - arm[c];
        double rigidMiss = back * bodies[f].velocity()[c] + turned - moved;
        double ballisticMiss = back * now.velocity()[3 * i + c] - moved;
        asRigid[f] += rigidMiss * rigidMiss;
        asBallistic[f] += ballisticMiss * ballisticMiss;
      }
    }
    boolean[] rigid = new boolean[bodies.length];
    for (int f = 0; f < rigid.length; f++) {
      rigid[f] = asRigid[f] < RIGID_SHARE * asBallistic[f];
    }
    return rigid;
  }

  private int freedom(RigidBody after, RigidBody before) {
    double time = now.time() - recent.time();
    double speed = Vectors.norm(after.velocity()) + after.innerSpeed();
    double[] expected = Vectors.plus(before.centre(), time, after.velocity());
    if (!(time > 0 && after.mass() > 0)
        || Vectors.distance(after.velocity(), before.velocity()) > MOMENTUM * speed
        || Vectors.distance(after.centre(), expected) > ROUGHLY * speed * time) {
      return 0;
    }
    double most = after.mass() * after.radius() * after.innerSpeed();
    boolean keepsSpin =
        Vectors.distance(after.angularMomentum(), before.angularMomentum()) <= ROUGHLY * most;
    return Partition.FORCE_FREE | (keepsSpin ? Partition.TORQUE_FREE : 0);
  }

  private boolean isUnforced(int i) {
    double time = now.time() - recent.time();
    double speed = 0;
    double change = 0;
    double detour = 0;
    for (int at = 3 * i; at < 3 * i + 3; at++) {
      double v = now.velocity()[at];
      speed += Math.abs(v);
      change += Math.abs(v - recent.velocity()[at]);
      detour += Math.abs(now.displacement()[at] - recent.displacement()[at] - time * v);
    }
    return time > 0 && change <= MOMENTUM * speed && detour <= ROUGHLY * speed * time;
  }

  private Partition.Invariants invariants() {
    double time = now.time() - recent.time();
    double[] momentum = new double[3];
    double[] change = new double[3];
    double[] detour = new double[3];
    double energy = 0;
    double scale = 0;
    for (int i = 0; i < labels.length; i++) {
      if (labels[i] < Partition.BALLISTIC) {
        continue;
      }
      double mass = body.mass(i);
      double counted = recent.absent().get(i) ? 0 : mass;
      double square = 0;
      for (int c = 0; c < 3; c++) {
        double v = now.velocity()[3 * i + c];
        double moved = (double) now.displacement()[3 * i + c] - recent.displacement()[3 * i + c];
        momentum[c] += mass * v;
        change[c] += counted * (v - recent.velocity()[3 * i + c]);
        detour[c] += counted * (moved - time * v);
        square += v * v;
      }
      energy += mass * square;
      scale += mass * Math.sqrt(square);
    }
    boolean[] conserved = new boolean[3];
    for (int c = 0; c < 3; c++) {
      conserved[c] =
          time > 0
              && Math.abs(change[c]) <= MOMENTUM * scale
              && Math.abs(detour[c]) <= ROUGHLY * scale * time;
    }
    return new Partition.Invariants(conserved, momentum, energy);
  }
}
