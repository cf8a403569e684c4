package org.onlydense.workflow.audit;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.onlydense.plugin.Cli;

/** Every command marks the same points as absent, at the particles and between them. */
class AbsentPointsTest {
  @TempDir static Path folder;

  @BeforeAll
  static void fit() throws IOException {
    // The first five particles leave in frame 6.
    Sheet.plain()
        .each(step -> step.select(IntStream.range(step.time() > 0.55 ? 5 : 0, 120).toArray()))
        .write(folder.resolve("run"));
    Sheet.plain()
        .each(step -> IntStream.range(0, 120).forEach(i -> step.add("Points", 3 * i, 0.2)))
        .write(folder.resolve("between"));
    Cli.succeed(folder, "fit run --out m.odm --basis kernel");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "reconstruct m.odm --times 0.8",
        "reconstruct m.odm --times 0.8 --from run",
        "forecast m.odm --times 0.9",
        "forecast m.odm --times 0.9 --from run"
      })
  void aPointIsAbsentWithTheParticleNearestToIt(String command) {
    for (String at : List.of("", " --at between/run_0000.vtp")) {
      Cli.succeed(folder, command + " --out out" + at);
      double[] alive =
          Sheet.read(folder.resolve("out"), 0).pointArray("alive").orElseThrow().toDoubles();
      assertThat(IntStream.range(0, 120).filter(i -> alive[i] == 0))
          .as(at)
          .containsExactly(0, 1, 2, 3, 4);
    }
  }
}
