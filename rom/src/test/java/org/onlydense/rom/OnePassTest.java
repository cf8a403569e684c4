package org.onlydense.rom;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.onlydense.rom.basis.BasisKind;
import org.onlydense.rom.data.Body;
import org.onlydense.rom.data.Dataset;
import org.onlydense.rom.data.Progress;
import org.onlydense.rom.data.Run;
import org.onlydense.rom.data.Snapshot;
import org.onlydense.rom.metrics.Score;

class OnePassTest {
  private static final Body BODY = Motions.square(260);
  private static final double[] TIMES = Motions.times(24);
  private static final int KICKED = 41_234;

  /** Waves with noise, and one particle that jumps in a held-out frame. */
  private static final class Frames implements Run.Rereadable {
    final List<Snapshot> all = new ArrayList<>();
    final boolean inParts;

    Frames(boolean inParts) {
      this.inParts = inParts;
      var random = new Random(1);
      for (double time : TIMES) {
        Snapshot frame = Motions.frame(BODY, Motions.WAVES, time);
        float[] velocity = frame.values().get(1);
        for (int i = 0; i < velocity.length; i++) {
          velocity[i] += (float) (100 * random.nextGaussian());
        }
        all.add(frame);
      }
      all.get(10).values().get(1)[3 * KICKED] += 5e4f;
    }

    @Override
    public Snapshot apply(int frame) {
      List<float[]> values = all.get(frame).values();
      return Snapshot.of(values.get(0).clone(), values.get(1).clone());
    }

    @Override
    public Optional<Run.Parts> parts(int frame) {
      Run.Parts reader =
          (ranges, into) -> {
            for (int f = 0; f < into.size(); f++) {
              System.arraycopy(
                  all.get(frame).values().get(f),
                  3 * ranges[0],
                  into.get(f),
                  0,
                  into.get(f).length);
            }
          };
      return inParts ? Optional.of(reader) : Optional.empty();
    }

    Model fit(BasisKind kind, List<String> stages) {
      return Model.fit(
          Dataset.of(BODY, Motions.FIELDS, Run.of("waves", TIMES, this)),
          Motions.quick(kind).modes(6).steps(20).holdout(Holdout.QUARTER),
          new Progress() {
            @Override
            public void update(String stage, double done) {
              stages.add(stage);
            }

            @Override
            public void note(String message) {}

            @Override
            public void warn(String message) {}
          });
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"POD", "KRIGED_POD", "GRID"})
  void itReportsTheErrorsOfTheStoredModel(BasisKind kind, @TempDir Path folder) throws Exception {
    var frames = new Frames(true);
    List<String> stages = new ArrayList<>();
    frames.fit(kind, stages).write(folder.resolve("model.odm"));
    Model model = Model.read(folder.resolve("model.odm"));
    assertThat(stages).contains("Making and scoring the modes").doesNotContain("Projecting frames");

    FitReport.FieldReport report = model.report().fields().get(1);
    assertThat(report.frames()).hasSize(6);
    for (FitReport.FrameScore stated : report.frames()) {
      int j = (int) Math.round(stated.time() / Motions.NS);
      Score found =
          Score.of(frames.all.get(j).values().get(1), model.frame(0, j).get(1), 3, new BitSet());
      assertThat(stated.model().mse()).isCloseTo(found.mse(), withinPercentage(0.1));
      assertThat(stated.model().mae()).isCloseTo(found.mae(), withinPercentage(0.1));
    }
    assertThat(report.worst().frame()).isEqualTo(10);
    assertThat(report.worst().particle()).isEqualTo(KICKED);
    assertThat(report.worst().largest()).isCloseTo(5e4, withinPercentage(1));

    stages.clear();
    Model thrice = new Frames(false).fit(kind, stages);
    assertThat(stages).contains("Projecting frames");
    assertThat(report.unseen().mse())
        .isCloseTo(thrice.report().fields().get(1).unseen().mse(), withinPercentage(3));
  }
}
