package org.onlydense.rom.bound;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.onlydense.rom.coding.IntegerCoder;
import org.onlydense.rom.data.DataException;
import org.onlydense.rom.data.Progress;
import org.onlydense.rom.math.ModeMatrix;
import org.onlydense.rom.math.Tile;
import org.onlydense.rom.metrics.WorstError;
import org.onlydense.rom.snapshots.ErrorTally;
import org.onlydense.rom.snapshots.FrameBatch;
import org.onlydense.rom.snapshots.Samples;
import org.onlydense.rom.snapshots.SnapshotStore;

/**
 * Rounds and packs the corrections of every frame in one pass, and verifies each value as it will
 * be decoded.
 */
public final class CorrectionFitter {
  /** Frames that one task corrects while it has a block of the modes in its cache. */
  private static final int FRAMES_PER_TASK = 4;

  private static final ThreadLocal<Tile> TRUTH = Tile.perThread();

  /** The corrections, and by field the worst errors that they leave. */
  public record Result(Corrections corrections, Map<Integer, WorstError> worst) {}

  private final SnapshotStore store;
  private final FieldBounds bounds;
  private final Projected group;
  private final Baseline baseline;
  private final List<ErrorTally> tallies;

  /** Prepares to correct one group of fields. */
  private CorrectionFitter(
      SnapshotStore store, FieldBounds bounds, Projected group, Baseline baseline) {
    this.store = store;
    this.bounds = bounds;
    this.group = group;
    this.baseline = baseline;
    tallies =
        Arrays.stream(group.fields())
            .mapToObj(f -> new ErrorTally(group.modes().components(), bounds.limits()[f]))
            .toList();
  }

  public static Result fit(
      SnapshotStore store,
      Samples.Sample sample,
      List<Projected> groups,
      FieldBounds bounds,
      long seed,
      Path scratch,
      Progress progress) {
    List<CorrectionFitter> fitters = new ArrayList<>();
    for (Projected group : groups) {
      ExtraModes extra =
          new ExtraModesFitter(store, group, bounds, scratch, progress).fit(sample, seed);
      var baseline = new Baseline(group.fields(), group.onModel(), extra);
      fitters.add(new CorrectionFitter(store, bounds, group, baseline));
    }
    var segments = new Segments.Builder(scratch);
    store.eachBatch(
        "Correcting frames",
        progress,
        batch -> {
          List<byte[][][]> packed = fitters.stream().map(fitter -> fitter.pack(batch)).toList();
          for (int member = 0; member < batch.frames().length; member++) {
            for (byte[][][] ofGroup : packed) {
              Arrays.stream(ofGroup[member]).forEach(segments::add);
            }
          }
        });
    Map<Integer, WorstError> worst = new TreeMap<>();
    for (CorrectionFitter fitter : fitters) {
      for (int m = 0; m < fitter.tallies.size(); m++) {
        worst.put(fitter.group.fields()[m], fitter.tallies.get(m).worst(store.runs()));
      }
    }
    List<Baseline> baselines = fitters.stream().map(fitter -> fitter.baseline).toList();
    return new Result(
        new Corrections(baselines, bounds.steps(), store.points(), segments.build()), worst);
  }

  /** Returns for each frame of a batch its segments, field after field. */
  private byte[][][] pack(FrameBatch batch) {
    int frames = batch.frames().length;
    int count = Segments.perField(store.points());
    int rounds = (frames - 1) / FRAMES_PER_TASK + 1;
    byte[][][] packed = new byte[frames][group.fields().length * count][];
    ErrorTally.inLanes(
        tallies,
        count * rounds,
        (from, to, own) -> {
          for (int task = from; task < to; task++) {
            int first = task % rounds * FRAMES_PER_TASK;
            pack(
                batch,
                task / rounds,
                first,
                Math.min(frames, first + FRAMES_PER_TASK),
                packed,
                own);
          }
        });
    return packed;
  }

  /**
   * Packs one segment of every field, for the batch's frames from {@code from} up to {@code to}.
   */
  private void pack(
      FrameBatch batch, int segment, int from, int to, byte[][][] packed, List<ErrorTally> own) {
    ModeMatrix basis = group.modes();
    int[] fields = group.fields();
    int width = basis.components();
    List<IntegerCoder> coders =
        Stream.generate(() -> IntegerCoder.encoder(width))
            .limit((long) (to - from) * fields.length)
            .toList();
    for (int b : Segments.blocks(segment, basis)) {
      Baseline.Block block = baseline.block(basis, b);
      Tile tile = TRUTH.get().shape(1, basis.length(b));
      float[] values = new float[basis.length(b)];
      long[] whole = new long[values.length];
      for (int row = from * fields.length; row < to * fields.length; row++) {
        int member = row / fields.length;
        int m = row % fields.length;
        int frame = batch.frames()[member];
        batch.reader().read(member, fields[m], basis.start(b), tile, 0);
        float[] predicted = block.predict(frame, m, group.coefficients().apply(frame)[fields[m]]);
        tile.get(0, values);
        // An absent particle needs no correction.
        batch.absent(member).get(b * ModeMatrix.BLOCK, (b + 1) * ModeMatrix.BLOCK).stream()
            .forEach(i -> System.arraycopy(predicted, i * width, values, i * width, width));
        correct(values, predicted, fields[m], whole);
        own.get(m)
            .add(frame, b * ModeMatrix.BLOCK, values.length / width, values, batch.absent(member));
        coders.get(row - from * fields.length).code(whole, new int[0]);
      }
    }
    for (int c = 0; c < coders.size(); c++) {
      int place = c % fields.length * Segments.perField(store.points()) + segment;
      packed[from + c / fields.length][place] = coders.get(c).finish();
    }
  }

  /** Finds the corrections, and replaces the true values by the errors that are left. */
  private void correct(float[] values, float[] predicted, int field, long[] whole) {
    double step = bounds.steps()[field];
    double scale = 1 / step;
    double limit = bounds.limits()[field];
    for (int i = 0; i < values.length; i++) {
      double miss = (double) predicted[i] - values[i];
      whole[i] = 0;
      if (!(Math.abs(miss) <= step / 2)) {
        whole[i] = (long) Math.rint(-miss * scale);
        miss = (double) Corrections.corrected(predicted[i], whole[i], step) - values[i];
        if (!(Math.abs(miss) <= limit && Math.abs(whole[i]) < IntegerCoder.LIMIT)) {
          throw new DataException(
              "%s: the bound on '%s' cannot be kept in single precision; ask for a larger one"
                  .formatted(store.runs().get(0).name(), store.fields().get(field).name()));
        }
      }
      values[i] = (float) miss;
    }
  }
}
