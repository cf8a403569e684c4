package org.onlydense.rom;

import static org.assertj.core.api.Assertions.assertThat;
import static org.onlydense.rom.Motions.MM;
import static org.onlydense.rom.Motions.NS;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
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

/** Ordinary runs that are awkward to forecast, each with its right result. */
class ForecastTrapsTest {
  private static final Body BODY = Motions.square(16);

  /** A drift and two vibrations. */
  private static final Motions.Motion BEAM =
      (x, t) ->
          new double[] {
            0.005 * t + 0.02 * Math.sin(3 * x[0]) * Math.sin(0.425 * t),
            0.08 * x[0] * x[0] * Math.sin(0.175 * t),
            0
          };

  private static Model fit(List<Field> fields, double[] times, IntFunction<Snapshot> frames) {
    return Model.fit(
        Dataset.of(BODY, fields, Run.of("run", times, frames)),
        Motions.quick(BasisKind.POD),
        Progress.SILENT);
  }

  private static Model fit(Motions.Motion motion) {
    return fit(Motions.FIELDS, Motions.times(41), j -> Motions.frame(BODY, motion, j * NS));
  }

  private static float[] at(Forecast forecast, double time, int field) {
    return forecast.values(forecast.at(time * NS).get(0), field);
  }

  private static float[] misses(Model model, Motions.Motion motion, double time) {
    float[] truth = Motions.frame(BODY, motion, time * NS).values().get(0);
    return Vectors.lengths(Vectors.plus(at(model.decoder().forecast(0), time, 0), -1, truth), 3);
  }

  private static double most(float[] values) {
    return Arrays.stream(Vectors.toDoubles(values)).max().orElseThrow();
  }

  @Test
  void aVeryShortLastStepChangesNothing() {
    double[] times = Vectors.join(Motions.times(41), new double[] {40.0004 * NS});
    Model model =
        fit(
            List.of(Field.displacement()),
            times,
            j -> {
              float[] u = Motions.frame(BODY, BEAM, times[j]).values().get(0);
              for (int at = 0; at < u.length; at++) {
                u[at] = (float) (Math.rint(u[at] / MM * 1e6) * MM / 1e6);
              }
              return Snapshot.of(u);
            });
    assertThat(most(misses(model, BEAM, 50))).isLessThan(5e-5 * MM);
  }

  @Test
  void oneRunawayParticleDoesNotSpoilTheRest() {
    double[] runaway = Vectors.times(1 / MM, Arrays.copyOfRange(BODY.positions(), 300, 303));
    Motions.Motion motion =
        (x, t) ->
            Vectors.plus(
                BEAM.at(x, t),
                Arrays.equals(x, runaway) ? Math.max(0, t - 16.5) : 0,
                new double[] {0.45, 0.6, 0});
    float[] misses = misses(fit(motion), motion, 50);
    assertThat((double) misses[100]).isLessThan(0.3 * MM);
    misses[100] = 0;
    assertThat(most(misses)).isLessThan(1e-4 * MM);
  }

  @Test
  void theUncertaintyAfterASuddenStopIsOfTheSizeOfTheErrors() {
    Motions.Motion motion =
        (x, t) ->
            Vectors.plus(
                BEAM.at(x, Math.max(0, t - 32)), Math.min(t, 32), new double[] {0, -0.025, 0});
    assertThat(most(fit(motion).decoder().forecast(0).uncertainty(50 * NS)))
        .isBetween(0.05 * MM, MM);
  }

  @Test
  void aUniformFlowWhoseFramesAreAllAlikeIsContinued() {
    Motions.Motion flow = (x, t) -> new double[] {0.025 * t, 0, 0};
    assertThat(most(misses(fit(flow), flow, 60))).isLessThan(1e-5 * MM);
  }

  @Test
  void aQuietStartIsNamedAsTheReasonForHavingNoBacktest() {
    Model model = fit((x, t) -> BEAM.at(x, Math.max(0, t - 32)));
    assertThat(model.decoder().forecast(0).warnings(45 * NS))
        .anyMatch(text -> text.contains("nothing moved"))
        .noneMatch(text -> text.contains("too few frames"));
  }

  @Test
  void aFlagStaysInItsRangeAndAnUnboundedFieldKeepsRising() {
    IntFunction<Snapshot> frames =
        j -> {
          float[] flag = new float[BODY.size()];
          float[] heat = new float[BODY.size()];
          for (int i = 0; i < flag.length; i++) {
            flag[i] = i < 4 * j ? 1 : 0;
            heat[i] = 300 + j * (1 + i);
          }
          return Snapshot.of(Motions.frame(BODY, BEAM, j * NS).values().get(0), flag, heat);
        };
    List<Field> fields = List.of(Field.displacement(), Field.of("flag", 1), Field.of("heat", 1));
    Forecast forecast = fit(fields, Motions.times(41), frames).decoder().forecast(0);
    assertThat(Arrays.stream(Vectors.toDoubles(at(forecast, 80, 1))))
        .allMatch(f -> f >= 0 && f <= 1);
    assertThat(Motions.relativeError(frames.apply(50).values().get(2), at(forecast, 50, 2)))
        .isLessThan(0.01);
  }

  @Test
  void backtestsAStreamInWhichNoParticleStaysAndWarnsThatNoneIsAdded() {
    Motions.Motion flow = (x, t) -> new double[] {0.1 * t * (1 + x[1]), 0, 0};
    IntFunction<Snapshot> frames =
        j -> {
          Snapshot frame = Motions.frame(BODY, flow, j * NS);
          IntStream.range(0, BODY.size())
              .filter(i -> j < i / 6 - 10 || j >= i / 6 + 10 || (i < 72 && j == 0))
              .forEach(frame.absent()::set);
          return frame;
        };
    Model model = fit(Motions.FIELDS, Motions.times(41), frames);
    assertThat(Vectors.norm(model.backtest().orElseThrow().error())).isLessThan(0.01 * MM);
    Forecast forecast = model.decoder().forecast(0);

    assertThat(forecast.warnings(42 * NS)).anyMatch(text -> text.contains("adds no new ones"));
  }

  @Test
  void theModelsOwnPointsInAnyOrderGetTheSameForecast() {
    FitOptions options = Motions.quick(BasisKind.KERNEL).modes(2).dynamics(DynamicsKind.AUTO);
    Model model = Model.fit(Motions.data(BODY, Motions.WAVES, 24), options, Progress.SILENT);
    int[] chosen = {200, 3, 77, 4};
    double[] positions = new double[3 * chosen.length];
    Arrays.setAll(positions, at -> BODY.positions()[3 * chosen[at / 3] + at % 3]);
    Forecast some = model.decoder(Body.of(positions)).forecast(0);
    Forecast all = model.decoder().forecast(0);
    assertThat(at(some, 28, 0)).isEqualTo(Vectors.select(at(all, 28, 0), 3, chosen));
    assertThat(some.uncertainty(28 * NS))
        .isEqualTo(Vectors.select(all.uncertainty(28 * NS), 1, chosen));
    assertThat(model.decoder(Motions.square(5)).forecast(0).warnings(25 * NS))
        .anyMatch(text -> text.contains("not particles of the run"));
  }

  @Test
  void eachRunOfASetStartsFromItsRealLastFrame() {
    DoubleFunction<Motions.Motion> motion = s -> (x, t) -> Motions.WAVES.at(x, s * t);
    List<Run> runs =
        DoubleStream.of(1, 1.2, 1.4)
            .mapToObj(s -> Motions.run(BODY, motion.apply(s), Motions.times(12), s))
            .toList();
    Model model =
        Model.fit(
            new Dataset(BODY, Motions.FIELDS, List.of("speed"), runs),
            Motions.quick(BasisKind.POD).modes(1),
            Progress.SILENT);
    float[] last = runs.get(1).frames().apply(11).values().get(0);
    assertThat(Motions.relativeError(last, at(model.decoder().forecast(1), 11, 0)))
        .isLessThan(0.02);
  }

  @ParameterizedTest
  @EnumSource(names = {"DISCRETE", "ODE", "HAMILTONIAN"})
  void aNetworkLearnsAVibrationOnlyIfItIsTrained(DynamicsKind kind) {
    Motions.Motion swing = (x, t) -> new double[] {0, 0.08 * x[0] * x[0] * Math.sin(0.4 * t), 0};
    DoubleUnaryOperator ratio =
        steps ->
            Model.fit(
                    Motions.data(BODY, swing, 56),
                    Motions.quick(BasisKind.POD).dynamics(kind).steps((int) steps),
                    Progress.SILENT)
                .backtest()
                .orElseThrow()
                .ratio();
    assertThat(ratio.applyAsDouble(1)).isGreaterThan(0.8);
    assertThat(ratio.applyAsDouble(100)).isLessThan(0.1);
  }
}
