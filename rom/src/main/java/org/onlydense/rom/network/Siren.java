package org.onlydense.rom.network;

import java.util.List;
import org.onlydense.rom.archive.Section;
import org.onlydense.rom.data.Body;
import org.tensorflow.Operand;
import org.tensorflow.op.Ops;
import org.tensorflow.types.TFloat32;

/** Three layers of sine activations (Sitzmann et al., 2020). */
public final class Siren implements Architecture {
  private static final float FREQUENCY = 30;

  private final Domain domain;
  private final int width;

  Siren(Domain domain, int width) {
    this.domain = domain;
    this.width = width;
  }

  public static Siren of(Body body) {
    return new Siren(Domain.of(body), body.size() < 2000 ? 64 : 192);
  }

  @Override
  public List<Weight> weights(int outputs) {
    List<Weight> weights = Layers.of(inputs(), width, width, width, outputs);
    weights.replaceAll(w -> new Weight(w.rows(), w.columns(), w.bound() / FREQUENCY));
    weights.set(0, new Weight(inputs(), width, 1.0 / 3));
    weights.set(1, new Weight(1, width, Math.PI / FREQUENCY));
    return weights;
  }

  @Override
  public int inputs() {
    return domain.inputs();
  }

  @Override
  public void describe(Body points, int point, float[] row, int offset) {
    domain.describe(points, point, row, offset);
  }

  @Override
  public Operand<TFloat32> apply(Ops tf, Operand<TFloat32> input, List<Operand<TFloat32>> weights) {
    return Layers.apply(
        tf, input, weights, x -> tf.math.sin(tf.math.mul(x, tf.constant(FREQUENCY))));
  }

  @Override
  public double learningRate() {
    return 3e-4;
  }

  @Override
  public void write(Section section) {
    section.put("kind", "siren").put("domain", domain).put("width", width);
  }
}
