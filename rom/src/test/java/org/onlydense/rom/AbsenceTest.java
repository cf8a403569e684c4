package org.onlydense.rom;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.onlydense.rom.basis.BasisKind;
import org.onlydense.rom.data.Body;
import org.onlydense.rom.data.Dataset;
import org.onlydense.rom.data.Progress;
import org.onlydense.rom.data.Run;
import org.onlydense.rom.data.Snapshot;
import org.onlydense.rom.math.Vectors;

class AbsenceTest {
  private static final Body BODY = Motions.square(12);

  private static Run masked(
      Motions.Motion motion,
      int frames,
      java.util.function.BiPredicate<Integer, Integer> isAbsent) {
    return Run.of(
        "masked",
        Motions.times(frames),
        j -> {
          Snapshot frame = Motions.frame(BODY, motion, j * Motions.NS);
          for (int i = 0; i < BODY.size(); i++) {
            if (isAbsent.test(j, i)) {
              frame.absent().set(i);
              for (float[] values : frame.values()) {
                Arrays.fill(values, 3 * i, 3 * i + 3, 0);
              }
            }
          }
          return frame;
        });
  }

  private static Model fit(Run run) {
    return Model.fit(
        Dataset.of(BODY, Motions.FIELDS, run), Motions.quick(BasisKind.POD), Progress.SILENT);
  }

  private static Evaluation evaluate(Model model, Run run) {
    return Evaluation.of(model, model.decoder(), model.decoder().encoder(), run, Progress.SILENT);
  }

  @Test
  void particlesThatComeAndGoCostNoModes() {
    Run run =
        masked(
            (x, t) -> new double[] {t * x[1], 0.1 * t, 0},
            16,
            (j, i) -> j < 3 + i % 5 || (i % 7 == 0 && j > 12) || (i == 1 && j == 9) || i == 2);
    Model model = fit(run);
    assertThat(model.report().fields().get(0).energies()[0]).isCloseTo(1, within(1e-6));
    assertThat(model.report().fields().get(1).unseen().r2()).isGreaterThan(0.999999);
    assertThat(model.report().fields().get(1).frames())
        .as("the empty frame 2 has no score")
        .hasSize(3);
    for (int j = 0; j < 16; j++) {
      assertThat(model.runs().get(0).absent(j * Motions.NS))
          .isEqualTo(run.frames().apply(j).absent());
    }
  }

  @Test
  void anErodedParticleDoesNotMakeAnotherRunPassForTheFittedOne() {
    java.util.function.BiPredicate<Integer, Integer> eroded = (j, i) -> j >= 3 && i < 20;
    Model model = fit(masked(Motions.WAVES, 16, eroded));
    Evaluation same = evaluate(model, masked(Motions.WAVES, 20, eroded));
    assertThat(same.fields().get(0).frames().stream().filter(Evaluation.FrameScore::seen))
        .hasSize(16);
    assertThat(same.forecast().error()).hasSize(4);
    Evaluation other =
        evaluate(model, masked((x, t) -> Vectors.times(1.3, Motions.WAVES.at(x, t)), 20, eroded));
    assertThat(other.fields().get(0).seen()).isNull();
    assertThat(other.forecast()).isNull();
  }
}
