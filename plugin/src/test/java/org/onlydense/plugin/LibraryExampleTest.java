package org.onlydense.plugin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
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
import org.onlydense.workflow.FitRequest;
import org.onlydense.workflow.LimitRequest;
import org.onlydense.workflow.LimitResult;
import org.onlydense.workflow.Scope;
import org.onlydense.workflow.Value;
import org.onlydense.workflow.Workflow;

/** The examples of docs/library.md. */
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
  }

  @Test
  void fitsAStudyAndFindsItsLimit(@TempDir Path folder) throws IOException {
    Path study = Path.of("../examples/plate/study.csv");
    var text = new StringWriter();
    var out = new PrintWriter(text);

    Path model = folder.resolve("plate.odm");
    Workflow.fit(FitRequest.of(study, model), Progress.SILENT);

    Scope ball = Scope.all().set("diameter", 0.003).set("thickness", 0.003);
    LimitResult found =
        Workflow.limit(
            LimitRequest.of(model, "body1.perforated", "speed").scope(ball), Progress.SILENT);

    found.remarks().warnings().forEach(out::println);
    Value limit = found.points().get(0).value();
    if (limit instanceof Value.Estimated speed) {
      out.printf("%.0f m/s (%.0f to %.0f)%n", speed.value(), speed.low(), speed.high());
    } else if (limit instanceof Value.Unknown unknown) {
      out.println(unknown.reason());
    }

    assertThat(text.toString()).containsPattern("9\\d\\d m/s \\(8\\d\\d to 9\\d\\d\\)");
  }

  @Test
  void theManualShowsTheseLines() throws IOException {
    String source =
        Files.readString(Path.of("src/test/java/org/onlydense/plugin/LibraryExampleTest.java"));
    assertThat(Files.readString(Path.of("../docs/library.md")).split("```java", -1))
        .hasSize(3)
        .allSatisfy(
            part -> {
              if (!part.startsWith("#")) {
                assertThat(source).containsIgnoringWhitespaces(part.split("```", -1)[0]);
              }
            });
  }
}
