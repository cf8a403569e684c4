package org.onlydense.rom;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.onlydense.rom.basis.BasisKind;
import org.onlydense.rom.basis.Training;
import org.onlydense.rom.data.Body;
import org.onlydense.rom.data.Dataset;
import org.onlydense.rom.data.Progress;
import org.onlydense.rom.dynamics.DynamicsKind;

/** How long a grid's network trains, and what it and the default achieve between particles. */
class GridTrainingTest {
  private static final double TIME = 6 * Motions.NS;

  private static FitOptions options(BasisKind basis) {
    return FitOptions.defaults()
        .basis(basis)
        .dynamics(DynamicsKind.LINEAR)
        .budget(Duration.ofHours(1));
  }

  private static int steps(Dataset data, FitOptions options) {
    return Model.fit(data, options, Progress.SILENT).report().fields().get(0).steps();
  }

  @Test
  void stopsSoonOnNoiseButTakesTheStepsThatAreAskedFor() {
    Motions.Motion noise =
        (x, t) -> new double[] {t * Math.sin(1e7 * x[0]), t * t * Math.sin(1e7 * x[1]), 0};
    Dataset data = Motions.data(Motions.square(30), noise, 8);
    assertThat(steps(data, options(BasisKind.GRID))).isEqualTo(200);
    assertThat(steps(Motions.data(Motions.square(100), noise, 8), options(BasisKind.GRID)))
        .isEqualTo(600);
    assertThat(steps(data, options(BasisKind.GRID).steps(610))).isEqualTo(610);
  }

  @Test
  void theNetworksOwnScoreShowsWhetherItWasTrained() {
    Dataset data = Motions.data(Motions.square(24), Motions.WAVES, 12);
    IntFunction<FitReport.FieldReport> velocity =
        steps ->
            Model.fit(data, options(BasisKind.GRID).steps(steps), Progress.SILENT)
                .report()
                .fields()
                .get(1);
    FitReport.FieldReport untrained = velocity.apply(1);
    assertThat(untrained.unseen().r2()).as("the whole basis").isGreaterThan(0.999);
    assertThat(untrained.networkR2()).isLessThan(0.9);
    assertThat(velocity.apply(150).networkR2()).isGreaterThan(0.99);
  }

  @ParameterizedTest
  @EnumSource
  void anUntrainedNetworkDoesNoHarmBetweenParticles(Training training) {
    Motions.Motion ridge =
        (x, t) ->
            new double[] {t * Math.tanh(15 * (x[0] - x[1])), t * t * Math.sin(9 * x[0]) / 9, 0};
    Dataset data = Motions.data(Motions.square(24), ridge, 8);
    Body others = Motions.square(17);
    float[] truth = Motions.frame(others, ridge, TIME).values().get(0);
    ToDoubleFunction<BasisKind> error =
        basis -> {
          Model model =
              Model.fit(data, options(basis).training(training).steps(1), Progress.SILENT);
          return Motions.relativeError(
              truth, model.decoder(others).decode(model.runs().get(0).history().at(TIME)).get(0));
        };
    double allowed = 1.1 * error.applyAsDouble(BasisKind.KERNEL);
    assertThat(error.applyAsDouble(BasisKind.GRID)).isLessThan(allowed);
    assertThat(error.applyAsDouble(BasisKind.AUTO)).isLessThan(allowed);
  }
}
