package org.onlydense.plugin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.IntFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.onlydense.io.ParticleRun;
import org.onlydense.io.ParticleState;
import org.onlydense.io.ReadOptions;
import org.onlydense.rom.FitOptions;
import org.onlydense.rom.Model;
import org.onlydense.rom.data.Body;
import org.onlydense.rom.data.Dataset;
import org.onlydense.rom.data.Field;
import org.onlydense.rom.data.Progress;
import org.onlydense.rom.data.Run;
import org.onlydense.rom.data.Snapshot;
import org.onlydense.rom.forecast.Forecast;
import org.onlydense.rom.math.Vectors;

/** The example of docs/library.md. */
class LibraryExampleTest {
  @Test
  void fitsAndForecastsWithoutTheCommandLine(@TempDir Path folder) throws IOException {
    String input = Cli.EXAMPLE.toString();
    Path file = folder.resolve("impact.odm");

    try (ParticleRun files = ParticleRun.open(input, ReadOptions.defaults())) {
      IntFunction<Snapshot> frames =
          j -> {
            ParticleState state = files.read(j, List.of("velocity"));
            return Snapshot.of(state.displacement(), state.field("velocity"));
          };
      Dataset data =
          Dataset.of(
              Body.of(files.reference(), files.bodies()),
              List.of(Field.displacement(), Field.velocity("velocity")),
              Run.of(input, files.times(), frames));
      Model.fit(data, FitOptions.defaults().modes(16).steps(100), Progress.SILENT).write(file);
    }
    Model model = Model.read(file);
    Forecast forecast = model.decoder().forecast(0);
    float[] displacement = forecast.values(forecast.at(7e-6).get(0), 0);

    assertThat(model.report().fields().get(1).unseen().r2()).isGreaterThan(0.99);
    float[] last = model.decoder().decode(forecast.past().last()).get(0);
    assertThat(Math.sqrt(Vectors.dot(displacement, displacement) / Vectors.dot(last, last)))
        .isCloseTo(7 / 6.4, within(0.02));
    String source =
        Files.readString(Path.of("src/test/java/org/onlydense/plugin/LibraryExampleTest.java"));
    String shown =
        Files.readString(Path.of("../docs/library.md")).split("```java")[1].split("```")[0];
    assertThat(source).containsIgnoringWhitespaces(shown);
  }
}
