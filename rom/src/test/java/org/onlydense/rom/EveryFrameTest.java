package org.onlydense.rom;

import static org.assertj.core.api.Assertions.assertThat;
import static org.onlydense.rom.Motions.NS;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.onlydense.rom.basis.BasisKind;
import org.onlydense.rom.data.Body;
import org.onlydense.rom.data.Dataset;
import org.onlydense.rom.data.Field;
import org.onlydense.rom.data.Progress;
import org.onlydense.rom.data.Run;
import org.onlydense.rom.data.Snapshot;
import org.onlydense.rom.dynamics.DynamicsKind;
import org.onlydense.rom.forecast.Forecast;
import org.onlydense.rom.math.Vectors;

/** The default model holds every field in every frame, and keeps to what the run showed. */
class EveryFrameTest {
  private static final List<Field> FIELDS =
      List.of(
          Field.displacement(),
          Field.velocity("velocity"),
          Field.of("pressure", 1),
          Field.of("damage", 1));
  private static final int FRAMES = 48;
  private static final Body BODY = Motions.square(50);

  /** The left fifth is clamped. */
  private static final Motions.Motion SWAY =
      (x, t) -> new double[] {0, Math.pow(Math.max(0, x[0] - 0.2), 2) * Math.sin(0.7 * t), 0};

  /** A shock is in a new column in every frame, and leaves damage behind it. */
  private static Snapshot shock(int j, double unit) {
    float[] pressure = new float[BODY.size()];
    float[] damage = new float[BODY.size()];
    for (int i = 0; i < BODY.size(); i++) {
      pressure[i] = (float) (i % 50 == j ? unit * (1 + i / 50) : 0);
      damage[i] = (float) Math.max(0, Math.min(1, (j - i % 50) * (0.2 + i / 50 / 100.0)));
    }
    List<float[]> motion = Motions.frame(BODY, SWAY, j * NS).values();
    return Snapshot.of(motion.get(0), motion.get(1), pressure, damage);
  }

  private static Model fit(double unit, FitOptions options) {
    return Model.fit(
        Dataset.of(BODY, FIELDS, Run.of("shock", Motions.times(FRAMES), j -> shock(j, unit))),
        options,
        Progress.SILENT);
  }

  private static double r2(float[] truth, float[] made) {
    double mean = Arrays.stream(Vectors.toDoubles(truth)).average().orElseThrow();
    return 1
        - Vectors.squaredDistance(truth, made)
            / (Vectors.dot(truth, truth) - truth.length * mean * mean);
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-6, 5e10})
  void aShockIsHeldInEveryFrameThoughNoTrialCouldForeseeIt(double unit) {
    Model model = fit(unit, FitOptions.defaults().dynamics(DynamicsKind.LINEAR));
    for (int j = 1; j < FRAMES; j++) {
      for (int f = 2; f < 4; f++) {
        assertThat(r2(shock(j, unit).values().get(f), model.decoder().at(0, j * NS).get(f)))
            .as("field %d in frame %d", f, j)
            .isGreaterThan(0.99);
      }
    }
    FitReport.FieldReport pressure = model.report().fields().get(2);
    assertThat(pressure.unseen().r2()).isLessThan(0.1);
    assertThat(pressure.saved().leastR2()).isGreaterThan(0.99);
  }

  @Test
  void evenAPoorModelStaysInRangeNeverHealsAndLeavesTheClampStill(@TempDir Path folder)
      throws IOException {
    fit(1, FitOptions.defaults().modes(3)).write(folder.resolve("m.odm"));
    Decoder decoder = Model.read(folder.resolve("m.odm")).decoder();
    assertThat(decoder.modes(2).modes()).isEqualTo(3);
    Forecast forecast = decoder.forecast(0);
    float[] before = new float[BODY.size()];
    for (double t = 0; t < 2 * FRAMES; t += 0.75) {
      double time = t * NS;
      List<float[]> values =
          t <= FRAMES - 1
              ? decoder.at(0, time)
              : IntStream.range(0, 4)
                  .mapToObj(f -> forecast.values(forecast.at(time).get(0), f))
                  .toList();
      assertThat(Arrays.stream(Vectors.toDoubles(values.get(2))).allMatch(p -> p >= 0 && p <= 50))
          .as("pressure at %s", t)
          .isTrue();
      float[] earlier = before;
      float[] damage = values.get(3);
      assertThat(
              IntStream.range(0, BODY.size()).filter(i -> damage[i] < earlier[i] || damage[i] > 1))
          .as("damage at %s", t)
          .isEmpty();
      assertThat(
              IntStream.range(0, 3 * BODY.size())
                  .filter(at -> at / 3 % 50 < 9 && values.get(0)[at] != 0))
          .isEmpty();
      before = damage;
    }
  }

  @Test
  void slowMotionOfABoundedModelHasNoJumpAndBeatsAStraightLine() {
    Decoder decoder =
        Model.fit(
                Motions.data(BODY, Motions.WAVES, 12),
                Motions.quick(BasisKind.POD)
                    .modes(1)
                    .maxError("displacement", ErrorBound.of(1e-9))
                    .maxError("velocity", ErrorBound.of(1)),
                Progress.SILENT)
            .decoder();
    IntFunction<float[]> file = j -> Motions.frame(BODY, Motions.WAVES, j * NS).values().get(0);
    assertThat(Motions.relativeError(file.apply(5), decoder.at(0, 5.001 * NS).get(0)))
        .isLessThan(1e-3);
    float[] truth = Motions.frame(BODY, Motions.WAVES, 5.5 * NS).values().get(0);
    assertThat(Motions.relativeError(truth, decoder.at(0, 5.5 * NS).get(0)))
        .isLessThan(
            0.1
                * Motions.relativeError(
                    truth, Vectors.times(0.5, Vectors.plus(file.apply(5), 1, file.apply(6)))));
  }

  @Test
  void aBriefFlashInAFewParticlesOfALargeRunIsKept() {
    Body large = Motions.square(400);
    IntFunction<float[]> heat =
        j -> {
          float[] values = new float[large.size()];
          for (int i = 0; i < values.length; i++) {
            values[i] = (float) (j == 10 && i % 40_001 == 77 ? 1000 : Math.sin(1e-4 * i + j));
          }
          return values;
        };
    Model model =
        Model.fit(
            Dataset.of(
                large,
                List.of(Field.of("heat", 1)),
                Run.of("flash", Motions.times(24), j -> Snapshot.of(heat.apply(j)))),
            FitOptions.defaults().dynamics(DynamicsKind.LINEAR),
            Progress.SILENT);
    assertThat(r2(heat.apply(10), model.decoder().at(0, 10 * NS).get(0))).isGreaterThan(0.99);
  }
}
