package org.onlydense.rom.network;

import java.util.Arrays;
import java.util.List;
import org.onlydense.rom.archive.Section;
import org.onlydense.rom.data.Body;
import org.tensorflow.Operand;
import org.tensorflow.op.Ops;
import org.tensorflow.types.TFloat32;
import org.tensorflow.types.TInt64;

/**
 * Learned features on hashed grids of several resolutions, interpolated trilinearly and fed to a
 * small network (Müller et al., 2022). Each part of a body hashes to its own nodes.
 */
public record FeatureGrid(Domain domain, int width, double[] cells, int[] slots)
    implements Architecture {
  private static final int FEATURES = 4;
  private static final int CORNERS = 8;
  private static final int LEVELS = 4;
  private static final int WIDTH = 64;
  private static final int LEAST_SLOTS = 256;

  /** Every step updates the whole table, and at this size that is a third of a step's time. */
  private static final int MOST_SLOTS = 1 << 16;

  public FeatureGrid {
    // Slot numbers travel to the graph as floats, which are exact below 2^24.
    Section.require(
        cells.length == slots.length
            && Arrays.stream(slots).allMatch(count -> count > 0)
            && Arrays.stream(slots).asLongStream().sum() < 1 << 24,
        "grid");
  }

  /**
   * Sizes the grids to a body. Cells grow from two particle spacings to a quarter of its length.
   * The finest grid has a slot for every eight particles and each next one half as many, since more
   * would cost more bytes than they save.
   */
  public static FeatureGrid of(Body body, double spacing) {
    Domain domain = Domain.of(body);
    double finest = Math.min(1, 2 * spacing / domain.radius());
    double growth = Math.max(1.5, Math.pow(0.5 / finest, 1.0 / (LEVELS - 1)));
    double[] cells = new double[LEVELS];
    Arrays.setAll(cells, level -> finest * Math.pow(growth, level));
    int[] slots = new int[LEVELS];
    Arrays.setAll(
        slots, level -> Math.max(LEAST_SLOTS, Math.min(MOST_SLOTS, body.size() >> 3) >> level));
    return new FeatureGrid(domain, WIDTH, cells, slots);
  }

  @Override
  public List<Weight> weights(int outputs) {
    List<Weight> weights =
        Layers.of(domain.inputs() + FEATURES * cells.length, width, width, outputs);
    // Outputs start near zero, which is what most modes are at most particles.
    for (int i = weights.size() - 2; i < weights.size(); i++) {
      weights.set(i, weights.get(i).withBound(weights.get(i).bound() / 30));
    }
    weights.add(0, new Weight(Role.TABLE, Arrays.stream(slots).sum(), FEATURES, 1e-3));
    return weights;
  }

  @Override
  public int inputs() {
    return domain.inputs() + 2 * corners();
  }

  private int corners() {
    return CORNERS * cells.length;
  }

  /** After the position come the slot of every corner around the point, then each one's share. */
  @Override
  public void describe(Body points, int point, float[] row, int offset) {
    domain.describe(points, point, row, offset);
    int at = offset + domain.inputs();
    int firstSlot = 0;
    long[] node = new long[3];
    double[] inside = new double[3];
    for (int level = 0; level < cells.length; level++) {
      for (int axis = 0; axis < 3; axis++) {
        double scaled = domain.coordinate(points, point, axis) / cells[level];
        node[axis] = (long) Math.floor(scaled);
        inside[axis] = scaled - (double) node[axis];
      }
      for (int corner = 0; corner < CORNERS; corner++, at++) {
        long hash = points.label(point);
        double share = 1;
        for (int axis = 0; axis < 3; axis++) {
          int far = (corner >> axis) & 1;
          hash = (hash + node[axis] + far) * 0x9E3779B97F4A7C15L;
          hash ^= hash >>> 29;
          share *= far == 1 ? inside[axis] : 1 - inside[axis];
        }
        row[at] = (float) (firstSlot + (((hash >>> 32) * slots[level]) >>> 32));
        row[at + corners()] = (float) share;
      }
      firstSlot += slots[level];
    }
  }

  @Override
  public Operand<TFloat32> apply(Ops tf, Operand<TFloat32> input, List<Operand<TFloat32>> weights) {
    // On a GPU, 32-bit integers would go to the host's memory and back to be reshaped.
    Operand<TInt64> slot =
        tf.reshape(
            tf.dtypes.cast(columns(tf, input, domain.inputs(), corners()), TInt64.class),
            tf.array(-1));
    Operand<TFloat32> share = columns(tf, input, domain.inputs() + corners(), corners());
    Operand<TFloat32> found =
        tf.reshape(
            tf.gather(weights.get(0), slot, tf.constant(0)), tf.array(-1, corners() * FEATURES));
    // Products with constant 0/1 matrices repeat and sum far faster than broadcasts over short
    // axes.
    float[][] repeat = new float[corners()][corners() * FEATURES];
    float[][] sum = new float[corners() * FEATURES][cells.length * FEATURES];
    for (int i = 0; i < sum.length; i++) {
      repeat[i / FEATURES][i] = 1;
      sum[i][i / (CORNERS * FEATURES) * FEATURES + i % FEATURES] = 1;
    }
    Operand<TFloat32> weighted = tf.math.mul(found, tf.linalg.matMul(share, tf.constant(repeat)));
    Operand<TFloat32> features =
        tf.concat(
            List.of(
                columns(tf, input, 0, domain.inputs()),
                tf.linalg.matMul(weighted, tf.constant(sum))),
            tf.constant(1));
    return Layers.apply(tf, features, weights.subList(1, weights.size()));
  }

  private static Operand<TFloat32> columns(Ops tf, Operand<TFloat32> input, int first, int count) {
    return tf.slice(input, tf.array(0, first), tf.array(-1, count));
  }

  @Override
  public double learningRate() {
    return 1e-2;
  }

  @Override
  public void write(Section section) {
    section
        .put("kind", "grid")
        .put("domain", domain)
        .put("width", width)
        .put("cells", cells)
        .put("slots", slots);
  }
}
