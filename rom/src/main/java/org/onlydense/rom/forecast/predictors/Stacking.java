package org.onlydense.rom.forecast.predictors;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import org.onlydense.rom.math.Vectors;

/**
 * Weights for predictors from their errors in backtests. They blend two rules: stacked regression
 * (Breiman, 1996), which finds errors that cancel, and weights by a power of the error, which do
 * not trust a cancellation. No weight is negative, so the mix is as stable as its members.
 */
public final class Stacking {
  /** Weights go as the squared error to minus this power: 10% more error halves a weight. */
  private static final double POWER = 3;

  /** Added to each squared error as a share of it, so that near-copies share their weight. */
  private static final double RIDGE = 0.1;

  /**
   * A predictor that can grow or turn back gets weight only if, in the two latest tests, it had
   * this share of the squared error of every safer one.
   */
  private static final double MARGIN = 0.25;

  /** It need not if it has this share of the first predictor's squared error: it is then exact. */
  private static final double EXACT = 1e-6;

  /** The share of the weights that comes from stacking, which overfits more than the other rule. */
  private static final double STACKED = 0.4;

  private static final int SWEEPS = 300;

  /**
   * One backtest.
   *
   * @param errors the inner products of the predictors' errors, with a positive diagonal
   */
  public record Test(double[][] errors, double emphasis) {}

  private Stacking() {}

  /**
   * Returns weights that sum to one.
   *
   * @param tested which predictors may get any
   */
  public static double[] weights(List<Test> tests, IntPredicate tested, List<Risk> risks) {
    int count = risks.size();
    boolean[] allowed = new boolean[count];
    for (int c = 0; c < count; c++) {
      allowed[c] = tested.test(c) && hasProved(tests, c, risks);
    }
    double[][] pooled = pool(tests);
    double[] byError = new double[count];
    double total = tests.stream().mapToDouble(Test::emphasis).sum();
    for (Test test : tests) {
      for (int c = 0; c < count; c++) {
        byError[c] -= POWER * test.emphasis / total * Math.log(test.errors[c][c]);
      }
    }
    Arrays.setAll(byError, c -> allowed[c] ? byError[c] : Double.NEGATIVE_INFINITY);
    double best = Arrays.stream(byError).max().orElseThrow();
    Arrays.setAll(byError, c -> Math.exp(byError[c] - best));

    return Vectors.plus(
        Vectors.times(1 - STACKED, normalized(byError)),
        STACKED,
        normalized(stack(pooled, allowed)));
  }

  /** Returns the squared error of a mix in the tests, over that of one predictor. */
  public static double gain(List<Test> tests, double[] weights, int rival) {
    double[][] pooled = pool(tests);
    return Vectors.dot(weights, Vectors.combine(weights, pooled)) / pooled[rival][rival];
  }

  private static boolean hasProved(List<Test> tests, int candidate, List<Risk> risks) {
    Risk risk = risks.get(candidate);
    for (int c = 0; c < risks.size(); c++) {
      boolean rival =
          risk == Risk.GROWING
              ? risks.get(c) != Risk.GROWING
              : risk == Risk.RESTORING && risks.get(c) == Risk.PLAIN;
      for (int t = 0; rival && t < Math.min(2, tests.size()); t++) {
        double[][] errors = tests.get(t).errors;
        if (errors[candidate][candidate] > Math.max(MARGIN * errors[c][c], EXACT * errors[0][0])) {
          return false;
        }
      }
    }
    return risk != Risk.GROWING || tests.size() > 1;
  }

  /** Adds the tests up, each relative to its best predictor. */
  private static double[][] pool(List<Test> tests) {
    int count = tests.get(0).errors.length;
    double[][] pooled = new double[count][count];
    for (Test test : tests) {
      double least = Double.POSITIVE_INFINITY;
      for (int c = 0; c < count; c++) {
        least = Math.min(least, test.errors[c][c]);
      }
      double scale = test.emphasis / least;
      Arrays.setAll(pooled, c -> Vectors.plus(pooled[c], scale, test.errors[c]));
    }
    return pooled;
  }

  /** Minimises uᵀQu/2 − Σu for u ≥ 0 by coordinate descent; u/Σu then minimises wᵀQw. */
  private static double[] stack(double[][] errors, boolean[] allowed) {
    double[] u = new double[allowed.length];
    for (int sweep = 0; sweep < SWEEPS; sweep++) {
      for (int c = 0; c < u.length; c++) {
        double others = Vectors.dot(errors[c], u) - errors[c][c] * u[c];
        u[c] = allowed[c] ? Math.max(0, (1 - others) / ((1 + RIDGE) * errors[c][c])) : 0;
      }
    }
    return u;
  }

  private static double[] normalized(double[] weights) {
    return Vectors.times(1 / Arrays.stream(weights).sum(), weights);
  }
}
