package org.onlydense.rom.snapshots;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.onlydense.rom.data.Run;
import org.onlydense.rom.math.Lanes;
import org.onlydense.rom.math.ModeMatrix;
import org.onlydense.rom.math.Vectors;
import org.onlydense.rom.metrics.Moments;
import org.onlydense.rom.metrics.Score;
import org.onlydense.rom.metrics.WorstError;

/** Sums up the errors of one field, frame by frame and block by block. One thread uses a tally. */
public final class ErrorTally {
  /** Bins are the leading bits of the squared error: 64 for each doubling. */
  private static final int SHIFT = 17;

  private static final double PERCENTILE = 0.999;

  /**
   * A spread under this share of the field's size in the whole run is the rounding of the files,
   * and gives a frame no R².
   */
  private static final double ROUNDING = 1e-5;

  private final int components;
  private final double unit;
  private final long[] bins = new long[1 << (Integer.SIZE - 1 - SHIFT)];
  private final Map<Integer, double[]> sums = new HashMap<>();
  private float largest = -1;
  private float component;
  private int worstFrame;
  private int worstParticle;

  /** Takes a typical size of the field's values, in which the squares of errors stay in range. */
  public ErrorTally(int components, double size) {
    this.components = components;
    this.unit = size >= Float.MIN_NORMAL ? Math.scalb(1.0, Math.getExponent(size)) : 1;
  }

  /** Returns an empty tally for the same field. */
  private ErrorTally fresh() {
    return new ErrorTally(components, unit);
  }

  /** Adds the errors of the tasks from {@code from} up to {@code to} to a tally for each field. */
  public interface LaneWork {
    void add(int from, int to, List<ErrorTally> tallies);
  }

  /** Runs tasks in parallel {@link Lanes}, each with tallies of its own, and adds those up. */
  public static void inLanes(List<ErrorTally> totals, int tasks, LaneWork work) {
    List<List<ErrorTally>> lanes =
        Lanes.map(
            tasks,
            (from, to) -> {
              List<ErrorTally> own = totals.stream().map(ErrorTally::fresh).toList();
              work.add(from, to, own);
              return own;
            });
    for (List<ErrorTally> lane : lanes) {
      for (int f = 0; f < totals.size(); f++) {
        totals.get(f).add(lane.get(f));
      }
    }
  }

  /** Adds the errors of {@code count} particles, of which the array starts with {@code first}. */
  public void add(int frame, int first, int count, float[] errors, BitSet absent) {
    double[] sum = sums.computeIfAbsent(frame, key -> new double[3]);
    for (int from = absent.nextClearBit(first); from < first + count; ) {
      int next = absent.nextSetBit(from);
      int to =
          Math.min(
              next < 0 ? first + count : next, Math.min(first + count, from + ModeMatrix.BLOCK));
      addPresent(frame, first, from - first, to - first, errors, sum);
      from = absent.nextClearBit(to);
    }
  }

  private void addPresent(int frame, int first, int from, int to, float[] errors, double[] sum) {
    float scale = (float) (1 / unit);
    double squares = 0;
    double sizes = 0;
    // A particle matters to the maxima only if its error exceeds the largest component so far.
    float notable = component * component;
    for (int i = from; i < to; i++) {
      float square = 0;
      float size = 0;
      if (components == 3) {
        float x = scale * errors[3 * i];
        float y = scale * errors[3 * i + 1];
        float z = scale * errors[3 * i + 2];
        square = x * x + y * y + z * z;
        size = Math.abs(x) + Math.abs(y) + Math.abs(z);
      } else {
        for (int at = i * components; at < (i + 1) * components; at++) {
          float x = scale * errors[at];
          square += x * x;
          size += Math.abs(x);
        }
      }
      squares += square;
      sizes += size;
      bins[(Float.floatToRawIntBits(square) & Integer.MAX_VALUE) >> SHIFT]++;
      if (square > notable || largest < 0) {
        for (int at = i * components; at < (i + 1) * components; at++) {
          component = Math.max(component, Math.abs(scale * errors[at]));
        }
        notable = component * component;
        record(square, frame, first + i);
      }
    }
    sum[0] += squares;
    sum[1] += sizes;
    sum[2] += to - from;
  }

  private void record(float square, int frame, int particle) {
    if (square > largest) {
      largest = square;
      worstFrame = frame;
      worstParticle = particle;
    }
  }

  /** Adds another tally of the same field. */
  public void add(ErrorTally other) {
    for (int b = 0; b < bins.length; b++) {
      bins[b] += other.bins[b];
    }
    other.sums.forEach((frame, sum) -> sums.merge(frame, sum, (a, b) -> Vectors.plus(a, 1, b)));
    component = Math.max(component, other.component);
    record(other.largest, other.worstFrame, other.worstParticle);
  }

  /** Returns the score of a frame whose truth has these moments. */
  public Score score(int frame, Moments truth) {
    double[] sum = sums.getOrDefault(frame, new double[3]);
    double count = Math.max(1, sum[2]);
    double square = sum[0] * unit * unit / count;
    return new Score(
        truth.varies() && truth.variance() > ROUNDING * ROUNDING * unit * unit
            ? 1 - square / truth.variance()
            : null,
        square / components,
        sum[1] * unit / count / components);
  }

  /** Returns the worst errors of frames that are numbered through some runs. */
  public WorstError worst(List<Run> runs) {
    int run = 0;
    int frame = worstFrame;
    while (frame >= runs.get(run).times().length) {
      frame -= runs.get(run++).times().length;
    }
    double allowed = (1 - PERCENTILE) * Arrays.stream(bins).sum();
    int bin = bins.length - 1;
    for (long above = 0; bin > 0 && above + bins[bin] <= allowed; bin--) {
      above += bins[bin];
    }
    double most = Math.max(0, largest);
    double edge = bin == 0 ? 0 : Math.min(most, Float.intBitsToFloat((bin + 1) << SHIFT));
    return new WorstError(
        unit * Math.sqrt(most),
        run,
        frame,
        runs.get(run).times()[frame],
        worstParticle,
        unit * component,
        unit * Math.sqrt(edge));
  }
}
