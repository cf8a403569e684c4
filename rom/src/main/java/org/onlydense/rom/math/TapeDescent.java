package org.onlydense.rom.math;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A {@link Descent} in plain Java. On a CPU it is several times as fast as TensorFlow's for a small
 * network.
 */
public final class TapeDescent implements Descent {
  /** Fixed shards, summed in order, give the same result on any number of cores. */
  private static final int SHARDS = 4;

  private final Objective objective;
  private final double[][][] weights;
  private final double[][][] mean;
  private final double[][][] square;

  public TapeDescent(double[][][] start, Objective objective) {
    this.objective = objective;
    weights = scaled(1, start);
    mean = scaled(0, start);
    square = scaled(0, start);
  }

  private static double[][][] scaled(double factor, double[][][] layers) {
    return Arrays.stream(layers)
        .map(layer -> Matrices.scaleRows(Vectors.filled(layer.length, factor), layer))
        .toArray(double[][][]::new);
  }

  @Override
  public double[][][] gradient(double[][] batch) {
    int shards = Math.min(SHARDS, batch.length);
    List<double[][][]> parts =
        IntStream.range(0, shards)
            .parallel()
            .mapToObj(
                shard -> {
                  double[][] rows =
                      Arrays.copyOfRange(
                          batch,
                          shard * batch.length / shards,
                          (shard + 1) * batch.length / shards);
                  var tape = new Tape(weights, rows.length);
                  objective.pullBack(tape, tape.constant(rows), rows[0].length);
                  return tape.gradient();
                })
            .toList();
    double[][][] sum = parts.get(0);
    for (double[][][] part : parts.subList(1, shards)) {
      for (int l = 0; l < sum.length; l++) {
        for (int i = 0; i < sum[l].length; i++) {
          Loops.add(sum[l][i], 1, part[l][i]);
        }
      }
    }
    return sum;
  }

  @Override
  public void step(double[][] batch, double rate) {
    double[][][] gradient = gradient(batch);
    for (int l = 0; l < weights.length; l++) {
      for (int i = 0; i < weights[l].length; i++) {
        adam(weights[l][i], gradient[l][i], mean[l][i], square[l][i], rate);
      }
    }
  }

  private static void adam(
      double[] weights, double[] gradient, double[] mean, double[] square, double rate) {
    for (int j = 0; j < weights.length; j++) {
      mean[j] = BETA1 * mean[j] + (1 - BETA1) * gradient[j];
      square[j] = BETA2 * square[j] + (1 - BETA2) * gradient[j] * gradient[j];
      weights[j] -= rate * (mean[j] / (Math.sqrt(square[j]) + EPSILON) + DECAY * weights[j]);
    }
  }

  @Override
  public double[][][] weights() {
    return scaled(1, weights);
  }

  @Override
  public void close() {}
}
