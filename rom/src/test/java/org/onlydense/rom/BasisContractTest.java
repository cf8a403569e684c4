package org.onlydense.rom;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.function.IntFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.onlydense.rom.basis.BasisFitter;
import org.onlydense.rom.basis.BasisKind;
import org.onlydense.rom.basis.Training;
import org.onlydense.rom.data.Body;
import org.onlydense.rom.data.Dataset;
import org.onlydense.rom.data.Progress;
import org.onlydense.rom.data.Run;
import org.onlydense.rom.dynamics.DynamicsKind;
import org.onlydense.rom.math.Matrices;
import org.onlydense.rom.math.ModeMatrix;
import org.onlydense.rom.math.Vectors;
import org.onlydense.rom.network.Device;

/** What every kind of basis must do. */
class BasisContractTest {
  private static final Body BODY = Motions.square(24);

  @ParameterizedTest
  @EnumSource
  void reconstructsUnseenFramesWithOrthonormalModesThatSurviveStorage(
      BasisKind kind, @TempDir Path folder) throws IOException {
    Model fitted =
        Model.fit(
            Motions.data(BODY, Motions.WAVES, 30),
            Motions.quick(kind).modes(5).steps(400),
            Progress.SILENT);
    fitted.write(folder.resolve("m.odm"));
    Model model = Model.read(folder.resolve("m.odm"));

    for (FitReport.FieldReport field : model.report().fields()) {
      assertThat(field.unseen().r2()).isGreaterThan(0.99);
      assertThat(field.basis())
          .isEqualToIgnoringCase(
              kind == BasisKind.AUTO ? "kriged-pod" : kind.name().replace('_', '-'));
      assertThat(field.steps() > 0).isEqualTo(BasisFitter.of(kind).trainsNetwork());
      assertThat(field.frames()).hasSize(7);
      assertThat(Arrays.stream(field.energies()).boxed().toList())
          .isSortedAccordingTo(Comparator.reverseOrder());
    }
    ModeMatrix modes = model.decoder().modes(0);
    assertThat(Vectors.join(modes.inner(modes)))
        .containsExactly(Vectors.join(Matrices.identity(5)), within(1e-3));
    assertThat(modes.column(4)).containsExactly(fitted.decoder().modes(0).column(4), within(1e-3f));
    assertThat(modes.row(3 * 100 + 2)).as("the flat axis").containsOnly(0);
    double between = 12.5 * Motions.NS;
    float[] guess = model.decoder().decode(model.runs().get(0).history().at(between)).get(0);
    assertThat(
            Motions.relativeError(
                Motions.frame(BODY, Motions.WAVES, between).values().get(0), guess))
        .isLessThan(0.05);
  }

  @Test
  void onlyANeuralBasisLooksForAGpu() {
    assertThat(FitOptions.defaults().settings().device()).isEqualTo(Device.CPU);
    assertThat(FitOptions.defaults().basis(BasisKind.GRID).settings().device())
        .isEqualTo(Device.AUTO);
    assertThat(FitOptions.defaults().dynamics(DynamicsKind.ODE).settings().device())
        .isEqualTo(Device.CPU);
    assertThat(FitOptions.defaults().device(Device.GPU).settings().device()).isEqualTo(Device.GPU);
  }

  @Test
  void thePapersAlgorithmLearnsToo() {
    FitOptions options =
        Motions.quick(BasisKind.SIREN).training(Training.PAPER).modes(5).steps(1200);
    Model model = Model.fit(Motions.data(BODY, Motions.WAVES, 30), options, Progress.SILENT);
    assertThat(model.report().fields().get(1).unseen().r2()).isGreaterThan(0.97);
  }

  @Test
  void aPoorBasisSaysThatTheBacktestIsOptimistic() {
    Model model =
        Model.fit(
            Motions.data(BODY, Motions.WAVES, 12),
            Motions.quick(BasisKind.SIREN).steps(1),
            Progress.SILENT);
    assertThat(model.report().warnings()).singleElement().asString().contains("optimistic");
  }

  @Test
  void aSeedRepeatsTheResultAndAnotherDoesNot() {
    java.util.function.LongFunction<float[]> mode =
        seed ->
            Model.fit(
                    Motions.data(Motions.square(50), Motions.WAVES, 12),
                    Motions.quick(BasisKind.GRID).steps(30).seed(seed),
                    Progress.SILENT)
                .decoder()
                .modes(0)
                .column(1);
    assertThat(mode.apply(7)).isEqualTo(mode.apply(7)).isNotEqualTo(mode.apply(8));
  }

  @Test
  void theTrialNeverSeesItsScoredFramesAndTheSavedModelLearnsThem() {
    double[] times = Motions.times(20);
    Motions.Motion other = (x, t) -> new double[] {Math.sin(40 * x[0]) * t, 0, 0};
    Run spoiled =
        Run.of(
            "spoiled",
            times,
            j -> Motions.frame(BODY, j % 4 == 2 ? other : Motions.WAVES, times[j]));
    Dataset data = Dataset.of(BODY, Motions.FIELDS, spoiled);
    FitOptions quarter = Motions.quick(BasisKind.POD).holdout(Holdout.QUARTER);
    Model clean = Model.fit(Motions.data(BODY, Motions.WAVES, 20), quarter, Progress.SILENT);
    Model trial = Model.fit(data, quarter, Progress.SILENT);
    assertThat(trial.decoder().modes(0).column(0)).isEqualTo(clean.decoder().modes(0).column(0));
    assertThat(trial.report().fields().get(1).unseen().r2()).isLessThan(0.1);

    FitReport.FieldReport refitted =
        Model.fit(data, Motions.quick(BasisKind.POD), Progress.SILENT).report().fields().get(1);
    assertThat(refitted.unseen().r2()).isLessThan(0.1);
    assertThat(refitted.saved().leastR2()).isGreaterThan(0.999);
  }

  @Test
  void aToleranceChoosesTheModes() {
    IntFunction<FitReport.FieldReport> fit =
        digits ->
            Model.fit(
                    Motions.data(BODY, Motions.WAVES, 30),
                    Motions.quick(BasisKind.POD).tolerance(Math.pow(10, -digits) * 2),
                    Progress.SILENT)
                .report()
                .fields()
                .get(1);
    assertThat(fit.apply(1).modes()).isLessThan(5);
    assertThat(fit.apply(1).unseen().r2()).isGreaterThan(0.8);
    assertThat(fit.apply(6).modes()).isEqualTo(5);
  }
}
