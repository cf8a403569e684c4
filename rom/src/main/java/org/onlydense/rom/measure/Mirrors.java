package org.onlydense.rom.measure;

import java.math.BigDecimal;
import java.util.BitSet;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.onlydense.rom.data.Body;
import org.onlydense.rom.data.DataException;
import org.onlydense.rom.math.Vectors;

/**
 * Makes the whole of a run that was simulated as a half, a quarter or an eighth. The whole has the
 * run's particles, and then their images.
 */
public final class Mirrors {
  /** A particle within this share of the run's size of a plane lies on it. */
  private static final double ON_PLANE = 1e-5;

  /** So many may have strayed across a plane. */
  private static final double STRAYS = 0.02;

  /**
   * On a plane, a mesh node has half the mass of one beside it, and a particle cut from a lattice
   * all of it.
   */
  private static final double HALVED = 0.75;

  /** The plane at right angles to an axis, 0 to 2, at some value of that coordinate. */
  public record Mirror(int axis, double at) {
    public Mirror {
      if (axis < 0 || axis > 2 || !Double.isFinite(at)) {
        throw new DataException("a symmetry plane needs an axis from 0 to 2 and a finite place");
      }
    }

    /** Returns the plane as users write it. */
    public String label() {
      return "xyz".charAt(axis) + "=" + BigDecimal.valueOf(at).stripTrailingZeros().toPlainString();
    }
  }

  private final List<Mirror> planes;
  private final int size;
  private final int copies;

  /** The images that would fall on their particle, or on another of its images. */
  private final BitSet repeats = new BitSet();

  /** For each particle, how many times its mass doubles. */
  private final byte[] doublings;

  /**
   * Prepares for the particles of a run, as they start.
   *
   * @throws DataException if they lie on both sides of a plane
   */
  public Mirrors(Body body, List<Mirror> planes) {
    this.planes = planes;
    size = body.size();
    copies = 1 << planes.size();
    doublings = new byte[planes.isEmpty() ? 0 : size];
    for (int p = 0; p < planes.size(); p++) {
      BitSet on = onPlane(body, planes.get(p));
      for (int copy = 0; copy < copies; copy++) {
        int first = copy * size;
        if ((copy >> p & 1) == 1) {
          on.stream().forEach(i -> repeats.set(first + i));
        }
      }
      doubleHalves(body, on);
    }
  }

  private BitSet onPlane(Body body, Mirror plane) {
    double[] box = body.bounds();
    double slack =
        ON_PLANE * IntStream.range(0, 3).mapToDouble(a -> box[a + 3] - box[a]).max().orElseThrow();
    var on = new BitSet();
    int above = 0;
    for (int i = 0; i < size; i++) {
      double height = body.positions()[3 * i + plane.axis] - plane.at;
      on.set(i, Math.abs(height) <= slack);
      above += height > slack ? 1 : 0;
    }
    int below = size - on.cardinality() - above;
    if (Math.min(above, below) > STRAYS * size) {
      throw new DataException(
          "%s is no symmetry plane: %d particles start above it and %d below"
              .formatted(plane.label(), above, below));
    }
    return on;
  }

  private void doubleHalves(Body body, BitSet on) {
    // The counts and the masses of each part, off the plane and on it.
    double[][] sums = new double[body.parts()][4];
    for (int i = 0; i < body.masses().length; i++) {
      sums[body.label(i)][on.get(i) ? 2 : 0]++;
      sums[body.label(i)][on.get(i) ? 3 : 1] += body.masses()[i];
    }
    for (int i = on.nextSetBit(0); i >= 0; i = on.nextSetBit(i + 1)) {
      double[] own = sums[body.label(i)];
      if (own[3] / own[2] < HALVED * own[1] / own[0]) {
        doublings[i]++;
      }
    }
  }

  /** Returns a label for each particle of the whole. */
  public int[] labels(int[] labels) {
    return copies == 1
        ? labels
        : IntStream.range(0, copies * size).map(i -> labels[i % size]).toArray();
  }

  /** Returns the positions of the whole. */
  public double[] positions(double[] positions) {
    double[] whole = repeated(positions);
    forEachMirrored((index, at) -> whole[index] = 2 * at - whole[index]);
    return whole;
  }

  /** Returns the whole of a frame. Its fields are copied as they are. */
  public Cloud whole(Cloud part) {
    if (copies == 1) {
      return part;
    }
    BitSet absent = (BitSet) repeats.clone();
    IntStream.range(0, copies)
        .forEach(copy -> part.absent.stream().forEach(i -> absent.set(copy * size + i)));
    double[] masses =
        part.masses == null
            ? null
            : IntStream.range(0, copies * size)
                .mapToDouble(i -> Math.scalb(part.mass(i % size), doublings[i % size]))
                .toArray();
    Map<String, double[]> fields = new LinkedHashMap<>();
    part.fields.forEach((name, values) -> fields.put(name, repeated(values)));
    Elements elements = part.elements;
    for (int copy = 1; copy < copies; copy++) {
      int own = copy;
      elements = elements.and(part.elements, i -> image(own, i));
    }
    Cloud whole =
        Cloud.of(positions(part.positions), masses, absent)
            .withFields(fields)
            .withElements(elements);
    if (part.velocities == null) {
      return whole;
    }
    float[] velocities = new float[3 * copies * size];
    for (int copy = 0; copy < copies; copy++) {
      System.arraycopy(part.velocities, 0, velocities, 3 * copy * size, 3 * size);
    }
    forEachMirrored((index, at) -> velocities[index] = -velocities[index]);
    return whole.withVelocities(velocities);
  }

  /**
   * Returns a particle's image in one copy or, if it lies on a plane, the earlier one that it would
   * repeat.
   */
  private int image(int copy, int particle) {
    int kept = copy;
    for (int p = 0; p < planes.size(); p++) {
      kept &= repeats.get((1 << p) * size + particle) ? ~(1 << p) : -1;
    }
    return kept * size + particle;
  }

  private double[] repeated(double[] values) {
    return copies == 1
        ? values
        : Vectors.join(Collections.nCopies(copies, values).toArray(double[][]::new));
  }

  /**
   * Visits each component of the whole's vectors that a plane turns round, with the place of that
   * plane.
   */
  private void forEachMirrored(Reflection reflection) {
    for (int copy = 1; copy < copies; copy++) {
      for (int p = 0; p < planes.size(); p++) {
        for (int i = 0; i < size && (copy >> p & 1) == 1; i++) {
          reflection.apply(3 * (copy * size + i) + planes.get(p).axis, planes.get(p).at);
        }
      }
    }
  }

  private interface Reflection {
    void apply(int index, double at);
  }
}
