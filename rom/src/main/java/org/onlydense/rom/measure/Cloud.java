package org.onlydense.rom.measure;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.onlydense.rom.math.Vectors;

/** The particles of one frame, as they are measured. No array is copied or changed. */
public final class Cloud {
  final double[] positions;
  final double @Nullable [] masses;
  final BitSet absent;
  final float @Nullable [] velocities;
  final Map<String, double[]> fields;
  final Elements elements;

  private Cloud(
      double[] positions,
      double @Nullable [] masses,
      BitSet absent,
      float @Nullable [] velocities,
      Map<String, double[]> fields,
      Elements elements) {
    this.elements = elements;
    this.positions = positions;
    this.masses = masses;
    this.absent = absent;
    this.velocities = velocities;
    this.fields = fields;
    if (positions.length % 3 != 0
        || (masses != null && masses.length != size())
        || (velocities != null && velocities.length != positions.length)
        || fields.values().stream().anyMatch(values -> values.length != size())) {
      throw new IllegalArgumentException("the arrays are not all of " + size() + " particles");
    }
  }

  /**
   * Returns particles with no velocity and no fields.
   *
   * @param positions x, y and z of each particle
   * @param masses null if each particle is to count as 1
   * @param absent the particles to leave out
   */
  public static Cloud of(double[] positions, double @Nullable [] masses, BitSet absent) {
    return new Cloud(positions, masses, absent, null, Map.of(), Elements.NONE);
  }

  /** Returns these particles with three components of velocity each. */
  public Cloud withVelocities(float[] values) {
    return new Cloud(positions, masses, absent, values, fields, elements);
  }

  /** Returns these particles with fields of one value each, such as the lengths of vectors. */
  public Cloud withFields(Map<String, double[]> values) {
    return new Cloud(positions, masses, absent, velocities, values, elements);
  }

  /** Returns these particles as the nodes of a mesh, as far as its elements name them. */
  public Cloud withElements(Elements mesh) {
    return new Cloud(positions, masses, absent, velocities, fields, mesh);
  }

  /** Returns these particles at other positions. */
  public Cloud at(double[] others) {
    return new Cloud(others, masses, absent, velocities, fields, elements);
  }

  /** Returns x, y and z of each particle. */
  public double[] positions() {
    return positions;
  }

  int size() {
    return positions.length / 3;
  }

  double mass(int particle) {
    return masses == null ? 1 : masses[particle];
  }

  double[] position(int particle) {
    return Arrays.copyOfRange(positions, 3 * particle, 3 * particle + 3);
  }

  double[] velocity(int particle) {
    return velocities == null
        ? new double[3]
        : new double[] {
          velocities[3 * particle], velocities[3 * particle + 1], velocities[3 * particle + 2]
        };
  }

  /** Returns a mean that does not depend on the masses. */
  double[] meanVelocity(int[] particles) {
    double[] sum = new double[3];
    for (int c = 0; c < 3 * particles.length && velocities != null; c++) {
      sum[c % 3] += velocities[3 * particles[c / 3] + c % 3];
    }
    return Vectors.times(1.0 / particles.length, sum);
  }

  Cloud without(BitSet others) {
    return new Cloud(positions, masses, others, velocities, fields, elements);
  }

  /**
   * Returns these particles, with those that are absent as an earlier frame has them, moved by a
   * shift.
   */
  Cloud filledFrom(Cloud earlier, double[] shift) {
    BitSet known = (BitSet) absent.clone();
    known.andNot(earlier.absent);
    if (known.isEmpty() || velocities == null || earlier.velocities == null) {
      return this;
    }
    double[] places = positions.clone();
    float[] speeds = velocities.clone();
    double[] weights =
        IntStream.range(0, size())
            .mapToDouble(i -> (known.get(i) ? earlier : this).mass(i))
            .toArray();
    for (int i = known.nextSetBit(0); i >= 0; i = known.nextSetBit(i + 1)) {
      System.arraycopy(Vectors.plus(earlier.position(i), 1, shift), 0, places, 3 * i, 3);
      System.arraycopy(earlier.velocities, 3 * i, speeds, 3 * i, 3);
    }
    BitSet unknown = (BitSet) absent.clone();
    unknown.andNot(known);
    return new Cloud(places, weights, unknown, speeds, Map.of(), elements);
  }
}
