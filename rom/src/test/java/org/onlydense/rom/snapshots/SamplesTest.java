package org.onlydense.rom.snapshots;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.onlydense.rom.Motions;
import org.onlydense.rom.data.Body;
import org.onlydense.rom.data.DataException;
import org.onlydense.rom.data.Dataset;
import org.onlydense.rom.data.Field;
import org.onlydense.rom.data.Progress;
import org.onlydense.rom.data.Run;
import org.onlydense.rom.data.Snapshot;
import org.onlydense.rom.math.ModeMatrix;

class SamplesTest {
  private static final int POINTS = 120_000;
  private static final int FRAMES = 24;
  private static final List<Field> FIELDS = List.of(Field.of("p", 1));

  /** A weak wave everywhere, and most of the energy in a pulse that crosses only 300 particles. */
  private static Snapshot frame(int j) {
    float[] values = new float[POINTS];
    for (int i = 0; i < POINTS; i++) {
      values[i] =
          (float)
              (Math.sin(1e-4 * i - 0.4 * j)
                  + (i < 300 ? 100 * Math.exp(-Math.pow((i - 12.0 * j) / 40, 2)) : 0));
    }
    return Snapshot.of(values);
  }

  private static double error(SnapshotStore store, SnapshotStore sample) {
    int[] all = IntStream.range(0, FRAMES).toArray();
    SnapshotMatrix matrix = SnapshotMatrix.of(store, new int[] {0}, all);
    ModeMatrix modes = ModeMatrix.zeros(POINTS, 1, 6);
    Spectrum.of(matrix.on(sample), 6, 1, done -> {}).fill(matrix, modes, done -> {});
    var projections = new Projections(store, new int[] {0}, modes);
    store.eachBatch(all, projections::add);
    return Arrays.stream(all)
        .mapToDouble(j -> 1 - projections.score(j, 0).r2())
        .average()
        .orElseThrow();
  }

  @Test
  void podFromASampleOfTheInputIsAsGoodAsFromACopyOfAll(@TempDir Path folder) {
    Run run = Run.of("pulse", Motions.times(FRAMES), SamplesTest::frame);
    try (SnapshotStore copy =
            Staging.stage(
                Dataset.of(Body.of(new double[3 * POINTS]), FIELDS, run), folder, Progress.SILENT);
        var input =
            new SnapshotStore(
                FIELDS,
                List.of(run),
                POINTS,
                new InputFrames(SamplesTest::frame, new Footprint(FIELDS, POINTS, FRAMES)));
        Samples samples =
            new Samples(input, IntStream.range(0, FRAMES).toArray(), 1, folder, Progress.SILENT)) {
      samples.collect();
      assertThat(samples.weighted().points().length).isLessThan(POINTS / 2);
      double best = error(copy, copy);
      assertThat(best).isGreaterThan(1e-3);
      assertThat(error(input, samples.weighted().store())).isBetween(0.9999 * best, 1.005 * best);
    }
  }

  @Test
  void ofSeveralBadFramesTheFirstIsNamed() {
    assertThatThrownBy(
            () ->
                OrderedTasks.run(
                    1000,
                    2,
                    (worker, j) -> {
                      if (j >= 400) {
                        throw new DataException("frame " + j);
                      }
                    }))
        .hasMessage("frame 400");
  }
}
