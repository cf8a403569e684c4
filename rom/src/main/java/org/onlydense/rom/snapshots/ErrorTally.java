package org.onlydense.rom.snapshots;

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
  private final long most;

  /** The percentile is known not to lie in a bin under this square, so those are not counted. */
  private float floor;

  /** The least square that matters to the percentile or to the maxima. */
  private float notable;

  private float largest = -1;
  private float component;
  private int worstFrame;
  private int worstParticle;

  /** Takes a typical size of the field's values, in which the squares of errors stay in range. */
  public ErrorTally(int components, double size) {
    this(components, size, Long.MAX_VALUE);
  }

  /** Takes also the most errors that will be added, so that small ones need not be sorted. */
  ErrorTally(int components, double size, long most) {
    this.components = components;
    this.unit = size >= Float.MIN_NORMAL ? Math.scalb(1.0, Math.getExponent(size)) : 1;
    this.most = most;
  }

  /** Returns an empty tally for the same field, to be added to this one. */
  private ErrorTally fresh() {
    var fresh = new ErrorTally(components, unit, most);
    fresh.floor = floor;
    return fresh;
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
    totals.forEach(
        total ->
            total.floor =
                Float.intBitsToFloat(Math.max(1, total.bin((double) total.most)) << SHIFT));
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
    if (components == 3) {
      for (int at = 3 * from; at < 3 * to - 2; at += 3) {
        float x = scale * errors[at];
        float y = scale * errors[at + 1];
        float z = scale * errors[at + 2];
        float square = x * x + y * y + z * z;
        squares += square;
        sizes += Math.abs(x) + Math.abs(y) + Math.abs(z);
        if (!(square < notable)) {
          note(square, frame, first + at / 3, errors, at);
        }
      }
    } else {
      for (int i = from; i < to; i++) {
        float square = 0;
        float size = 0;
        for (int at = i * components; at < (i + 1) * components; at++) {
          float x = scale * errors[at];
          square += x * x;
          size += Math.abs(x);
        }
        squares += square;
        sizes += size;
        if (!(square < notable)) {
          note(square, frame, first + i, errors, i * components);
        }
      }
    }
    sum[0] += squares;
    sum[1] += sizes;
    sum[2] += to - from;
  }

  private float notable() {
    // The largest component belongs to an error that is at least as large.
    return Math.min(floor, Math.max(component * component, largest < 0 ? 0 : Float.MIN_VALUE));
  }

  /** Counts an error whose components start at an index. */
  private void note(float square, int frame, int particle, float[] errors, int start) {
    bins[(Float.floatToRawIntBits(square) & Integer.MAX_VALUE) >> SHIFT]++;
    if (square > component * component || largest < 0) {
      for (int at = start; at < start + components; at++) {
        component = Math.max(component, Math.abs((float) (1 / unit) * errors[at]));
      }
      record(square, frame, particle);
      notable = notable();
    }
  }

  /** Returns the bin of the percentile of so many errors, the largest of which are counted. */
  private int bin(double count) {
    double allowed = (1 - PERCENTILE) * count;
    int bin = bins.length - 1;
    for (long above = 0; bin > 0 && above + bins[bin] <= allowed; bin--) {
      above += bins[bin];
    }
    return bin;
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
    int bin = bin(sums.values().stream().mapToDouble(sum -> sum[2]).sum());
    double greatest = Math.max(0, largest);
    double edge = bin == 0 ? 0 : Math.min(greatest, Float.intBitsToFloat((bin + 1) << SHIFT));
    return new WorstError(
        unit * Math.sqrt(greatest),
        run,
        frame,
        runs.get(run).times()[frame],
        worstParticle,
        unit * component,
        unit * Math.sqrt(edge));
  }
}
