package org.onlydense.rom;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.onlydense.rom.basis.BasisKind;
import org.onlydense.rom.data.Body;
import org.onlydense.rom.data.DataException;
import org.onlydense.rom.data.Dataset;
import org.onlydense.rom.data.Progress;

class FitFailureTest {
  private static final Body BODY = Motions.square(10);

  private static void assertRefused(Dataset data, FitOptions options, String... words) {
    assertThatThrownBy(() -> Model.fit(data, options, Progress.SILENT))
        .isInstanceOf(DataException.class)
        .hasMessageContainingAll(words);
  }

  @Test
  void namesWhatIsWrongWithTheData() {
    FitOptions options = Motions.quick(BasisKind.POD);
    assertRefused(Motions.data(BODY, Motions.WAVES, 2), options, "too few frames");
    assertRefused(Motions.data(BODY, (x, t) -> new double[3], 8), options, "nothing to learn");
    assertRefused(
        Motions.data(BODY, (x, t) -> new double[] {t > 4.5 ? Double.NaN : t, 0, 0}, 8),
        options,
        "frame 5",
        "NaN");
    assertRefused(
        Motions.data(BODY, Motions.WAVES, 8), options.modes(17), "17 modes", "at most 16");
  }

  @Test
  void threeFramesFitButSayThatTheForecastIsUntested() {
    Model model =
        Model.fit(
            Motions.data(BODY, Motions.WAVES, 3),
            Motions.quick(BasisKind.AUTO).steps(5),
            Progress.SILENT);
    assertThat(model.backtest()).isEmpty();
    assertThat(model.decoder().forecast(0).warnings(3 * Motions.NS))
        .singleElement()
        .asString()
        .contains("untested");
  }

  @Test
  void anInterruptedFitResumesToTheSameResult(@TempDir Path folder) {
    Dataset data = Motions.data(Motions.square(50), Motions.WAVES, 8);
    Supplier<FitOptions> options =
        () ->
            Motions.quick(BasisKind.GRID)
                .steps(20)
                .checkpoint(folder.resolve("checkpoint"), Duration.ZERO);
    List<Double> trained = new ArrayList<>();
    DoubleFunction<Progress> stoppingAt =
        limit ->
            new Progress() {
              @Override
              public void update(String stage, double fraction) {
                if (stage.startsWith("Training") && trained.add(fraction) && fraction > limit) {
                  throw new IllegalStateException("killed");
                }
              }

              @Override
              public void note(String message) {}

              @Override
              public void warn(String message) {}
            };
    assertThatThrownBy(() -> Model.fit(data, options.get(), stoppingAt.apply(0.5)))
        .hasMessage("killed");
    trained.clear();
    Model resumed = Model.fit(data, options.get(), stoppingAt.apply(1));
    assertThat(trained.get(0)).as("the trial goes on").isGreaterThan(0.4);
    Model straight = Model.fit(data, Motions.quick(BasisKind.GRID).steps(20), Progress.SILENT);
    assertThat(resumed.decoder().modes(0).column(2))
        .isEqualTo(straight.decoder().modes(0).column(2));

    trained.clear();
    Model.fit(
        Motions.data(Motions.square(50), Motions.WAVES, 9), options.get(), stoppingAt.apply(1));
    assertThat(trained.get(0)).as("other data starts afresh").isEqualTo(1.0 / 20);
  }
}
