package org.onlydense.rom.study;

import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.onlydense.rom.data.Body;
import org.onlydense.rom.data.Field;
import org.onlydense.rom.data.Snapshot;
import org.onlydense.rom.math.Matrices;

/**
 * Corrects a prediction by a run that has begun. Each particle's errors in two observed frames
 * predict its later ones, by kriging in time with the covariance of the left-out errors.
 */
public record Continuation(
    ErrorField errors,
    Body body,
    List<Field> fields,
    double duration,
    Residual earlier,
    Residual last) {
  /** Keeps two frames that say nearly the same from cancelling wildly. */
  private static final double RIDGE = 1e-7;

  /** The covariance is a mean over particles, so the error is never taken to vanish entirely. */
  private static final double LEAST_VARIANCE = 1e-4;

  /** What a frame has that its prediction lacks, after a share of the design's duration. */
  public record Residual(double share, Snapshot frame) {}

  /** Returns the share of a duration by which the earlier frame should precede the last. */
  public static double gap() {
    return 1.0 / (ErrorField.KNOTS - 1);
  }

  /** Returns the weights of the earlier and the last residual, and the share of variance left. */
  private double[] weights(int part, double share) {
    // The last residual carries on as it is; what is kriged is the change from it.
    double[] at = {earlier.share, last.share, share};
    double[][] c = new double[3][3];
    for (int i = 0; i < 3; i++) {
      for (int j = 0; j < 3; j++) {
        c[i][j] = errors.covariance(part, at[i], at[j]);
      }
    }
    if (!(c[1][1] > 0 && c[2][2] > 0)) {
      return new double[] {0, 1, 1};
    }
    double[][] known = {{c[0][0], c[0][1]}, {c[1][0], c[1][1]}};
    double[] right = {c[0][2] - c[0][1], c[1][2] - c[1][1]};
    double[] weights = Matrices.solve(known, RIDGE * c[1][1], right);
    weights[1] += 1;
    double explained = weights[0] * c[0][2] + weights[1] * c[1][2];
    return new double[] {weights[0], weights[1], Math.max(LEAST_VARIANCE, 1 - explained / c[2][2])};
  }

  private double[][] weights(double share) {
    return IntStream.range(0, body.parts())
        .mapToObj(part -> weights(part, share))
        .toArray(double[][]::new);
  }

  /** Corrects a predicted frame in place, and returns it without the particles that have left. */
  public Snapshot correct(Snapshot predicted, double share) {
    double[][] now = weights(share);
    double step = gap() / 4;
    double[][] soon = weights(share + step);
    for (int f = 0; f < fields.size(); f++) {
      float[] values = predicted.values().get(f);
      boolean rate = fields.get(f).role() == Field.Role.VELOCITY && earlier.share < last.share;
      int source = rate ? 0 : f;
      float[] before = earlier.frame.values().get(source);
      float[] after = last.frame.values().get(source);
      for (int i = 0; i < values.length; i++) {
        int part = body.label(i / fields.get(f).components());
        double change = now[part][0] * before[i] + now[part][1] * after[i];
        if (rate) {
          change =
              (soon[part][0] * before[i] + soon[part][1] * after[i] - change) / (step * duration);
        }
        values[i] += f == 0 || rate ? (float) change : after[i];
      }
    }
    BitSet absent = (BitSet) predicted.absent().clone();
    absent.or(last.frame.absent());
    return new Snapshot(predicted.values(), absent);
  }

  /** Tells whether particles have left the observed run. */
  public boolean hasAbsent() {
    return !last.frame.absent().isEmpty();
  }

  /** Shrinks the uncertainty in place by what the observed frames explain. */
  public void narrow(float[] radii, double share) {
    double[][] weights = weights(share);
    for (int i = 0; i < radii.length; i++) {
      // The share of variance is that of the few worst particles, whose errors persist. A typical
      // particle gains less, so the radius shrinks by the root of what the variance suggests.
      radii[i] *= (float) Math.pow(weights[body.label(i)][2], 0.25);
    }
  }
}
