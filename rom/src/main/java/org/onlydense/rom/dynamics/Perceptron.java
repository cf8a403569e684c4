package org.onlydense.rom.dynamics;

import java.util.Arrays;
import java.util.Random;
import org.onlydense.rom.archive.Section;
import org.onlydense.rom.math.Algebra;

/**
 * A small fully connected network in double precision, with the activation x / √(1 + x²).
 *
 * @param layers for each layer a row for each input, then a row of biases
 */
record Perceptron(double[][][] layers) {
  /** Returns a network whose last layer, and so whose output, is zero. */
  static Perceptron withZeroOutput(Random random, int... sizes) {
    double[][][] layers = new double[sizes.length - 1][][];
    for (int l = 0; l < layers.length; l++) {
      layers[l] = new double[sizes[l] + 1][sizes[l + 1]];
      double deviation = l + 1 < layers.length ? 1 / Math.sqrt(sizes[l]) : 0;
      for (double[] row : layers[l]) {
        Arrays.setAll(row, j -> deviation * random.nextGaussian());
      }
    }
    return new Perceptron(layers);
  }

  static double[][][] readLayers(Section section) {
    return section.list("layers").stream()
        .map(layer -> layer.matrix("weights"))
        .toArray(double[][][]::new);
  }

  static void writeLayers(double[][][] layers, Section section) {
    Arrays.stream(layers).forEach(layer -> section.append("layers").putMatrix("weights", layer));
  }

  <T> T apply(Algebra<T> algebra, T input) {
    T x = input;
    for (int l = 0; l < layers.length; l++) {
      x =
          algebra.product(
              algebra.join(l == 0 ? x : algebra.squash(x), algebra.ones()),
              algebra.weights(l),
              false);
    }
    return x;
  }
}
