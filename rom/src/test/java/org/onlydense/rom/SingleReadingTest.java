package org.onlydense.rom;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.onlydense.rom.basis.BasisKind;
import org.onlydense.rom.data.Body;
import org.onlydense.rom.data.Dataset;
import org.onlydense.rom.data.Field;
import org.onlydense.rom.data.Progress;
import org.onlydense.rom.data.Run;
import org.onlydense.rom.data.Snapshot;
import org.onlydense.rom.metrics.Score;

/** A run just large enough to be sampled in clusters, which is computed as it is read. */
class SingleReadingTest {
  private static final Body BODY = Motions.square(580);
  private static final int SIZE = BODY.size();
  private static final int FRAMES = 42;
  private static final int ODD = 21;

  /** No cluster is drawn here, so these particles are first seen in the pass over all. */
  private static final int UNSEEN = 200_000;

  private static final float[] WAVE = new float[3 * SIZE + 9000 * FRAMES];

  static {
    var random = new Random(1);
    for (int at = 0; at < WAVE.length; at++) {
      WAVE[at] =
          (float) (Math.sin(2e-5 * at) + 0.5 * Math.sin(9e-5 * at) + 0.01 * random.nextGaussian());
    }
  }

  /** A noisy wave. In one frame, a hundred particles get a kick on top of it. */
  private static final class Frames implements Run.Rereadable {
    final AtomicLong read = new AtomicLong();
    final float kick;
    boolean confirmed = true;

    Frames(float kick) {
      this.kick = kick;
    }

    private void fill(int frame, int[] ranges, List<float[]> into) {
      for (int r = 0, at = 0; r < ranges.length; r += 2) {
        int from = ranges[r];
        int count = ranges[r + 1] - from;
        System.arraycopy(WAVE, 3 * from + 9000 * frame, into.get(0), 3 * at, 3 * count);
        System.arraycopy(WAVE, 3 * from + 6000 * frame, into.get(1), 3 * at, 3 * count);
        int end = Math.min(UNSEEN + 100, from + count);
        for (int i = Math.max(UNSEEN, from); frame == ODD && i < end; i++) {
          assertThat(ranges).as("ranges with the kick").hasSize(2);
          into.get(1)[3 * (at + i - from)] += kick;
        }
        at += count;
        read.addAndGet(count);
      }
    }

    @Override
    public Snapshot apply(int frame) {
      Snapshot whole = Snapshot.of(new float[3 * SIZE], new float[3 * SIZE]);
      fill(frame, new int[] {0, SIZE}, whole.values());
      return whole;
    }

    @Override
    public Optional<Run.Parts> parts(int frame) {
      Run.Parts parts =
          new Run.Parts() {
            @Override
            public void read(int[] ranges, List<float[]> into) {
              fill(frame, ranges, into);
            }

            @Override
            public boolean confirms(int from, int to) {
              return confirmed || frame != ODD || to < SIZE;
            }
          };
      return Optional.of(parts);
    }

    /** Fields that are no motion, which spares the test the backtests. */
    Model fit() {
      List<Field> fields = List.of(Field.of("a", 3), Field.of("b", 3));
      return Model.fit(
          Dataset.of(BODY, fields, Run.of("wave", Motions.times(FRAMES), this)),
          Motions.quick(BasisKind.POD).modes(6),
          Progress.SILENT);
    }

    /** Returns how often the run has been read, but for the twelve frames that are probed. */
    double readings() {
      return (read.get() / (double) SIZE - 12) / FRAMES;
    }

    Score score(Model model, int frame) {
      return Score.of(apply(frame).values().get(1), model.frame(0, frame).get(1), 3, new BitSet());
    }
  }

  @Test
  void oneReadingGivesExactScoresAndAsGoodAModel() {
    var frames = new Frames(0);
    Model model = frames.fit();
    assertThat(frames.readings()).isBetween(1.0, 1.4);
    FitReport.FieldReport report = model.report().fields().get(1);
    Score found =
        Score.mean(IntStream.range(0, FRAMES).mapToObj(j -> frames.score(model, j)).toList());
    assertThat(1 - report.saved().mean().r2()).isCloseTo(1 - found.r2(), withinPercentage(0.1));
    assertThat(report.saved().mean().mae()).isCloseTo(found.mae(), withinPercentage(0.1));

    var unconfirmed = new Frames(0);
    unconfirmed.confirmed = false;
    FitReport.FieldReport whole = unconfirmed.fit().report().fields().get(1);
    assertThat(unconfirmed.readings()).isGreaterThan(3);
    assertThat(report.scale()).isEqualTo(whole.scale());
    assertThat(report.unseen().mse()).isCloseTo(whole.unseen().mse(), withinPercentage(1));
    assertThat(report.worst().percentile())
        .isCloseTo(whole.worst().percentile(), withinPercentage(2));
  }

  /** The first kick is a hundredth of its frame's energy, and the second most of it. */
  @ParameterizedTest
  @ValueSource(floats = {7, 7000})
  void aBriefEventBetweenTheClustersIsHeld(float kick) {
    var frames = new Frames(kick);
    assertThat(frames.fit().report().fields().get(1).worst().largest()).isLessThan(0.1 * kick);
  }

  @Test
  void aValueThatIsNotFiniteIsNamed() {
    assertThatThrownBy(() -> new Frames(Float.NaN).fit())
        .hasMessage("wave: 'b' in frame 21 is NaN at particle " + UNSEEN);
  }
}
