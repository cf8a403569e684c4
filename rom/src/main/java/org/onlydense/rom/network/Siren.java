package org.onlydense.rom.network;

import java.util.List;
import org.onlydense.rom.archive.Section;
import org.onlydense.rom.data.Body;
import org.tensorflow.Operand;
import org.tensorflow.op.Ops;
import org.tensorflow.types.TFloat32;

/**
 * Three layers of sine activations (Sitzmann et al., 2020).
 *
 * @param bandwidth the highest frequency that the first layer starts with; stored weights have no
 *     use for it
 */
public record Siren(Domain domain, int width, double bandwidth) implements Architecture {
  private static final float FREQUENCY = 30;

  /**
   * Starts with wavelengths down to twenty particle spacings, or a quarter of the body. Shorter
   * ones leave ripples in the quiet parts, which take long to unlearn.
   */
  public static Siren of(Body body, int modes) {
    Domain domain = Domain.of(body);
    return new Siren(
        domain,
        Layers.widthFor(body, modes),
        Math.max(3, Math.min(40, domain.radius() / body.spacing()) / 3));
  }

  @Override
  public List<Weight> weights(int outputs) {
    List<Weight> weights = Layers.of(inputs(), width, width, width, outputs);
    weights.replaceAll(w -> w.withBound(w.bound() / FREQUENCY));
    weights.set(0, weights.get(0).withBound(bandwidth / FREQUENCY));
    weights.set(1, weights.get(1).withBound(Math.PI / FREQUENCY));
    return weights;
  }

  @Override
  public Operand<TFloat32> apply(Ops tf, Operand<TFloat32> input, List<Operand<TFloat32>> weights) {
    return Layers.apply(
        tf, input, weights, x -> tf.math.sin(tf.math.mul(x, tf.constant(FREQUENCY))));
  }

  @Override
  public double learningRate() {
    return 2e-4;
  }

  @Override
  public void write(Section section) {
    section.put("kind", "siren").put("domain", domain).put("width", width);
  }
}
