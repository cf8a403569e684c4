package org.onlydense.rom.forecast.bodies;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.onlydense.rom.archive.Quantized;
import org.onlydense.rom.archive.Section;

/** What each particle belongs to at one time, and what the run was seen to conserve by then. */
public final class Partition {
  /** Particles that a forecast treats alike. The index is that of their stored weights. */
  public enum Group {
    /** Single particles and small clusters: debris, spray, a fluid. */
    LOOSE(0),
    /** Fragments that have lately moved as rigid bodies. */
    RIGID(1),
    /** All other fragments, such as a body that is still whole. */
    DEFORMING(2);

    public final int index;

    Group(int index) {
      this.index = index;
    }
  }

  /** Fewer particles than this give a spin that is mostly their vibration. */
  static final int LEAST_SPINNING = 8;

  // The labels of particles that are in no fragment.
  static final int LOOSE = -1;

  /** No force has acted on it lately, or it is too new to tell. */
  static final int BALLISTIC = -2;

  static final int WALL = -3;

  /** A wall that has a velocity, as a sliding lid or a no-slip wall's ghost particles do. */
  static final int SLIDING_WALL = -4;

  static final int ABSENT = -5;

  // The bits that describe a fragment.
  static final int SMALL = 1;
  static final int RIGID = 2;
  static final int FORCE_FREE = 4;
  static final int TORQUE_FREE = 8;

  /**
   * The totals over the particles that move.
   *
   * @param conserved along which axes the momentum was constant
   * @param kineticEnergy twice the kinetic energy, Σ m v²
   */
  record Invariants(boolean[] conserved, double[] momentum, double kineticEnergy) {
    Invariants {
      Section.require(conserved.length == 3 && momentum.length == 3, "momentum");
    }
  }

  final int[] labels;
  final byte[] flags;
  final Invariants invariants;

  /** MeasuredRuns on the whole body if these particles are a sample of it; otherwise empty. */
  final RigidBody[] whole;

  Partition(int[] labels, byte[] flags, Invariants invariants, RigidBody[] whole) {
    this.labels = labels;
    this.flags = flags;
    this.invariants = invariants;
    this.whole = whole;
  }

  /** Returns one deforming body of which nothing is known to be conserved. */
  public static Partition unknown(int points) {
    return new Partition(new int[points], new byte[1], nothingConserved(), new RigidBody[0]);
  }

  private static Invariants nothingConserved() {
    return new Invariants(new boolean[3], new double[3], -1);
  }

  /**
   * Returns some of the particles. They share the motion of their fragments but not the invariants.
   */
  Partition select(int[] chosen, RigidBody[] bodies) {
    int[] numbers = new int[flags.length];
    Arrays.fill(numbers, -1);
    int[] kept = new int[chosen.length];
    int[] selected = new int[chosen.length];
    int count = 0;
    for (int j = 0; j < chosen.length; j++) {
      int label = labels[chosen[j]];
      if (label >= 0 && numbers[label] < 0) {
        kept[count] = label;
        numbers[label] = count++;
      }
      selected[j] = label < 0 ? label : numbers[label];
    }
    byte[] bits = new byte[count];
    RigidBody[] measured = new RigidBody[count];
    for (int f = 0; f < count; f++) {
      bits[f] = (byte) (flags[kept[f]] & (SMALL | RIGID));
      measured[f] = bodies[kept[f]];
    }
    return new Partition(selected, bits, nothingConserved(), measured);
  }

  /** Returns the index of a particle's {@link Group}, or -1 if it is a wall or absent. */
  public int group(int particle) {
    int label = labels[particle];
    if (label < 0) {
      return label < BALLISTIC ? -1 : Group.LOOSE.index;
    }
    return (has(label, SMALL) ? Group.LOOSE : has(label, RIGID) ? Group.RIGID : Group.DEFORMING)
        .index;
  }

  /** Returns the particles that are neither walls nor absent. */
  public BitSet movers() {
    var movers = new BitSet();
    IntStream.range(0, labels.length).filter(i -> group(i) >= 0).forEach(movers::set);
    return movers;
  }

  /** Tells whether a particle's path is fixed by the laws of motion, whatever is learned. */
  public boolean isBallistic(int particle) {
    return labels[particle] == BALLISTIC;
  }

  boolean has(int label, int flag) {
    return label >= 0 && (flags[label] & flag) != 0;
  }

  /** Stores the differences of successive labels, which are mostly zero. */
  public void write(Section section) {
    float[] changes = new float[labels.length];
    for (int i = 0; i < labels.length; i++) {
      changes[i] = labels[i] - (i == 0 ? 0 : labels[i - 1]);
    }
    Quantized.of(changes, 1).write(section.add("labels"));
    section.putArray("flags", flags).put("invariants", invariants);
  }

  public static Partition read(Section section, int points) {
    byte[] flags = section.array("flags", byte[].class);
    float[] changes = Quantized.read(section.section("labels"), points).values();
    int[] labels = new int[points];
    for (int i = 0; i < points; i++) {
      labels[i] = (int) changes[i] + (i == 0 ? 0 : labels[i - 1]);
      Section.require(labels[i] >= ABSENT && labels[i] < flags.length, "list of fragments");
    }
    Section.require(flags.length <= points, "list of fragments");
    return new Partition(
        labels, flags, section.get("invariants", Invariants.class), new RigidBody[0]);
  }
}
