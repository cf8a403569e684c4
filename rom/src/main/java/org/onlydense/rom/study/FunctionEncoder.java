package org.onlydense.rom.study;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.onlydense.rom.data.Body;
import org.onlydense.rom.data.Snapshot;
import org.onlydense.rom.math.Matrices;
import org.onlydense.rom.math.ModeMatrix;
import org.onlydense.rom.math.Vectors;
import org.onlydense.rom.network.Architecture;
import org.onlydense.rom.network.Loss;
import org.onlydense.rom.network.Network;
import org.onlydense.rom.network.Trainer;

/**
 * A basis that is a network of the place in the common shape (a Function Encoder: Ingebrand, Thorpe
 * and Topcu, 2025). It learns from each run's own particles, wherever the morph puts them, and a
 * run is encoded by least squares at those particles, so no run is interpolated.
 */
public record FunctionEncoder(Network network, int steps) {
  /** A projection onto K functions needs many more particles than K, or it fits anything. */
  private static final int PARTICLES_PER_MODE = 16;

  /** A network's outputs are far from orthogonal; this keeps their near-null sums out of a fit. */
  private static final double RIDGE = 1e-7;

  /**
   * One run's training data.
   *
   * @param places its particles, in the common shape
   * @param snapshots values at them, each scaled as much as it should count
   */
  public record Examples(Body places, List<float[]> snapshots) {
    /** Takes the training frames of fields that share a basis, with each field at unit size. */
    public static Examples of(RunSample sample, Body places, int[] fields, IntPredicate training) {
      List<float[]> snapshots = new ArrayList<>();
      for (int field : fields) {
        List<float[]> frames =
            IntStream.range(0, sample.frames().size())
                .filter(j -> training.test(sample.indices()[j]))
                .mapToObj(j -> present(sample.frames().get(j), field, places.size()))
                .toList();
        double size =
            Math.sqrt(
                frames.stream().mapToDouble(values -> Vectors.dot(values, values)).sum()
                    / places.size());
        frames.forEach(values -> snapshots.add(Vectors.times(size > 0 ? 1 / size : 0, values)));
      }
      return new Examples(places, snapshots);
    }

    private static float[] present(Snapshot frame, int field, int points) {
      float[] values = frame.values().get(field).clone();
      return Vectors.clear(values, values.length / points, frame.absent());
    }

    int components() {
      return snapshots.get(0).length / places.size();
    }

    /** Returns the odds of drawing each particle: half by its energy, half evenly. */
    double[] odds() {
      double[] energy = new double[places.size()];
      int width = components();
      for (float[] values : snapshots) {
        for (int i = 0; i < values.length; i++) {
          energy[i / width] += values[i] * values[i];
        }
      }
      double mean = Arrays.stream(energy).average().orElseThrow() + Float.MIN_NORMAL;
      return Arrays.stream(energy).map(each -> (1 + each / mean) / 2).toArray();
    }
  }

  /** Trains {@code modes} functions. Each step projects some particles of one run onto them. */
  public static FunctionEncoder train(
      Architecture.Factory shape, int modes, Body common, List<Examples> runs, Trainer trainer) {
    Architecture architecture = shape.of(common, modes, trainer.seed());
    float[] active = new float[runs.get(0).components()];
    for (float[] values : runs.stream().flatMap(run -> run.snapshots.stream()).toList()) {
      for (int i = 0; i < values.length; i++) {
        active[i % active.length] = values[i] == 0 ? active[i % active.length] : 1;
      }
    }
    Trainer.Result result =
        trainer.train(
            Network.random(architecture, active, modes, trainer.seed()),
            StudyBatches.of(runs, PARTICLES_PER_MODE * modes, trainer.device()),
            Loss.PROJECTION);
    return new FunctionEncoder(result.network(), result.steps());
  }

  /** Returns a least-squares encoder for the particles at which the functions have these values. */
  public static BiFunction<float[], BitSet, double[]> encoder(ModeMatrix values) {
    double[][] gram = values.inner(values);
    return (field, absent) -> {
      if (absent.isEmpty() || absent.cardinality() == values.points()) {
        return solve(gram, values.inner(field));
      }
      int[] present = IntStream.range(0, values.points()).filter(i -> !absent.get(i)).toArray();
      ModeMatrix part = values.select(present);
      return solve(
          part.inner(part), part.inner(Vectors.select(field, values.components(), present)));
    };
  }

  private static double[] solve(double[][] gram, double[] right) {
    return Matrices.solve(gram, RIDGE * Matrices.meanDiagonal(gram), right);
  }
}
