package org.onlydense.rom;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.onlydense.rom.basis.BasisKind;
import org.onlydense.rom.data.Body;
import org.onlydense.rom.data.DataException;
import org.onlydense.rom.data.Dataset;
import org.onlydense.rom.data.DesignPoint;
import org.onlydense.rom.data.Progress;
import org.onlydense.rom.data.Run;
import org.onlydense.rom.data.ShapedRun;
import org.onlydense.rom.dynamics.DynamicsKind;
import org.onlydense.rom.fit.FitSettings;
import org.onlydense.rom.forecast.Backtest;
import org.onlydense.rom.forecast.Forecast;
import org.onlydense.rom.math.Vectors;

/** However a design is asked for, the same predictor gives it. */
class OnePredictorTest {
  private static final Body BODY = Motions.square(10);
  private static final List<String> NAMES = List.of("speed");

  private static Motions.Motion motion(double speed) {
    return (x, t) -> new double[] {speed * t * x[0], Math.sin(speed * t / 20 + 2 * x[0]), 0};
  }

  private static List<Run> runs() {
    return DoubleStream.of(1, 1.2, 1.4, 1.6, 1.8)
        .mapToObj(speed -> Motions.run(BODY, motion(speed), Motions.times(20), speed))
        .toList();
  }

  private static Model fit(List<Run> runs) {
    return Model.fit(
        new Dataset(BODY, Motions.FIELDS, NAMES, runs),
        Motions.quick(BasisKind.POD).modes(3).dynamics(DynamicsKind.AUTO),
        Progress.SILENT);
  }

  @Test
  void theDecoderGivesTheStudysPredictionAndUncertainty() {
    Model model = fit(runs());
    double time = 15 * Motions.NS;
    Design design = Study.of(model).orElseThrow().predict(DesignPoint.of(NAMES, 1.3), null);
    Forecast forecast = model.decoder().forecast(new double[] {1.3});
    assertThat(forecast.values(forecast.at(time).get(0), 0))
        .isEqualTo(design.at(time).values().get(0));
    assertThat(forecast.uncertainty(time)).isEqualTo(design.uncertainty(time).orElseThrow());
    assertThat(model.dynamics()).noneMatch(name -> name.contains("blend"));
  }

  @Test
  void aDesignCarriedToOtherPointsIsStillTheStudys() {
    Model model =
        Model.fit(
            new Dataset(BODY, Motions.FIELDS, NAMES, runs()),
            Motions.quick(BasisKind.KERNEL).modes(3),
            Progress.SILENT);
    Body points = Motions.square(7);
    double time = 15 * Motions.NS;
    Forecast carried = model.decoder(points).forecast(model.decoder().forecast(new double[] {1.3}));
    float[] direct =
        Study.of(model)
            .orElseThrow()
            .predict(DesignPoint.of(NAMES, 1.3), points)
            .at(time)
            .values()
            .get(0);
    assertThat(Motions.relativeError(direct, carried.values(carried.at(time).get(0), 0)))
        .isLessThan(1e-3);
  }

  @Test
  void theBacktestIsTheStudysCrossValidation() {
    Model model = fit(runs());
    Backtest test = model.backtest().orElseThrow();
    assertThat(test.leftOut().stream().map(Backtest.LeftOut::relativeError))
        .containsExactlyElementsOf(
            Study.of(model).orElseThrow().report().runs().stream()
                .map(run -> run.errors()[0])
                .toList());
    // "Nothing changes" misses by the whole displacement, which is known.
    double[] squares =
        runs().stream()
            .map(run -> run.frames().apply(19).values().get(0))
            .mapToDouble(moved -> Vectors.dot(moved, moved) / BODY.size())
            .toArray();
    assertThat(test.frozen()[test.frozen().length - 1])
        .isCloseTo(
            Math.sqrt(Arrays.stream(squares).average().orElseThrow()), withinPercentage(0.01));
  }

  @Test
  void aFittedRunGoesOnPastItsEndWithATestedUncertainty() {
    Forecast forecast = fit(runs()).decoder().forecast(2);
    double time = 23 * Motions.NS;
    assertThat(
            Motions.relativeError(
                Motions.frame(BODY, motion(1.4), time).values().get(0),
                forecast.values(forecast.at(time).get(0), 0)))
        .isLessThan(0.005);
    assertThat(forecast.hasUncertainty()).isTrue();
    assertThat(forecast.warnings(40 * Motions.NS))
        .anyMatch(text -> text.contains("beyond the tested horizon"));
  }

  @Test
  void framesThatCannotBeReadAgainAreReadOnce() {
    var reads = new AtomicInteger();
    fit(
        runs().stream()
            .map(
                run ->
                    new Run(
                        run.name(),
                        run.times(),
                        run.parameters(),
                        j -> {
                          reads.incrementAndGet();
                          return run.frames().apply(j);
                        }))
            .toList());
    assertThat(reads).hasValue(5 * 20);
  }

  @Test
  void aFitLeavesItsOptionsAsTheyWereAtEveryMoment() {
    FitOptions options = Motions.quick(BasisKind.AUTO).modes(3).dynamics(DynamicsKind.AUTO);
    FitSettings before = options.settings();
    Set<FitSettings> seen = ConcurrentHashMap.newKeySet();
    Progress watcher =
        new Progress() {
          @Override
          public void update(String stage, double fraction) {
            seen.add(options.settings());
          }

          @Override
          public void note(String message) {}

          @Override
          public void warn(String message) {}
        };
    Study.fit(
        Motions.FIELDS,
        NAMES,
        List.of("body"),
        runs().stream().map(run -> new ShapedRun(run, BODY.size(), () -> BODY)).toList(),
        options,
        watcher);
    assertThat(seen).containsExactly(before);
  }

  @Test
  void aMorphedStudyTakesTheDefaultBasisByItsName() {
    Model model =
        Study.fit(
            Motions.FIELDS,
            NAMES,
            List.of("body"),
            runs().stream().map(run -> new ShapedRun(run, BODY.size(), () -> BODY)).toList(),
            Motions.quick(BasisKind.KRIGED_POD).modes(3),
            Progress.SILENT);
    assertThat(Study.of(model).orElseThrow().isMorphed()).isTrue();
  }

  @Test
  void aDesignNeedsTheStudysOwnParameters() {
    Study study = Study.of(fit(runs())).orElseThrow();
    assertThat(DesignPoint.of(NAMES, -0.0)).isEqualTo(DesignPoint.of(NAMES, 0));
    assertThatThrownBy(() -> DesignPoint.of(NAMES, Double.NaN)).isInstanceOf(DataException.class);
    assertThatThrownBy(() -> study.shape(new double[2])).hasMessageContaining("[speed]");
    assertThatThrownBy(() -> study.predict(DesignPoint.of(List.of("angle"), 1.3), null))
        .hasMessageContaining("[speed]");
  }

  /** Never replace the file; it was written once, with -Donlydense.addModels=true. */
  @Test
  void aStoredStudyOfFormat3PredictsAndGoesOn() throws IOException {
    Path file = Path.of("../test-data/models/3-pod-study.odm");
    if (Boolean.getBoolean("onlydense.addModels") && !Files.exists(file)) {
      fit(runs()).write(file);
    }
    Model model = Model.read(file);
    Forecast design = model.decoder().forecast(new double[] {1.3});
    Forecast later = model.decoder().forecast(2);
    float[] predicted = design.values(design.at(15 * Motions.NS).get(0), 0);
    float[] continued = later.values(later.at(23 * Motions.NS).get(0), 0);
    assertThat(new float[] {predicted[171], predicted[172], continued[171], continued[172]})
        .containsExactly(
            new float[] {0.014702826f, -3.8602814e-4f, 0.02427849f, -9.7366713e-4f}, within(1e-7f));
    assertThat(model.backtest().orElseThrow().dynamics()).isEqualTo("blend of runs");
  }
}
