package org.onlydense.rom.dynamics;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntUnaryOperator;
import java.util.stream.Stream;
import org.onlydense.rom.math.Descent;
import org.onlydense.rom.math.Matrices;
import org.onlydense.rom.math.TapeDescent;
import org.onlydense.rom.math.Vectors;
import org.onlydense.rom.network.Device;
import org.onlydense.rom.network.GraphDescent;

/**
 * Trains a {@link TrainableDynamics} on free rollouts that lengthen as training goes on. It keeps
 * the weights that did best on frames held back, and the untrained ones compete too.
 */
final class RolloutTrainer {
  /** The longest rollout, in frames. The cost of a step grows with it. */
  private static final int LONGEST = 16;

  private static final int WINDOWS = 12;

  private static final double RATE = 5e-3;

  /** A check costs about as much as a step. */
  private static final int STEPS_A_CHECK = 10;

  private RolloutTrainer() {}

  static void train(TrainableDynamics model, List<Trajectory> all, Effort effort) {
    ValidationSplit parts = ValidationSplit.of(all);
    List<Trajectory> runs = parts.training();
    var loss = new RolloutLoss(model, runs.get(0).parameters().length, runs.get(0).last().length);
    Device device = effort.tensorFlow();
    // A graph is built for each length, so it gets only the powers of two.
    IntUnaryOperator padding =
        steps -> device == null ? steps : Integer.highestOneBit(2 * steps - 1);
    try (Descent descent =
        device == null
            ? new TapeDescent(model.weights(), loss)
            : new GraphDescent(model.weights(), loss, device)) {
      double[][][] best = descent.weights();
      double least = parts.error(model);
      var random = new Random(effort.seed());
      int longest = Math.max(1, Math.min(LONGEST, runs.get(0).size() / 2));
      double[][] weights = lossWeights(model.order(), runs, longest);
      double done = 0;
      for (int step = 1; done < 1; step++) {
        int length = Math.min(longest, 1 + (int) (1.5 * done * longest));
        List<Trajectory> windows =
            Stream.generate(() -> window(runs, length, random)).limit(WINDOWS).toList();
        descent.step(
            loss.batch(
                windows,
                Matrices.scaleRows(Vectors.filled(longest, 1.0 / length), weights),
                padding),
            RATE * Math.min(1, 2 * (1 - done)) * Descent.biasCorrection(step));
        done = Math.max((double) step / effort.steps(), effort.deadline().used());
        if (step % STEPS_A_CHECK == 0 || done >= 1) {
          double[][][] now = descent.weights();
          copy(now, model.weights());
          double error = parts.error(model);
          if (error <= least) {
            least = error;
            best = now;
          }
        }
      }
      copy(best, model.weights());
    }
  }

  private static void copy(double[][][] from, double[][][] to) {
    for (int l = 0; l < from.length; l++) {
      for (int i = 0; i < from[l].length; i++) {
        System.arraycopy(from[l][i], 0, to[l][i], 0, from[l][i].length);
      }
    }
  }

  private static Trajectory window(List<Trajectory> runs, int length, Random random) {
    Trajectory run = runs.get(random.nextInt(runs.size()));
    int count = Math.min(run.size(), length + 1);
    int first = random.nextInt(run.size() - count + 1);
    return run.part(first, first + count);
  }

  /** Each step's error counts relative to the ballistic error that far ahead. */
  private static double[][] lossWeights(Order order, List<Trajectory> runs, int longest) {
    var random = new Random(0);
    double[][] weights = new double[longest][];
    for (int j = 0; j < longest; j++) {
      int length = j + 1;
      List<double[]> misses =
          Stream.generate(() -> window(runs, length, random))
              .limit(200)
              .map(
                  w ->
                      Vectors.plus(
                          w.last(), -1, order.coast(w.states()[0], w.end() - w.times()[0])))
              .toList();
      weights[j] = Arrays.stream(order.scales(misses)).map(scale -> 1 / (scale * scale)).toArray();
    }
    return weights;
  }
}
