package org.onlydense.plugin.commands;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.onlydense.plugin.Cli;

class ErrorBoundCommandsTest {
  @TempDir static Path folder;
  private static String summary;

  @org.junit.jupiter.api.BeforeAll
  static void fit() throws IOException {
    Runs.write(folder.resolve("sim"), 14, 13, 1, j -> j < 8 ? 196 : 190);
    summary =
        Cli.succeed(
                folder,
                "run sim --out out --basis pod --dynamics linear --modes 1 --fields Vel --tables --max-error displacement=1e-5,velocity=0.1%")
            .out();
  }

  @Test
  void everyWrittenFrameIsWithinTheBound() {
    Cli.succeed(folder, "reconstruct out/model.odm --out again");
    for (int j = 0; j < 8; j++) {
      Runs.assertAt(Runs.frame(folder.resolve("out/reconstructed"), j), 14, j, 1, 1e-5);
      Runs.assertAt(Runs.frame(folder.resolve("again"), j), 14, j, 1, 1e-5);
    }
  }

  @Test
  void scoresStayThoseOfTheBasisAndWhatIsLostIsNamed() throws IOException {
    JsonNode report = Cli.succeed(folder, "inspect out/model.odm --json").json();
    assertThat(report.at("/reconstruction/displacement/mae").asDouble()).isGreaterThan(1e-4);
    assertThat(report.at("/reconstruction/displacement/worst/component").asDouble())
        .isBetween(5e-6, 1e-5);
    assertThat(report.at("/reconstruction/displacement/worst/largestSpacings").asDouble())
        .isCloseTo(
            14 * report.at("/reconstruction/displacement/worst/largest").asDouble(), within(1e-9));
    assertThat(summary).contains("does not hold the input's p<&>", "can be deleted");
    assertThat(Files.readString(folder.resolve("out/report.html")))
        .contains("p&lt;&amp;&gt;", "Worst errors");
  }

  @Test
  void onlyABoundOnEveryFieldAllowsDeleting() {
    for (String bound : List.of("", " --max-error displacement=1e-4")) {
      assertThat(
              Cli.succeed(
                      folder,
                      "fit sim --out plain.odm --basis pod --dynamics linear --tables" + bound)
                  .out())
          .contains("keep the run", "Worst errors")
          .doesNotContain("deleted");
    }
  }

  @Test
  void evaluateFailsForFilesThatTheBoundDoesNotHoldFor() throws IOException {
    JsonNode check =
        Cli.succeed(folder, "evaluate out/model.odm sim --json").json().get("boundCheck");
    assertThat(check.get("holds").asBoolean()).isTrue();
    assertThat(check.get("frames").asInt()).isEqualTo(13);
    Runs.write(folder.resolve("faster"), 14, 13, 1.001, j -> j < 8 ? 196 : 190);
    Runs.write(folder.resolve("whole"), 14, 13, 1);
    for (String other : List.of("faster", "whole")) {
      Cli result = Cli.run(folder, "evaluate out/model.odm " + other);
      assertThat(result.code()).isEqualTo(1);
      assertThat(result.err()).contains(other, "do not hold");
      assertThat(result.out()).doesNotContain("deleted");
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "displacement|positive bounds",
        "velocity=0|positive bounds",
        "Vel=fast|takes a number",
        "Vel=1,Vel=2|twice",
        "Vel=1,velocity=2|two error bounds",
        "rho=1|no bound on 'rho'",
        "displacement=1e-12|precision"
      })
  void refusesABadBound(String bound, String cause) {
    Cli result = Cli.run(folder, "fit sim --out bad.odm --basis pod --max-error " + bound);
    assertThat(result.code()).isEqualTo(2);
    assertThat(result.err()).contains(cause);
  }
}
