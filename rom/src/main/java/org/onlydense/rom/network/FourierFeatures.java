package org.onlydense.rom.network;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.onlydense.rom.archive.Section;
import org.onlydense.rom.data.Body;
import org.onlydense.rom.math.Vectors;
import org.tensorflow.Operand;
import org.tensorflow.op.Ops;
import org.tensorflow.types.TFloat32;

/** Sines and cosines of fixed random frequencies, then a network (Tancik et al., 2020). */
public record FourierFeatures(Domain domain, int width, double[][] frequencies)
    implements Architecture {
  public FourierFeatures {
    Section.require(frequencies.length == 3, "table of frequencies");
  }

  /** Draws wavelengths from the size of the body down to about three particle spacings. */
  public static FourierFeatures of(Body body, int modes, long seed) {
    Domain domain = Domain.of(body);
    int width = Layers.widthFor(body, modes);
    double highest = Math.max(2, 2 * domain.radius() / body.spacing());
    var random = new Random(seed);
    double[][] frequencies = new double[3][width / 2];
    for (double[] axis : frequencies) {
      Arrays.setAll(axis, j -> random.nextGaussian() * Math.pow(highest, (j + 1.0) / axis.length));
    }
    return new FourierFeatures(domain, width, frequencies);
  }

  @Override
  public List<Weight> weights(int outputs) {
    return Layers.of(inputs() + 2 * frequencies[0].length, width, width, width, outputs);
  }

  @Override
  public Operand<TFloat32> apply(Ops tf, Operand<TFloat32> input, List<Operand<TFloat32>> weights) {
    float[][] table = Arrays.stream(frequencies).map(Vectors::toFloats).toArray(float[][]::new);
    Operand<TFloat32> position = tf.slice(input, tf.array(0, 0), tf.array(-1, 3));
    Operand<TFloat32> phase = tf.linalg.matMul(position, tf.constant(table));
    Operand<TFloat32> features =
        tf.concat(List.of(input, tf.math.sin(phase), tf.math.cos(phase)), tf.constant(1));
    return Layers.apply(tf, features, weights);
  }

  @Override
  public double learningRate() {
    return 1e-2;
  }

  @Override
  public void write(Section section) {
    section
        .put("kind", "fourier")
        .put("domain", domain)
        .put("width", width)
        .putMatrix("frequencies", frequencies);
  }
}
