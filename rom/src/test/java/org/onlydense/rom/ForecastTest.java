package org.onlydense.rom;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.onlydense.rom.basis.BasisKind;
import org.onlydense.rom.data.Body;
import org.onlydense.rom.data.Dataset;
import org.onlydense.rom.data.Field;
import org.onlydense.rom.data.Progress;
import org.onlydense.rom.data.Run;
import org.onlydense.rom.data.Snapshot;
import org.onlydense.rom.dynamics.DynamicsKind;
import org.onlydense.rom.forecast.Backtest;
import org.onlydense.rom.forecast.Forecast;
import org.onlydense.rom.math.Vectors;

class ForecastTest {
  private static final Body BODY = Motions.square(16);

  /** Fragments that fly apart while each particle rings at its own frequency. */
  private static final Motions.Motion RINGING =
      (x, t) ->
          new double[] {
            0.1 * t * Math.rint(4 * x[0]) + 0.05 * Math.sin((1 + x[0] + x[1]) * t + 99 * x[1]),
            0.02 * t,
            0
          };

  private static Model fit(Dataset data, int modes) {
    return Model.fit(
        data,
        Motions.quick(BasisKind.POD).modes(modes).dynamics(DynamicsKind.AUTO).steps(20),
        Progress.SILENT);
  }

  private static double error(Forecast forecast, Motions.Motion motion, double time) {
    return Motions.relativeError(
        Motions.frame(BODY, motion, time).values().get(0),
        forecast.values(forecast.at(time).get(0), 0));
  }

  @Test
  void startsAtTheRealFrameAndBeatsTheBallisticGuessOnARingingBody() {
    Model model = fit(Motions.data(BODY, RINGING, 80), 4);
    Forecast forecast = model.decoder().forecast(0);
    float[] last = Motions.frame(BODY, RINGING, 79 * Motions.NS).values().get(0);
    float[] projected = model.decoder().decode(forecast.past().last()).get(0);
    assertThat(error(forecast, RINGING, 79 * Motions.NS))
        .isLessThan(Motions.relativeError(last, projected) / 30);
    assertThat(error(forecast, RINGING, 99 * Motions.NS)).isLessThan(0.01);
    Backtest test = model.backtest().orElseThrow();
    assertThat(test.ratio()).isLessThan(0.2);
    assertThat(test.coverage()).isBetween(0.8, 1.0);
    assertThat(forecast.warnings(99 * Motions.NS)).isEmpty();
    assertThat(forecast.warnings(120 * Motions.NS))
        .singleElement()
        .asString()
        .contains("beyond the tested horizon");
  }

  @Test
  void theReportedBacktestIsWhatAFitOnThreeQuartersAchieves() {
    Model early = fit(Motions.data(BODY, RINGING, 60), 4);
    Run whole = Motions.run(BODY, RINGING, Motions.times(80));
    Evaluation evaluation =
        Evaluation.of(early, early.decoder(), early.decoder().encoder(), whole, Progress.SILENT);
    Backtest reported = fit(Dataset.of(BODY, Motions.FIELDS, whole), 4).backtest().orElseThrow();
    assertThat(reported.ratio()).isCloseTo(evaluation.forecast().ratio(), withinPercentage(3));
    assertThat(evaluation.fields().get(0).frames().stream().filter(Evaluation.FrameScore::seen))
        .hasSize(60);
  }

  @Test
  void warnsWhenItLosesToABaseline() {
    // The body stops dead just as the last quarter begins.
    Motions.Motion stopping = (x, t) -> new double[] {Math.min(t, 29.2) * x[0], 0, 0};
    Forecast forecast = fit(Motions.data(BODY, stopping, 40), 1).decoder().forecast(0);
    assertThat(forecast.warnings(41 * Motions.NS))
        .anyMatch(warning -> warning.contains("lost to \"nothing changes\""));
  }

  @Test
  void followsSustainedGrowthButNeverBlowsUp() {
    Motions.Motion growing = (x, t) -> new double[] {Math.exp(t / 10) * x[0], 0, 0};
    Forecast forecast = fit(Motions.data(BODY, growing, 30), 1).decoder().forecast(0);
    assertThat(error(forecast, growing, 44 * Motions.NS)).isLessThan(1e-3);
    float[] far = forecast.values(forecast.at(9000 * Motions.NS).get(0), 0);
    assertThat(Math.sqrt(Vectors.dot(far, far) / BODY.size())).isLessThan(1e6 * Motions.MM);
  }

  @Test
  void worksWithoutAVelocityAndWithTimeAsAFrameNumber() {
    Motions.Motion flight = (x, t) -> new double[] {t * x[1], -t * x[0], 0};
    IntFunction<Snapshot> frames = j -> Motions.frame(BODY, flight, j * Motions.NS);
    double[] numbers = IntStream.range(0, 12).asDoubleStream().toArray();
    Dataset positions =
        Dataset.of(
            BODY,
            List.of(Field.displacement()),
            Run.of("a", numbers, j -> Snapshot.of(frames.apply(j).values().get(0))));
    for (Dataset data :
        List.of(positions, Dataset.of(BODY, Motions.FIELDS, Run.of("b", numbers, frames)))) {
      Forecast forecast = fit(data, 1).decoder().forecast(0);
      assertThat(
              Motions.relativeError(
                  frames.apply(15).values().get(0), forecast.values(forecast.at(15).get(0), 0)))
          .isLessThan(1e-4);
    }
  }

  @Test
  void erodedParticlesAreNeitherScoredNorInTheWay() {
    double[] times = Motions.times(24);
    IntFunction<Snapshot> frames =
        j -> {
          Snapshot frame =
              Motions.frame(BODY, (x, t) -> new double[] {t * x[1], t * x[0] * x[0], 0}, times[j]);
          frame.absent().set(0, j < 10 ? 0 : 40);
          frame.values().forEach(values -> Arrays.fill(values, 0, j < 10 ? 0 : 120, 0));
          return frame;
        };
    Model model = fit(Dataset.of(BODY, Motions.FIELDS, Run.of("eroding", times, frames)), 1);
    assertThat(model.report().fields().get(1).unseen().r2()).isGreaterThan(1 - 1e-8);
    assertThat(model.runs().get(0).absent(times[9]).cardinality()).isZero();
    assertThat(model.runs().get(0).absent(times[10]).cardinality()).isEqualTo(40);
    assertThat(model.decoder().encoder().encode(frames.apply(20))[0][0])
        .isCloseTo(model.runs().get(0).history().at(times[20])[0][0], withinPercentage(0.01));
  }

  @Test
  void aStudyPredictsARunBetweenItsOwnAndContinuesANewOne() {
    DoubleFunction<Motions.Motion> motion =
        speed -> (x, t) -> new double[] {speed * t * x[0], Math.sin(speed * t / 20 + 2 * x[0]), 0};
    List<Run> runs =
        DoubleStream.of(1, 1.2, 1.4, 1.6)
            .mapToObj(s -> Motions.run(BODY, motion.apply(s), Motions.times(20), s))
            .toList();
    Model model = fit(new Dataset(BODY, Motions.FIELDS, List.of("speed"), runs), 3);
    Decoder decoder = model.decoder();
    assertThat(error(decoder.forecast(new double[] {1.3}), motion.apply(1.3), 19 * Motions.NS))
        .isLessThan(1e-3);
    assertThat(model.backtest().orElseThrow().leftOut())
        .hasSize(4)
        .allMatch(run -> run.relativeError() < run.nearestRunError() / 10);
    assertThat(decoder.rangeWarnings(new double[] {1.3})).isEmpty();
    assertThat(decoder.rangeWarnings(new double[] {2}))
        .singleElement()
        .asString()
        .contains("speed", "outside");

    Forecast continued =
        decoder.forecast(
            Motions.run(BODY, motion.apply(1.5), Motions.times(4)),
            decoder.encoder(),
            Progress.SILENT);
    assertThat(continued.past().parameters()[0]).isCloseTo(1.5, within(0.01));
    assertThat(error(continued, motion.apply(1.5), 19 * Motions.NS)).isLessThan(2e-3);
    assertThat(error(continued, motion.apply(1.5), 23 * Motions.NS)).isLessThan(1e-2);
  }
}
